"""Pronounces words that no lexicon lists."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import exp
from typing import NamedTuple, Protocol, runtime_checkable

from twolevel.analysis.folding import fold
from twolevel.files.sections import Sections
from twolevel.results import Analysis, Morpheme
from twolevel.speech._judge import Bench
from twolevel.speech.judge import Judge
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.lexicon import Lexicon
from twolevel.speech.offers import Advocate, Case, Offer, Segmentation
from twolevel.speech.phones import PhoneTable
from twolevel.speech.pieces import Affix, Divider, Listing
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.symbols import SEAM

_MAX_ANALYSES = 3
# The tagger's tables take about half a kilobyte a letter.
_WORDS_AT_ONCE = 1024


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
    """A word before the judge. It has no `candidates` if the case is settled."""

    case: Case
    candidates: list[bytes]
    morphemes: tuple[Morpheme, ...]


class Guesser:
    """Safe to share between threads."""

    def __init__(self, sections: Sections, morphology: Analyser, lexicon: Listing) -> None:
        self._sections = sections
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
            divider = Divider(lexicon, affixes, names, language["vowel_letters"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged("its table of phones and affixes is incomplete") from error
        self._model = LetterToSound(sections.under("letters"), letters)
        own = Lexicon(sections.under("lexicon"))
        self._advocate = Advocate(divider, self._model, own, self.finish)

    @cached_property
    def judge(self) -> Judge:
        return Judge(self._sections, self._model)

    def guess_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Guess]]:
        """The n best readings of each word, for n of 1 or more."""
        if not guess:
            found = (self._advocate.settled(each, n, False) for each in self._segment(words, False))
            return [self._distinct(iter(offers), n) for offers in found]
        if not words:
            return []
        bench = Bench(self.judge)
        return [
            self._distinct(
                self._ranked(bench, each) if each.candidates else iter(each.case.offers), n
            )
            for each in self.hear(bench, words, n)
        ]

    def hear(self, bench: Bench, words: Sequence[str], n: int = 1) -> Iterator[Hearing]:
        """While a hearing is the latest, the bench holds the measures of its candidates."""
        model, tagger = self._model, self.judge.tagger
        for start in range(0, len(words), _WORDS_AT_ONCE):
            batch = words[start : start + _WORDS_AT_ONCE]
            # Each stage takes the whole batch, so that its tables stay in the processor's cache.
            segmented = self._segment(batch, True)
            cases = [self._advocate.case(each, n) for each in segmented]
            written = [
                b"" if case.is_settled else model.encode(fold(word)) or b""
                for word, case in zip(batch, cases, strict=True)
            ]
            spellings = [letters and model.rules.apply(letters) for letters in written]
            tables = tagger.tables(spellings) if tagger else None
            for index, (case, spelling) in enumerate(zip(cases, spellings, strict=True)):
                candidates = []
                if spelling:
                    seams = case.seams
                    if len(spelling) != len(written[index]):
                        seams = [(self._moved(written[index], at), odds) for at, odds in seams]
                    candidates = bench.gather(spelling, case.traits, seams)
                    if tagger and tables is not None and tagger.knows(spelling):
                        bench.consult(tables, index)
                if not candidates and not case.is_settled:
                    case = Case(True, self._advocate.settled(segmented[index], n, True), [], [])
                yield Hearing(case, candidates, segmented[index][0][1])

    def finish(self, sounds: bytes) -> bytes:
        return b"".join(self._phones.finish(self._rules.apply(sounds)))

    def _moved(self, letters: bytes, place: int) -> int:
        """Where a place in a spelling lies after the letter rules."""
        return self._model.rules.apply(letters[:place] + SEAM + letters[place:]).find(SEAM)

    def _segment(self, words: Sequence[str], guess: bool) -> list[list[Segmentation]]:
        if isinstance(self._morphology, Segmenter):
            found = self._morphology.segment_batch(words, guess)
        else:
            analysed = self._morphology.analyse_batch(list(words), _MAX_ANALYSES, guess)
            found = list(map(_segmentations, analysed))
        return [
            each[:_MAX_ANALYSES] or [(1.0, (Morpheme(word, word, "root", False),))]
            for word, each in zip(words, found, strict=True)
        ]

    def _ranked(self, bench: Bench, hearing: Hearing) -> Iterator[Offer]:
        offers = sorted(hearing.case.offers, key=lambda offer: offer.is_guess)
        for cost, index in bench.rank():
            sounds = hearing.candidates[index]
            for offer in offers:
                if offer.sounds == sounds:
                    yield Offer(sounds, cost, offer.is_guess, offer.morphemes)
                    break
            else:
                yield Offer(self.finish(sounds), cost, True, hearing.morphemes)

    def _distinct(self, offers: Iterator[Offer], n: int) -> list[Guess]:
        results: dict[bytes, Guess] = {}
        for sounds, cost, is_guess, morphemes in offers:
            if sounds and sounds not in results:
                source = "guess" if is_guess else "morphemes"
                results[sounds] = Guess(
                    self._phones.finish(sounds), round(cost, 3), source, morphemes
                )
                if len(results) == n:
                    break
        return list(results.values())


def _segmentations(analyses: list[Analysis]) -> list[Segmentation]:
    least = min((each.weight for each in analyses), default=0)
    odds = [(exp(least - each.weight), each.morphemes) for each in analyses if each.morphemes]
    total = sum(share for share, _ in odds) or 1
    return [(share / total, morphemes) for share, morphemes in odds]
