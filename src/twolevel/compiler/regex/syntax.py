"""A parsed regular expression."""

from collections.abc import Container, Iterator
from typing import NamedTuple

EPSILON_NAMES = ("@0@", "@_EPSILON_SYMBOL_@")

# Sums of weights along a path must stay finite in 32 bits, also when counted in millionths.
MAX_WEIGHT = 1e20
HEAVY_WEIGHT = f"this weight is too large: the limit is {MAX_WEIGHT:g} either way"


class Expression(NamedTuple):
    """`operator` is the name of a rule in xfst.lark, and `offset` its place in the source.

    `text` is a `symbol` (empty for epsilon), the letters of a `string`, or an operator's sign.
    `numbers` is a weight, or the least and, if there is one, the greatest count of a `repeat`.
    """

    operator: str
    offset: int
    operands: tuple["Expression", ...] = ()
    text: str = ""
    numbers: tuple[float, ...] = ()

    def walk(self) -> Iterator["Expression"]:
        """This node and all below it, from left to right."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.operands))

    def symbols(self) -> Iterator[tuple[str, int]]:
        """Each symbol or name of a definition, with its offset."""
        return ((node.text, node.offset) for node in self.walk() if node.operator == "symbol")

    def alphabet(self, defined: Container[str]) -> set[str]:
        """The symbols that are spelt out here, given the names that are definitions."""
        found: set[str] = set()
        for node in self.walk():
            if node.operator == "string":
                found.update(node.text)
            elif node.operator == "symbol" and node.text not in defined:
                found.add(node.text)
        return found
