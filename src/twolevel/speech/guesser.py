"""Pronounces words that no lexicon lists."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from twolevel.files.sections import Sections
from twolevel.results import Analysis, Morpheme
from twolevel.speech.choice import Chooser
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.phones import PhoneTable
from twolevel.speech.pieces import Affix, Divider, Listing
from twolevel.speech.rewriting import OrderedRules

_MAX_ANALYSES = 4


class Analyser(Protocol):
    def analyse_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Analysis]]: ...


class Guess(NamedTuple):
    """`phones` are as `PhoneTable.finish` gives them."""

    phones: list[bytes]
    weight: float
    source: str
    morphemes: tuple[Morpheme, ...]


class Guesser:
    """Safe to share between threads."""

    def __init__(self, sections: Sections, morphology: Analyser, lexicon: Listing) -> None:
        self._morphology = morphology
        self._rules = OrderedRules(sections.under("rules"))
        language = sections.json("language")
        try:
            self._phones = PhoneTable(language["phone_sets"], language["spare_vowel"])
            letters = {letter: bytes([code])[0] for letter, code in language["letters"].items()}
            affixes = {
                kind: {
                    form: Affix(bytes.fromhex(sounds), bytes.fromhex(mark), shifts)
                    for form, (sounds, mark, shifts) in table.items()
                }
                for kind, table in language["affixes"].items()
            }
            names = {key: bytes.fromhex(name) for key, name in language["letter_names"].items()}
            self._divider = Divider(lexicon, affixes, names, language["vowel_letters"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged("its table of phones and affixes is incomplete") from error
        self._chooser = Chooser(LetterToSound(sections.under("letters"), letters), self._finish)

    def guess_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Guess]]:
        """The n best readings of each word, for n of 1 or more."""
        analysed = self._morphology.analyse_batch(list(words), min(n, _MAX_ANALYSES), guess)
        return [
            self._from_parts(word, analyses, n, guess)
            for word, analyses in zip(words, analysed, strict=True)
        ]

    def _from_parts(self, word: str, analyses: list[Analysis], n: int, guess: bool) -> list[Guess]:
        options = [(each.weight, each.morphemes) for each in analyses if each.morphemes]
        found = [
            (weight + cost, sounds, "guess" if is_guess else "morphemes", morphemes)
            for weight, morphemes in options or [(0.0, (Morpheme(word, word, "root", False),))]
            for cost, is_guess, sounds in self._chooser.readings(
                self._divider.divide(morphemes), n, guess
            )
        ]
        found.sort(key=lambda option: option[0])
        results: dict[bytes, Guess] = {}
        for weight, sounds, source, morphemes in found:
            said = self._finish(sounds)
            if said and (key := b"".join(said)) not in results:
                results[key] = Guess(said, weight, source, morphemes)
                if len(results) == n:
                    break
        return list(results.values())

    def _finish(self, sounds: bytes) -> list[bytes]:
        return self._phones.finish(self._rules.apply(sounds))
