"""Parses the regular expressions of a source, with errors that point into it."""

import re
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from twolevel.compiler.limits import LONG_TOKEN, MAX_TEXT, MAX_TOKEN
from twolevel.compiler.regex.syntax import EPSILON_NAMES, HEAVY_WEIGHT, MAX_WEIGHT, Expression
from twolevel.errors import GrammarError
from twolevel.files.source import Source
from twolevel.fst.transducer import RESERVED_SYMBOLS

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

MAX_DEPTH = 1000

_MAX_COUNT_DIGITS = 9
_ESCAPE = re.compile("%(.)")
_QUOTED_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|(.))")
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_RULE_ARROW = re.compile(r"@?->|<-|<?=>|<=")


@cache
def _parser() -> "Lark":
    from lark import Lark

    grammar = files(__package__).joinpath("xfst.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer="basic")


class ExpressionParser:
    def __init__(self, source: Source) -> None:
        self._source = source

    def parse(self, start: int, end: int) -> Expression:
        """The expression between two offsets of the source."""
        from lark import UnexpectedCharacters, UnexpectedToken

        if end - start > MAX_TEXT:
            message = f"this expression has over {MAX_TEXT:,} characters, which is the limit"
            raise self._source.error(start, message)
        try:
            return self._convert(_parser().parse(self._source.text[start:end]), start)
        except UnexpectedCharacters as error:
            offset = start + (error.pos_in_stream or 0)
            raise self._unexpected(offset, self._source.text[offset]) from None
        except UnexpectedToken as error:
            if error.token.type != "$END":
                raise self._unexpected(start + (error.token.start_pos or 0), error.token) from None
            if _RULE_ARROW.match(self._source.text, end - 1):
                raise self._unexpected(end - 1, "-") from None
            expected = error.accepts or error.expected
            wanted = "']'" if "RSQB" in expected else "')'" if "RPAR" in expected else "a symbol"
            raise self._source.error(
                end, f"the expression ends too soon: expected {wanted}"
            ) from None

    def _unexpected(self, offset: int, found: str) -> GrammarError:
        text = self._source.text
        if any(_RULE_ARROW.match(text, start) for start in (offset - 1, offset)):
            message = "lexc has no replace or restriction rules; write a two-level rule"
        elif text.startswith('@"', offset):
            message = "an expression cannot read a transducer from a file"
        elif found in ('"', "{"):
            message = f"'{found}' is not closed; write '%{found}' for the character itself"
        elif not found.isprintable():
            message = f"the control character U+{ord(found[0]):04X} is not allowed"
        elif len(found) == 1 and not found.isalnum():
            message = f"unexpected '{found}'; write '%{found}' for the character itself"
        else:
            message = f"unexpected '{found}' in this expression"
        return self._source.error(offset, message)

    def _convert(self, root: "Tree[Token]", base: int) -> Expression:
        """Without recursion, since a chain of operators is as deep as it is long."""
        order, pending = [], [(root, 0)]
        while pending:
            tree, depth = pending.pop()
            if depth > MAX_DEPTH:
                message = f"this expression is nested too deeply: the limit is {MAX_DEPTH:,} levels"
                raise self._source.error(base, message)
            children: list[Any] = _alternatives(tree) if tree.data == "union" else tree.children
            below = [(child, depth + 1) for child in children if not isinstance(child, str)]
            order.append((tree, len(below)))
            pending += below
        nodes: list[Expression] = []
        for tree, count in reversed(order):
            first = len(nodes) - count
            nodes[first:] = [self._node(tree, tuple(nodes[first:]), base)]
        return nodes[0]

    def _node(self, tree: "Tree[Token]", operands: tuple[Expression, ...], base: int) -> Expression:
        operator = str(tree.data)
        tokens = [child for child in tree.children if isinstance(child, str)]
        if not tokens:
            return Expression(operator, operands[0].offset, operands)
        token: Any = tokens[-1]
        offset = base + token.start_pos
        if len(token) > MAX_TOKEN and operator != "string":
            raise self._source.error(offset, LONG_TOKEN)
        if operator == "symbol":
            symbol = self._symbol(token, offset)
            if symbol in RESERVED_SYMBOLS[1:]:
                return Expression("any", offset)
            return Expression(operator, offset, text=symbol)
        if operator == "string":
            return Expression(operator, offset, text=token[1:-1])
        numbers: tuple[float, ...] = ()
        if token.type == "REPEAT":
            numbers = self._counts(token, offset)
        elif token.type == "WEIGHT":
            numbers = (float(token[2:]),)
            if abs(numbers[0]) > MAX_WEIGHT:
                raise self._source.error(offset, HEAVY_WEIGHT)
        return Expression(operator, offset, operands, str(token), numbers)

    def _symbol(self, token: "Token", offset: int) -> str:
        if token.type == "EPSILON":
            return ""
        if token.type == "NAME":
            symbol = _ESCAPE.sub(r"\1", token)
        else:
            symbol = _QUOTED_ESCAPE.sub(_unquote, token[1:-1])
        if re.search("[\0\ud800-\udfff]|\n.", symbol):
            raise self._source.error(offset, f"{token} is not a valid symbol")
        return "" if symbol in EPSILON_NAMES else symbol

    def _counts(self, text: str, offset: int) -> tuple[int, ...]:
        if text in ("*", "+"):
            return (int(text == "+"),)
        digits = re.findall("[0-9]+", text)
        if any(len(number) > _MAX_COUNT_DIGITS for number in digits):
            message = f"this count is too large: the limit is {_MAX_COUNT_DIGITS} digits"
            raise self._source.error(offset, message)
        first, last = int(digits[0]), int(digits[-1])
        if text[1] == ">":
            return (first + 1,)
        least, most = (0, first - 1) if text[1] == "<" else (first, last)
        if least > most:
            raise self._source.error(offset, f"no number of repetitions fits '{text}'")
        return least, most


def _alternatives(tree: Any) -> list[Any]:
    """The operands of a chain of unions, which may be too long to recurse over."""
    found = []
    while tree.data == "union":
        tree, last = tree.children
        found.append(last)
    return [tree, *reversed(found)]


def _unquote(escape: re.Match[str]) -> str:
    if escape[3]:
        return _CONTROLS.get(escape[3], escape[3])
    return chr(int(escape[1] or escape[2], 16))
