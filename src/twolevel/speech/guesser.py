"""Pronounces words that no lexicon lists."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import exp
from typing import NamedTuple, Protocol, runtime_checkable

from twolevel.analysis.folding import fold
from twolevel.files.sections import Sections
from twolevel.results import Analysis, Morpheme
from twolevel.speech._judge import Bench, Trial
from twolevel.speech.judge import Judge
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.offers import Advocate, Offer, Segmentation
from twolevel.speech.phones import PhoneTable
from twolevel.speech.pieces import Affix, Divider, Listing, Stems
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.symbols import SEAM

_MAX_ANALYSES = 3
# The tagger's tables take about half a kilobyte a letter.
_WORDS_AT_ONCE = 2048


class Analyser(Protocol):
    def analyse_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Analysis]]: ...


@runtime_checkable
class Segmenter(Protocol):
    """An analyser's quicker way, if it has one."""

    def segment_batch(self, words: Sequence[str], guess: bool) -> list[list[Segmentation]]: ...


class Guess(NamedTuple):
    """`phones` are as `PhoneTable.finish` gives them."""

    phones: list[bytes]
    weight: float
    source: str
    morphemes: tuple[Morpheme, ...]


class Hearing(NamedTuple):
    """A word before the judge. It has no `trial` if its offers are the answer."""

    offers: list[Offer]
    trial: Trial | None
    morphemes: tuple[Morpheme, ...]


class Guesser:
    """Safe to share between threads."""

    def __init__(self, sections: Sections, morphology: Analyser, lexicon: Listing) -> None:
        self._sections = sections
        self._morphology = morphology
        self._segmenter = morphology if isinstance(morphology, Segmenter) else None
        self._rules = OrderedRules(sections.under("rules"))
        language = sections.json("language")
        self._phones = PhoneTable.of_pack(sections, language)
        try:
            letters = {letter: bytes([code])[0] for letter, code in language["letters"].items()}
            affixes = {
                kind: {
                    form: Affix(bytes.fromhex(sounds), bytes.fromhex(mark), shifts)
                    for form, (sounds, mark, shifts) in table.items()
                }
                for kind, table in language["affixes"].items()
            }
            names = {key: bytes.fromhex(name) for key, name in language["letter_names"].items()}
            given = language.get("stems", {})
            stems = Stems(
                bool(given.get("by_surface")),
                bool(given.get("cased")),
                [
                    (text, bytes(map(letters.__getitem__, text)))
                    for text in given.get("last_letters", ())
                ],
                str.maketrans(given.get("alike", {})),
                bytes.fromhex(given.get("decisive", "")),
            )
            divider = Divider(lexicon, affixes, names, language["vowel_letters"], stems)
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged("its table of phones and affixes is incomplete") from error
        self._model = LetterToSound(sections.under("letters"), letters)
        self._advocate = Advocate(divider, self._model, self.finish)

    @cached_property
    def judge(self) -> Judge:
        return Judge(self._sections, self._model)

    def guess_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Guess]]:
        """The n best readings of each word, for n of 1 or more."""
        if not guess:
            found = (self._advocate.settled(each, n, False) for each in self._segment(words, False))
            return [self._distinct(iter(offers), n) for offers in found]
        results = []
        for start in range(0, len(words), _WORDS_AT_ONCE):
            bench = Bench(self.judge)
            for hearing in self.hear(bench, words[start : start + _WORDS_AT_ONCE], n):
                results.append(self._distinct(self._ranked(bench, hearing), n))
        return results

    def hear(self, bench: Bench, words: Sequence[str], n: int = 1) -> list[Hearing]:
        """Each stage takes all the words, so that its tables stay in the processor's cache."""
        segmented = self._segment(words, True)
        cases = [self._advocate.case(each, n) for each in segmented]
        tagger = self.judge.tagger
        hearings, doubtful = [], {}
        for word, segmentations, case in zip(words, segmented, cases, strict=True):
            offers, trial = case.offers, None
            if not case.is_settled:
                letters = self._model.encode(fold(word)) or b""
                if spelling := letters and self._model.rules.apply(letters):
                    seams = case.seams
                    if len(spelling) != len(letters):
                        seams = [(self._moved(letters, place), odds) for place, odds in seams]
                    trial = bench.gather(spelling, case.traits, seams)
                if not trial or not trial.candidates:
                    offers, trial = self._advocate.settled(segmentations, n, True), None
                elif not trial.is_clear and tagger and tagger.knows(spelling):
                    doubtful[trial] = spelling
            hearings.append(Hearing(offers, trial, segmentations[0][1]))
        if tagger and doubtful:
            tables = tagger.tables(list(doubtful.values()))
            for number, trial in enumerate(doubtful):
                trial.consult(tables, number)
        return hearings

    def finish(self, sounds: bytes) -> bytes:
        return b"".join(self._phones.finish(self._rules.apply(sounds)))

    def _moved(self, letters: bytes, place: int) -> int:
        """Where a place in a spelling lies after the letter rules."""
        return self._model.rules.apply(letters[:place] + SEAM + letters[place:]).find(SEAM)

    def _segment(self, words: Sequence[str], guess: bool) -> list[list[Segmentation]]:
        if self._segmenter:
            found = self._segmenter.segment_batch(words, guess)
        else:
            analysed = self._morphology.analyse_batch(list(words), _MAX_ANALYSES, guess)
            found = list(map(_segmentations, analysed))
        return [
            each[:_MAX_ANALYSES] or [(1.0, (Morpheme(word, word, "root", False),))]
            for word, each in zip(words, found, strict=True)
        ]

    def _ranked(self, bench: Bench, hearing: Hearing) -> Iterator[Offer]:
        if not hearing.trial:
            yield from hearing.offers
            return
        offers = hearing.offers and sorted(hearing.offers, key=lambda offer: offer.is_guess)
        for cost, index in bench.rank(hearing.trial):
            sounds = hearing.trial.candidates[index]
            for offer in offers:
                if offer.sounds == sounds:
                    yield Offer(sounds, cost, offer.is_guess, offer.morphemes)
                    break
            else:
                yield Offer(self._rules.apply(sounds), cost, True, hearing.morphemes)

    def _distinct(self, offers: Iterator[Offer], n: int) -> list[Guess]:
        results: dict[bytes, Guess] = {}
        for sounds, cost, is_guess, morphemes in offers:
            phones = self._phones.finish(sounds)
            if phones and (key := b"".join(phones)) not in results:
                source = "guess" if is_guess else "morphemes"
                results[key] = Guess(phones, round(cost, 3), source, morphemes)
                if len(results) == n:
                    break
        return list(results.values())


def _segmentations(analyses: list[Analysis]) -> list[Segmentation]:
    least = min((each.weight for each in analyses), default=0)
    odds = [(exp(least - each.weight), each.morphemes) for each in analyses if each.morphemes]
    total = sum(share for share, _ in odds) or 1
    return [(share / total, morphemes) for share, morphemes in odds]
