"""A word grammar's text to its rules, with every name checked."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedInput

from twolevel.analysis.folding import fold
from twolevel.compiler.syntax_errors import short_tokens, syntax_error, within_limits
from twolevel.files.source import Source
from twolevel.ranking.word_grammar import (
    ANY_LEVEL,
    MARKED_CLASS,
    MAX_NAMES,
    SAME_CLASS,
    SHAPES,
    Rule,
    WordGrammar,
)

_ALL = (1 << MAX_NAMES) - 1
_SPECIAL_CLASSES = {"same": SAME_CLASS, "marked": MARKED_CLASS}


def compile_word_grammar(source: Source) -> WordGrammar:
    builder = _Builder(source)
    for statement in _statements(source):
        builder.add(statement)
    if not builder.classes:
        raise source.error(0, "the word classes are missing: start with, say, 'classes N V ;'")
    return WordGrammar(builder.classes, builder.values, builder.rules)


def named_affixes(source: Source) -> Iterator[tuple[str, str, int]]:
    """The kind, the form and the offset of each affix that a rule names."""
    for statement in _statements(source):
        if statement.data == "affix":
            kind, forms, *_ = statement.children
            for form in forms.children:
                yield str(kind.children[0]), str(form), form.start_pos


def _statements(source: Source) -> list[Any]:
    try:
        with within_limits(source):
            return _parser().parse(source.text).children
    except UnexpectedInput as error:
        raise syntax_error(source, _parser(), error, {"NAME": "a name"}) from None


@cache
def _parser() -> Lark:
    return Lark.open(
        "grammar.lark", rel_to=__file__, parser="lalr", lexer_callbacks=short_tokens("NAME")
    )


class _Builder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.classes: list[str] = []
        self.values: list[str] = []
        self.rules: list[Rule] = []
        self._levels: list[str] = []
        self._rivals: dict[str, int] = {}  # For each value, the bits of all values of its feature.

    def add(self, statement: Any) -> None:
        shape, parts = str(statement.data), statement.children
        if shape == "classes":
            self._declare(parts, self.classes, "classes")
        elif shape == "levels":
            self._declare(parts, self._levels, "levels")
        elif shape == "feature":
            self._declare(parts[1:], self.values, "feature values")
            self._rivals |= dict.fromkeys(parts[1:], self._bits(parts[1:]))
        elif shape == "affix":
            kind, forms, base, result = parts
            affixes = [fold(form) for form in forms.children]
            self._add_rule(str(kind.children[0]), affixes, [base], result)
        else:
            self._add_rule(shape, [], parts[:-1], parts[-1])

    def _declare(self, names: Sequence[Token], known: list[str], what: str) -> None:
        for name in names:
            if name in known or name in _SPECIAL_CLASSES:
                raise self._source.error(name.start_pos or 0, f"{name.value!r} is already in use")
            if not re.fullmatch(r"\w+", name):
                message = f"{name.value!r} cannot be a name: use letters, digits and '_'"
                raise self._source.error(name.start_pos or 0, message)
            if len(known) == MAX_NAMES:
                raise self._source.error(name.start_pos or 0, f"more than {MAX_NAMES} {what}")
            known.append(name.value)

    def _add_rule(
        self, shape: str, affixes: list[str], patterns: Sequence[Any], result: Any
    ) -> None:
        makes, features, *level = result.children
        if makes == "marked" and shape not in ("prefix", "suffix", "combination"):
            raise self._source.error(makes.start_pos, "only an affix has a marked class")
        if makes == "same" and not patterns:
            raise self._source.error(makes.start_pos, "a combination has no base to be the same as")
        if shape == "combination" and any(SHAPES[rule.shape] == shape for rule in self.rules):
            raise self._source.error(makes.start_pos, "there can be only one combination rule")
        given = self._bits(features.children)
        modifier, base = [(0, 0), (0, 0), *map(self._pattern, patterns)][-2:]
        # A suffix is the head, so it passes on nothing of its base.
        kept = 0 if shape == "suffix" else _ALL & ~self._all_values(features.children)
        rule = Rule(
            SHAPES.index(shape),
            affixes,
            base,
            modifier,
            _SPECIAL_CLASSES.get(makes) or self._number(makes, self.classes, "class"),
            given,
            kept,
            self._number(level[0], self._levels, "level") + 1 if level else ANY_LEVEL,
        )
        self.rules.append(rule)

    def _pattern(self, pattern: Any) -> tuple[int, int]:
        names, features = (part.children for part in pattern.children)
        classes = sum({1 << self._number(name, self.classes, "class") for name in names})
        allowed = self._bits(features)
        return classes or _ALL, self._all_values(features) & ~allowed

    def _bits(self, values: Sequence[Token]) -> int:
        return sum({1 << self._number(value, self.values, "feature value") for value in values})

    def _all_values(self, values: Sequence[Token]) -> int:
        return sum({self._rivals[value] for value in values})

    def _number(self, name: Token, known: list[str], what: str) -> int:
        if name in known:
            return known.index(name)
        close = get_close_matches(name.value, known, 1, 0.5)
        advice = f"did you mean {close[0]!r}?" if close else "declare it before this line"
        raise self._source.error(name.start_pos or 0, f"unknown {what} {name.value!r}; {advice}")
