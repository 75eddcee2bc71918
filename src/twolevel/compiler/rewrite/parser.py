"""Reads a file of ordered rules, and resolves its names."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice
from typing import Literal

from lark import Lark, Token, Tree, UnexpectedInput

from twolevel.compiler.syntax_errors import short_tokens, syntax_error, within_limits
from twolevel.files.source import Source

MAX_RULES = 10_000
MAX_DEPTH = 100
_MAX_PATTERN_SIZE = 1000
_TOO_DEEP = f"this is nested too deeply: the limit is {MAX_DEPTH} levels"

SymbolSet = frozenset[int]


@dataclass(frozen=True)
class Operation:
    operator: Literal["sequence", "union", "star"]
    operands: tuple["Pattern", ...]
    size: int

    @cached_property
    def depth(self) -> int:
        return 1 + max(
            (each.depth for each in self.operands if isinstance(each, Operation)), default=0
        )


Pattern = SymbolSet | Operation
_EMPTY = Operation("sequence", (), 1)


@dataclass(frozen=True)
class Rule:
    target: tuple[SymbolSet, ...]
    replacement: tuple[int, ...]
    left: Pattern
    right: Pattern
    offset: int


@cache
def _parser() -> Lark:
    return Lark.open(
        "rules.lark",
        rel_to=__file__,
        parser="lalr",
        lexer="basic",
        propagate_positions=True,
        lexer_callbacks=short_tokens("NAME"),
    )


def parse_rules(source: Source, symbols: Sequence[str]) -> list[Rule]:
    arrows = (found for found in re.finditer("![^\n]*|(->)", source.text) if found[1])
    if extra := next(islice(arrows, MAX_RULES, None), None):
        raise source.error(extra.start(), f"there are over {MAX_RULES:,} rules, which is the limit")
    try:
        with within_limits(source):
            tree = _parser().parse(source.text)
    except UnexpectedInput as error:
        raise syntax_error(source, _parser(), error, {"NAME": "a symbol"}) from None
    reader = _Reader(source, symbols)
    for statement in tree.children:
        assert isinstance(statement, Tree)
        reader.read(statement)
    return reader.rules


class _Reader:
    def __init__(self, source: Source, symbols: Sequence[str]) -> None:
        self._source = source
        self._all = frozenset(range(len(symbols)))
        self._names: dict[str, Pattern] = {
            name: frozenset([number]) for number, name in enumerate(symbols)
        }
        self.rules: list[Rule] = []

    def read(self, statement: Tree[Token]) -> None:
        offset = statement.meta.start_pos
        if statement.data == "definition":
            name, value = statement.children
            if name in self._names:
                raise self._source.error(offset, f"'{name}' is already a symbol or a definition")
            self._names[str(name)] = self._pattern(value)
            return
        target, _, replacement, left, right = statement.children
        assert isinstance(replacement, Tree)
        written = self._sets(replacement, "a replacement is a row of single symbols, or []")
        if any(len(symbols) != 1 for symbols in written):
            message = "a replacement cannot hold a set: write one rule for each symbol"
            raise self._source.error(replacement.meta.start_pos, message)
        self.rules.append(
            Rule(
                self._sets(target, "a target is a row of symbols and sets, or []"),
                tuple(min(symbols) for symbols in written),
                self._pattern(left),
                self._pattern(right),
                offset,
            )
        )

    def _sets(self, node: Tree[Token] | Token, message: str) -> tuple[SymbolSet, ...]:
        assert isinstance(node, Tree)
        offset = node.meta.start_pos

        def flatten(pattern: Pattern) -> list[SymbolSet]:
            if isinstance(pattern, frozenset):
                return [pattern]
            if pattern.operator != "sequence":
                raise self._source.error(offset, message)
            return [symbols for operand in pattern.operands for symbols in flatten(operand)]

        return tuple(flatten(self._pattern(node)))

    def _pattern(self, node: Tree[Token] | Token | None, level: int = 0) -> Pattern:
        if not isinstance(node, Tree) or node.data == "nothing":
            return _EMPTY
        if node.data == "name":
            return self._named(node)
        if node.data == "anything":
            return self._all
        if level >= MAX_DEPTH:
            raise self._source.error(node.meta.start_pos, _TOO_DEEP)
        operands = [self._pattern(child, level + 1) for child in node.children]
        if any(isinstance(each, Operation) and each.depth >= MAX_DEPTH for each in operands):
            raise self._source.error(node.meta.start_pos, _TOO_DEEP)
        sets = [operand for operand in operands if isinstance(operand, frozenset)]
        size = 1 + sum(1 if isinstance(each, frozenset) else each.size for each in operands)
        if node.data == "union" and len(sets) == len(operands):
            return frozenset().union(*sets)
        if size > _MAX_PATTERN_SIZE:
            message = f"this pattern has more than {_MAX_PATTERN_SIZE} parts, which is the limit"
            raise self._source.error(node.meta.start_pos, message)
        match node.data:
            case "other":
                if not sets or sets[0] == self._all:
                    message = "'\\' needs a symbol or a set, and must leave some symbol"
                    raise self._source.error(node.meta.start_pos, message)
                return self._all - sets[0]
            case "star":
                return Operation("star", tuple(operands), size)
            case "plus":
                repeats = Operation("star", tuple(operands), size)
                return Operation("sequence", (*operands, repeats), 2 * size)
            case "optional":
                return Operation("union", (*operands, _EMPTY), size)
            case "union":
                return Operation("union", tuple(operands), size)
            case _:
                return Operation("sequence", tuple(operands), size)

    def _named(self, node: Tree[Token]) -> Pattern:
        token = node.children[0]
        assert isinstance(token, Token)
        if token not in self._names:
            close = difflib.get_close_matches(str(token), self._names, 1)
            hint = f"; did you mean '{close[0]}'?" if close else ""
            message = f"'{token}' is not a letter, a phone, a mark or an earlier definition{hint}"
            raise self._source.error(token.start_pos or 0, message)
        return self._names[token]
