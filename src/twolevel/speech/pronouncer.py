"""The pronunciation stage: lexicon, or morphemes and letter-to-sound, then the rules."""

from collections.abc import Sequence
from typing import Protocol

from twolevel.analysis.folding import fold
from twolevel.errors import InputError
from twolevel.files.sections import Sections
from twolevel.results import Analysis, Morpheme, Pronunciation
from twolevel.speech.assembly import VARIANT_COST
from twolevel.speech.choice import Chooser
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.lexicon import Lexicon
from twolevel.speech.phones import PhoneTable
from twolevel.speech.pieces import Affix, Divider
from twolevel.speech.rewriting import OrderedRules

MAX_LETTERS = 200
MAX_RESULTS = 20
_MAX_ANALYSES = 4
_QUOTES = "'\"“”„«».,;:!?()[]"


class Analyser(Protocol):
    def analyse_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Analysis]]: ...


class Pronouncer:
    """Safe to share between threads."""

    def __init__(self, sections: Sections, morphology: Analyser) -> None:
        self._morphology = morphology
        self._lexicon = Lexicon(sections.under("lexicon"))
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
            self._divider = Divider(self._lexicon, affixes, names, language["vowel_letters"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged("its table of phones and affixes is incomplete") from error
        self._chooser = Chooser(LetterToSound(sections.under("letters"), letters), self._finish)
        self.phone_sets: tuple[str, ...] = self._phones.sets

    def pronounce_batch(
        self, words: Sequence[str], n: int = 1, guess: bool = True, phones: str = "ipa"
    ) -> list[list[Pronunciation]]:
        """The n best pronunciations of each word; n=0 gives all, up to MAX_RESULTS.

        A word gets none if it has over MAX_LETTERS letters, or a sign that cannot be said.
        """
        if phones not in self.phone_sets:
            raise InputError(
                f"this model has no phone set {phones!r}; it has {', '.join(self.phone_sets)}"
            )
        limit = min(n, MAX_RESULTS) if n > 0 else MAX_RESULTS
        results: list[list[Pronunciation]] = []
        unlisted: dict[int, str] = {}
        for index, word in enumerate(words):
            word = word.strip()
            listed = self._lexicon.lookup(fold(word))
            if not listed and (bare := word.strip(_QUOTES)) != word:
                # An apostrophe at the end may be an inflection.
                word = word.lstrip(_QUOTES).rstrip(_QUOTES[1:]) if bare else ""
                listed = self._lexicon.lookup(fold(word)) or self._lexicon.lookup(fold(bare))
            results.append(
                [
                    self._result(said, phones, "lexicon", rank * VARIANT_COST, ())
                    for rank, sounds in enumerate(listed[:limit])
                    if (said := self._phones.finish(sounds))
                ]
            )
            if not listed and 0 < len(word) <= MAX_LETTERS:
                unlisted[index] = word
        if unlisted:
            count = min(limit, _MAX_ANALYSES)
            analysed = self._morphology.analyse_batch(list(unlisted.values()), count, guess)
            for (index, word), analyses in zip(unlisted.items(), analysed, strict=True):
                results[index] = self._from_parts(word, analyses, limit, guess, phones)
        return results

    def _from_parts(
        self, word: str, analyses: list[Analysis], n: int, guess: bool, phone_set: str
    ) -> list[Pronunciation]:
        options = [(each.weight, each.morphemes) for each in analyses if each.morphemes]
        found = [
            (weight + cost, sounds, "guess" if is_guess else "morphemes", morphemes)
            for weight, morphemes in options or [(0.0, (Morpheme(word, word, "root", False),))]
            for cost, is_guess, sounds in self._chooser.readings(
                self._divider.divide(morphemes), n, guess
            )
        ]
        found.sort(key=lambda option: option[0])
        results: dict[bytes, Pronunciation] = {}
        for weight, sounds, source, morphemes in found:
            said = self._finish(sounds)
            if said and (key := b"".join(said)) not in results:
                results[key] = self._result(said, phone_set, source, weight, morphemes)
                if len(results) == n:
                    break
        return list(results.values())

    def _finish(self, sounds: bytes) -> list[bytes]:
        return self._phones.finish(self._rules.apply(sounds))

    def _result(
        self,
        said: list[bytes],
        phone_set: str,
        source: str,
        weight: float,
        morphemes: tuple[Morpheme, ...],
    ) -> Pronunciation:
        ipa = self._phones.names(said, "ipa")
        phones = ipa if phone_set == "ipa" else self._phones.names(said, phone_set)
        return Pronunciation(phones, "".join(ipa), source, weight, morphemes)
