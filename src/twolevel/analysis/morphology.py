"""The `morphology` sections of a language pack: its analyser and its generator."""

from collections.abc import Sequence
from functools import cached_property, partial

from twolevel.analysis.adviser import ADVICE, Adviser
from twolevel.analysis.analyser import Analyser, Segmentation
from twolevel.analysis.generator import Generator
from twolevel.files.sections import Sections
from twolevel.fst.transducer import Transducer
from twolevel.ranking.ranker import Ranker
from twolevel.results import Analysis, Form


class Morphology:
    def __init__(self, transducer: Transducer, sections: Sections) -> None:
        self._transducer = transducer
        self._sections = sections

    @cached_property
    def ranker(self) -> Ranker:
        return Ranker.read(self._transducer, self._sections)

    @cached_property
    def _analyser(self) -> Analyser:
        return Analyser(self.ranker, self._transducer.symbols)

    @cached_property
    def _adviser(self) -> Adviser | None:
        return Adviser(self._sections) if ADVICE in self._sections else None

    @cached_property
    def _generator(self) -> Generator:
        return Generator(self._transducer, self._analyser, self.ranker.conventions)

    def analyse_batch(
        self, words: Sequence[str], n: int, guess: bool, why: bool = False
    ) -> list[list[Analysis]]:
        analyse = partial(self._analyser.analyse_batch, guess=guess, why=why)
        adviser = self._adviser
        answers = adviser.advised(analyse, words, n, why) if adviser else analyse(words, n)
        if not self.ranker.conventions.citation:
            return answers
        return [list(map(self._generator.cited, analyses)) for analyses in answers]

    def segment_batch(self, words: Sequence[str], guess: bool) -> list[list[Segmentation]]:
        return self._analyser.segment_batch(words, guess)

    def generate_batch(self, analyses: Sequence[str], n: int, guess: bool) -> list[list[Form]]:
        return self._generator.generate_batch(analyses, n, guess)
