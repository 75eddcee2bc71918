"""The `morphology` sections of a language pack: its analyser and its generator."""

from collections.abc import Sequence
from functools import cached_property

from twolevel.analysis.analyser import Analyser
from twolevel.analysis.generator import Generator
from twolevel.files.sections import Sections
from twolevel.fst.transducer import Transducer
from twolevel.results import Analysis, Form


class Morphology:
    def __init__(self, transducer: Transducer, sections: Sections) -> None:
        settings = sections.json("settings")
        if not isinstance(settings, dict) or not isinstance(settings.get("last_resort"), str):
            raise sections.damaged("its morphology settings are malformed")
        self._transducer = transducer
        self._last_resort_tags: str = settings["last_resort"]

    @cached_property
    def _analyser(self) -> Analyser:
        return Analyser(self._transducer, self._last_resort_tags)

    @cached_property
    def _generator(self) -> Generator:
        return Generator(self._transducer, self._analyser, self._last_resort_tags)

    def analyse_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Analysis]]:
        return self._analyser.analyse_batch(words, n, guess)

    def generate_batch(self, analyses: Sequence[str], n: int, guess: bool) -> list[list[Form]]:
        return self._generator.generate_batch(analyses, n, guess)
