"""A language's ways of writing numbers, initialisms and the like, from its tokens.toml."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from twolevel.files.sections import Sections
from twolevel.speech.readings import Affix

_NEVER = "(?!)"
_MALFORMED = "its settings for tokens are malformed"


class Conventions:
    """From a pack's `speech` sections. Every setting is optional."""

    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        language = sections.json("language") if sections else {}
        data = sections.json("tokens") if "tokens" in sections else {}
        try:
            self._read_alphabet(language)
            self._read(data)
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged(_MALFORMED) from error

    @cached_property
    def sayable(self) -> re.Pattern[str]:
        try:
            return re.compile(self._sayable)
        except (OverflowError, RecursionError, re.error) as error:
            raise self._sections.damaged(_MALFORMED) from error

    def _read_alphabet(self, language: Mapping[str, Any]) -> None:
        self.letters = frozenset(language.get("letters", ()))
        self.vowel_letters = frozenset(language.get("vowel_letters", ()))
        self.cased = bool(language.get("stems", {}).get("cased"))
        self.letter_names = _sounds(language.get("letter_names", {}))

    def _read(self, data: Mapping[str, Any]) -> None:
        numbers = data.get("numbers", {})
        self.number_language = str(numbers.get("language", ""))
        self.decimal_mark = str(numbers.get("decimal_mark", "."))
        self.group_mark = str(numbers.get("group_mark", ","))
        point, group = self.decimal_mark, self.group_mark
        if not point or re.search(r"\d", point + group) or (point != group and point in group):
            raise ValueError("decimal_mark and group_mark must be told from digits and each other")
        self.point = str(numbers.get("point", ""))
        self.minus = str(numbers.get("minus", ""))
        self.one_before_unit = str(numbers.get("one_before_unit", ""))
        self.ordinal_endings = frozenset(numbers.get("ordinal_endings", ()))
        first, last = numbers.get("years", (1, 0))
        self.years = range(first, last + 1)
        self.between_numbers = _texts(numbers.get("between", {}))
        self.number_words = tuple(map(str, numbers.get("words", ())))
        self.number_joiners = tuple(map(str, numbers.get("joiners", ())))
        self.signs = _texts(data.get("signs", {}))
        self.units = _pairs(data.get("units", {}))
        self.hundredths = _pairs(data.get("hundredths", {}))
        self.endings = {
            form: Affix(bytes.fromhex(sounds), bytes.fromhex(mark))
            for form, (sounds, mark) in data.get("endings", {}).items()
        }
        if "" in self.endings:
            raise ValueError("an ending needs letters")
        initialisms = data.get("initialisms", {})
        self._sayable = str(initialisms.get("sayable", ".{4,}"))
        self.spelled = frozenset(initialisms.get("spelled", ()))
        self.optional_accents = frozenset(data.get("optional_accents", ""))
        self.stress_first = bool(data.get("stress_first"))
        self.stand_ins = {
            name: list(map(str, roots)) for name, roots in data.get("stand_ins", {}).items()
        }
        self.tags = {
            str(alias).lower(): name
            for name, aliases in data.get("tags", {}).items()
            for alias in aliases
        }
        self.ipa = _sounds(data.get("ipa", {}))


def any_of(texts: Iterable[str]) -> str:
    """A pattern for the longest of some strings."""
    return "|".join(map(re.escape, sorted(texts, key=lambda text: (-len(text), text)))) or _NEVER


def _texts(table: Mapping[str, Any]) -> dict[str, str]:
    return {key: str(text) for key, text in table.items()}


def _sounds(table: Mapping[str, Any]) -> dict[str, bytes]:
    return {key: bytes.fromhex(sounds) for key, sounds in table.items()}


def _pairs(table: Mapping[str, Any]) -> dict[str, tuple[str, str]]:
    return {key: (str(one), str(many)) for key, (one, many) in table.items()}
