"""What a pack says about writing for speech engines: syllables, alphabets and default sets."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from twolevel.errors import ModelError
from twolevel.files.sections import Sections


class Syllable(NamedTuple):
    """Phones without stress marks. `stress` is 1 for primary, 2 for secondary, or 0."""

    phones: tuple[str, ...]
    stress: int


class Notation:
    """One phone set: the one named, or else the pack's choice for the format."""

    def __init__(self, speech: Sections, format: str, phone_set: str | None = None) -> None:
        if "phones/notation" not in speech:
            raise ModelError(
                f"{speech.origin} is too old to have syllables: make it again with 'twolevel build'"
            )
        settings = speech.json("phones/notation")
        try:
            self.name = str(phone_set or settings["formats"].get(format, "ipa"))
            self.language_tag = str(settings["language_tag"])
            chosen = settings["sets"][self.name]
            self._alphabet = str(chosen["alphabet"])
            self._patterns = [str(chosen["patterns"][level]) for level in range(3)]
            self._onsets = {tuple(onset) for onset in chosen["onsets"]}
            self._vowels = {
                name: (str(bare), range(3)[level])
                for name, (bare, level) in chosen["vowels"].items()
            }
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise speech.damaged("its table of phone sets is incomplete") from error

    @property
    def alphabet(self) -> str:
        """The set's name in SSML and PLS, where a name that is not standard starts with x-."""
        return self._alphabet or f"x-{self.name}"

    def syllables(self, phones: Sequence[str]) -> list[Syllable]:
        """One for each vowel, which takes the longest onset that the language allows."""
        nuclei = [index for index, phone in enumerate(phones) if phone in self._vowels]
        if not nuclei:
            return [Syllable(tuple(phones), 0)]
        starts = [
            next((at for at in range(last + 1, end) if tuple(phones[at:end]) in self._onsets), end)
            for last, end in pairwise(nuclei)
        ]
        syllables = []
        for start, nucleus, end in zip([0, *starts], nuclei, [*starts, len(phones)], strict=True):
            vowel, stress = self._vowels[phones[nucleus]]
            bare = (*phones[start:nucleus], vowel, *phones[nucleus + 1 : end])
            syllables.append(Syllable(bare, stress))
        return syllables

    def transcription(self, phones: Sequence[str]) -> str:
        """The phones as one string. A standard alphabet marks the stress of a whole syllable."""
        if not all(pattern.endswith("{}") for pattern in self._patterns):
            return " ".join(phones)
        if not self._alphabet:
            return "".join(phones)
        return "".join(
            self._patterns[stress].replace("{}", "".join(bare))
            for bare, stress in self.syllables(phones)
        )
