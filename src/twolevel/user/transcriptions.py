"""Reads phones as a user writes them, in ARPAbet or IPA."""

import re
import unicodedata

from twolevel.files.sections import Sections
from twolevel.speech.conventions import Conventions, any_of
from twolevel.speech.phones import PhoneTable
from twolevel.speech.symbols import PRIMARY, SECONDARY, STRESS_LEVELS, UNSTRESSED

_STRESS_MARKS = {"ˈ": PRIMARY, "'": PRIMARY, "ˌ": SECONDARY}
# Length, syllable breaks, aspiration, ties and brackets.
_IGNORED = " ːˑ.ʰ‿\u0361\u035c\u032f/[]"


class UnknownPhoneError(ValueError):
    """Its argument is the text that is no phone."""


class TranscriptionReader:
    def __init__(self, sections: Sections, conventions: Conventions) -> None:
        language = sections.json("language")
        self._table = PhoneTable.of_pack(sections, language)
        self._arpabet: dict[str, bytes] = {}
        for symbol, names in enumerate(language["phone_sets"].get("arpabet", [])):
            levels = [bytes([level]) for level in STRESS_LEVELS] if len(names) > 1 else [b""]
            for name, level in zip(names, levels, strict=False):
                self._arpabet[name] = bytes([symbol]) + level
                self._arpabet.setdefault(name.rstrip("012"), bytes([symbol]) + level)
        self._ipa = {
            name: sounds.translate(None, STRESS_LEVELS) for name, sounds in conventions.ipa.items()
        }
        self._weak_vowels: set[str] = set()
        for symbol, names in enumerate(language["phone_sets"]["ipa"]):
            bare = [re.sub("[ˈˌ]", "", name) for name in names]
            self._ipa |= dict.fromkeys(bare, bytes([symbol]))
            self._weak_vowels |= set(bare[:1]) - set(bare[1:] or bare)
        self._ipa_phone = re.compile(f"{any_of(self._ipa)}|.", re.DOTALL)

    def read(self, text: str) -> bytes:
        """With exactly one primary stress."""
        names = text.upper().split()
        if self._arpabet and re.search("[A-Z012]", text) and text.isascii():
            if unknown := [name for name in names if name not in self._arpabet]:
                raise UnknownPhoneError(unknown[0])
            sounds = b"".join(map(self._arpabet.__getitem__, names))
        else:
            sounds = self._from_ipa(unicodedata.normalize("NFC", text))
        if not sounds:
            raise UnknownPhoneError(text)
        return b"".join(self._table.finish(sounds))

    def starts_with_vowel(self, text: str) -> bool:
        return self.read(text)[0] in self._table.vowels

    def _from_ipa(self, text: str) -> bytes:
        """A stress mark may stand before its syllable or before its vowel."""
        sounds = b""
        level = UNSTRESSED
        needs_stress = _STRESS_MARKS.keys().isdisjoint(text)
        for name in self._ipa_phone.findall(re.sub("[\u0361\u035c]", "", text)):
            if name in _STRESS_MARKS:
                level = _STRESS_MARKS[name]
            elif name in self._ipa:
                for symbol in self._ipa[name]:
                    sounds += bytes([symbol])
                    if symbol in self._table.vowels:
                        if needs_stress and name not in self._weak_vowels:
                            level, needs_stress = PRIMARY, False
                        sounds, level = sounds + level, UNSTRESSED
            elif name not in _IGNORED:
                raise UnknownPhoneError(name)
        return sounds
