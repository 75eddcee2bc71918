"""The pronunciation stage: lexicon, or morphemes and letter-to-sound, then the rules."""

from collections.abc import Sequence

from twolevel.analysis.folding import fold
from twolevel.errors import InputError
from twolevel.files.sections import Sections
from twolevel.results import Morpheme, Pronunciation
from twolevel.speech.assembly import VARIANT_COST
from twolevel.speech.guesser import Analyser, Guesser
from twolevel.speech.lexicon import Lexicon
from twolevel.speech.phones import PhoneTable

MAX_LETTERS = 200
MAX_RESULTS = 20
_QUOTES = "'\"“”„«».,;:!?()[]"


class Pronouncer:
    """Safe to share between threads."""

    def __init__(self, sections: Sections, morphology: Analyser) -> None:
        self._lexicon = Lexicon(sections.under("lexicon"))
        language = sections.json("language")
        try:
            self._phones = PhoneTable(
                language["phone_sets"], language["spare_vowel"], sections.under("phones")
            )
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged("its table of phones and affixes is incomplete") from error
        self._guesser = Guesser(sections, morphology, self._lexicon)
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
            guessed = self._guesser.guess_batch(list(unlisted.values()), limit, guess)
            for index, guesses in zip(unlisted, guessed, strict=True):
                results[index] = [
                    self._result(each.phones, phones, each.source, each.weight, each.morphemes)
                    for each in guesses
                ]
        return results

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
