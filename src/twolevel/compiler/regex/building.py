"""Builds the transducers of parsed expressions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import pynini

from twolevel.compiler.algebra import Fst
from twolevel.compiler.regex import calculus
from twolevel.compiler.regex.calculus import Calculus, OperandError
from twolevel.compiler.regex.syntax import Expression
from twolevel.files.source import Source
from twolevel.fst.transducer import RESERVED_SYMBOLS, Transducer


class ExpressionBuilder:
    """`symbols` must hold every symbol of every expression; `?` matches those that are letters."""

    def __init__(
        self, source: Source, symbols: tuple[str, ...], is_letter: Callable[[str], bool]
    ) -> None:
        self._source = source
        self._numbers = {symbol: number for number, symbol in enumerate(symbols)}
        self._definitions: dict[str, Fst] = {}
        letters = filter(is_letter, symbols[len(RESERVED_SYMBOLS) :])
        self._calculus = over = Calculus(symbols, (self._numbers[letter] for letter in letters))
        self._operators: dict[str, Callable[..., Fst]] = {
            "any": lambda: over.any_symbol,
            "complement": over.complement,
            "compose": over.compose,
            "concatenate": calculus.concatenate,
            "contains": over.contains,
            "contains_at_most_once": over.contains_at_most_once,
            "contains_once": over.contains_once,
            "cross": over.cross,
            "group": lambda fst: fst,
            "ignore": over.ignore,
            "intersect": over.intersect,
            "invert": pynini.invert,
            "lenient_compose": over.lenient_compose,
            "lower": lambda fst: pynini.project(fst, "output"),
            "lower_priority": over.lower_priority,
            "optional": lambda fst: calculus.union(fst, calculus.path([])),
            "other_symbol": over.other_symbol,
            "reverse": pynini.reverse,
            "subtract": over.subtract,
            "union": calculus.union,
            "upper": lambda fst: pynini.project(fst, "input"),
            "upper_priority": over.upper_priority,
        }

    def define(self, name: str, expression: Expression) -> None:
        with self._located(expression):
            fst = self._calculus.optimise(self._evaluate(expression))
            calculus.check_size(calculus.size(fst))
        self._definitions[name] = fst

    def defined(self, name: str) -> Transducer:
        return self._calculus.finish(self._definitions[name])

    def build(self, expression: Expression) -> Transducer:
        return self._calculus.finish(self._evaluate(expression))

    @contextmanager
    def _located(self, node: Expression) -> Iterator[None]:
        try:
            yield
        except OperandError as error:
            raise self._source.error(node.offset, str(error)) from None
        except RecursionError:
            raise self._source.error(node.offset, "this expression is nested too deeply") from None

    def _evaluate(self, node: Expression) -> Fst:
        with self._located(node):
            return self._apply(node)

    def _apply(self, node: Expression) -> Fst:
        operator, operands = node.operator, node.operands
        if operator == "symbol" and node.text in self._definitions:
            return self._definitions[node.text]
        if pair := self._single_pair(node):
            return calculus.one_of([pair])
        if operator == "string":
            return calculus.path([self._numbers[letter] for letter in node.text])
        if operator in ("substitute", "substitute_pair"):
            return self._substitute(operator, operands)
        parts = [self._evaluate(operand) for operand in operands]
        if operator == "cross" and _is_any_against_epsilon(node):
            return calculus.union(self._calculus.cross(*parts), calculus.path([]))
        if operator == "repeat":
            return self._calculus.repeat(parts[0], *map(int, node.numbers))
        if operator == "weigh":
            return calculus.weigh(parts[0], node.numbers[0])
        if operator == "contains" and node.numbers:
            return self._calculus.contains_weighted(parts[0], node.numbers[0])
        return self._operators[operator](*parts)

    def _label(self, node: Expression) -> int | None:
        if node.operator != "symbol" or node.text in self._definitions:
            return None
        return self._numbers[node.text]

    def _single_pair(self, node: Expression) -> tuple[int, int] | None:
        """The labels of `a` or `a:b`, which are common enough to deserve a short way."""
        sides = node.operands if node.operator == "cross" else (node, node)
        upper, lower = map(self._label, sides)
        return None if upper is None or lower is None else (upper, lower)

    def _substitute(self, operator: str, operands: Sequence[Expression]) -> Fst:
        labels = []
        for operand in operands[1:]:
            label = self._label(operand)
            if label is None:
                raise self._source.error(operand.offset, "a substitution takes plain symbols")
            labels.append(label)
        fst = self._calculus.optimise(self._evaluate(operands[0]))
        if operator == "substitute":
            return self._calculus.substitute(fst, labels[0], labels[1:])
        return self._calculus.substitute_pair(fst, labels[:2], labels[2:])


def _is_any_against_epsilon(pair: Expression) -> bool:
    """In HFST, the `?` of `?:0` and `0:?` also matches nothing, though that of `[?]:0` does not."""
    sides = {(side.operator, side.text) for side in pair.operands}
    return pair.text == ":" and sides == {("any", "?"), ("symbol", "")}
