"""A compiled word grammar, as a model file holds it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from twolevel.files.sections import Sections, json_block
from twolevel.fst.symbols import FUSED, MORPHEME_KINDS, parse_morpheme_mark
from twolevel.ranking._grammar import Grammar

# The same numbers as in _grammar.pxd.
SHAPES = (*MORPHEME_KINDS, "compound", "hyphenated", "conversion", "combination")
NO_CLASS, SAME_CLASS, MARKED_CLASS = -1, -2, -3
ANY_LEVEL = -1
MAX_NAMES = 32  # Classes, and values of features, are bits of one number.


class Rule(NamedTuple):
    """`base` and `modifier` are each the classes allowed and the feature values forbidden."""

    shape: int
    affixes: Sequence[str]
    base: Sequence[int]
    modifier: Sequence[int]
    makes: int
    features: int
    kept_features: int
    level: int


@dataclass(frozen=True)
class WordGrammar:
    classes: Sequence[str]
    feature_values: Sequence[str]
    rules: Sequence[Rule]

    def to_block(self) -> bytes:
        return json_block([self.classes, self.feature_values, self.rules])

    @classmethod
    def from_sections(cls, sections: Sections) -> "WordGrammar":
        try:
            classes, values, rules = sections.json("word_grammar")
            grammar = cls(classes, values, [Rule(*rule) for rule in rules])
            if (
                type(classes) is type(values) is list
                and 0 < len(classes) <= MAX_NAMES >= len(values)
                and all(re.fullmatch(r"\w+", name) for name in [*classes, *values])
                and all(map(grammar._is_sound, grammar.rules))
            ):
                return grammar
        except (TypeError, ValueError):
            pass
        raise sections.damaged("its word grammar is malformed")

    def _is_sound(self, rule: Rule) -> bool:
        masks = [*rule.base, *rule.modifier, rule.features, rule.kept_features]
        return (
            len(rule.base) == len(rule.modifier) == 2
            and all(type(number) is int for number in [*masks, rule.shape, rule.makes, rule.level])
            and all(0 <= mask < 1 << MAX_NAMES for mask in masks)
            and all(isinstance(affix, str) for affix in rule.affixes)
            and 0 <= rule.shape < len(SHAPES)
            and MARKED_CLASS <= rule.makes < len(self.classes)
            and ANY_LEVEL <= rule.level < 1 << 16
        )

    def kernel(self, symbols: Sequence[str]) -> Grammar:
        return Grammar(self.classes, self.rules, [self._mark(symbol) for symbol in symbols])

    def _mark(self, symbol: str) -> tuple[int, int, int, str, bool]:
        mark = parse_morpheme_mark(symbol)
        if mark is None:
            return 0, NO_CLASS, 0, "", False
        category = self.classes.index(mark.category) if mark.category in self.classes else NO_CLASS
        features = sum(
            1 << bit for bit, value in enumerate(self.feature_values) if value in mark.features
        )
        return (
            MORPHEME_KINDS.index(mark.kind),
            category,
            features,
            mark.form or "",
            FUSED in mark.features,
        )
