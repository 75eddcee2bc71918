"""A pack's phones: their stress, and their names in each phone set."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from twolevel.files.sections import Sections
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.symbols import PRIMARY, SECONDARY, STRESS_LEVELS, UNSTRESSED

_PHONE = re.compile(b".[%b]?" % STRESS_LEVELS, re.DOTALL)


class PhoneTable:
    """`sets` gives each symbol's names in a phone set: none for a symbol that is no phone,
    one for a consonant, and one for each stress level of a vowel.

    `sections` has the habits of speech engines: rules for what a set writes in context, such as
    a flap, and the names of the phones that they bring in.
    """

    def __init__(
        self,
        sets: Mapping[str, Sequence[Sequence[str]]],
        spare_vowel: int,
        sections: Sections | None = None,
    ) -> None:
        self._names = {name: _by_sound(names) for name, names in sets.items()}
        self.sets = tuple(sets)
        sizes = [len(names) for names in sets["ipa"]]
        self.vowels = bytes(symbol for symbol, size in enumerate(sizes) if size > 1)
        kept = {*STRESS_LEVELS, *(symbol for symbol, size in enumerate(sizes) if size)}
        self._silent = bytes(symbol for symbol in range(256) if symbol not in kept)
        self._spare_vowel = bytes([spare_vowel])
        if self._spare_vowel not in self.vowels:
            raise ValueError("the spare vowel is no vowel")
        if any(names.keys() != self._names["ipa"].keys() for names in self._names.values()):
            raise ValueError("the phone sets differ")
        self._habits: dict[str, tuple[OrderedRules, dict[bytes, str]]] = {}
        if sections:
            for name, own in sections.json("habits").items():
                rules = OrderedRules(sections.under(f"rules/{name}"))
                self._habits[name] = rules, _by_sound([*sets[name], *own])

    @classmethod
    def of_pack(cls, speech: Sections, language: Any, with_habits: bool = False) -> "PhoneTable":
        """`language` is the content of that section."""
        habits = speech.under("phones") if with_habits else None
        try:
            return cls(language["phone_sets"], language["spare_vowel"], habits)
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise speech.damaged("its table of phones and affixes is incomplete") from error

    def finish(self, sounds: bytes) -> list[bytes]:
        """The phones of a sound string, with exactly one primary stress.

        Of several the last stays. Without one, the first of the strongest vowels gets it.
        """
        sounds = sounds.translate(None, self._silent)
        phones: list[bytes] = _PHONE.findall(sounds)
        if sounds.count(PRIMARY) == 1 and all(map(self._names["ipa"].__contains__, phones)):
            return phones
        # A rule may have left a vowel without its stress level, or a level without its vowel.
        sounds = b"".join(
            (phone + UNSTRESSED)[:2] if phone[0] in self.vowels else phone[:1]
            for phone in phones
            if phone[0] not in STRESS_LEVELS
        )
        phones = _PHONE.findall(self._with_one_primary(sounds)) if sounds else []
        return phones

    def _with_one_primary(self, sounds: bytes) -> bytes:
        if PRIMARY in sounds:
            return sounds.replace(PRIMARY, SECONDARY, sounds.count(PRIMARY) - 1)
        for level in (SECONDARY, UNSTRESSED):
            if level in sounds:
                return sounds.replace(level, PRIMARY, 1)
        return sounds[:1] + self._spare_vowel + PRIMARY + sounds[1:]

    def names(self, phones: list[bytes], phone_set: str) -> tuple[str, ...]:
        """A set's habits are dropped for a word in which they leave something that is no phone."""
        if phone_set in self._habits:
            rules, names = self._habits[phone_set]
            changed = _PHONE.findall(rules.apply(b"".join(phones)))
            if changed and all(map(names.__contains__, changed)):
                return tuple(map(names.__getitem__, changed))
        return tuple(map(self._names[phone_set].__getitem__, phones))


def _by_sound(names: Sequence[Sequence[str]]) -> dict[bytes, str]:
    table = {}
    for symbol, variants in enumerate(names):
        if not all(isinstance(name, str) for name in variants):
            raise TypeError("a phone's name is no text")
        if len(variants) == 1:
            table[bytes([symbol])] = variants[0]
        elif variants:
            for level, name in zip(STRESS_LEVELS, variants, strict=True):
                table[bytes([symbol, level])] = name
    return table
