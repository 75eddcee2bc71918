"""Word forms from analyses, and from a plain lemma with tags."""

import re
from collections.abc import Sequence

import numpy as np

from twolevel.analysis.analyser import LAST_RESORT_WEIGHT, MAX_LETTERS, Analyser
from twolevel.analysis.folding import cased_like, fold
from twolevel.analysis.marks import Role, role_of
from twolevel.fst.lookup import Lookup
from twolevel.fst.transducer import Transducer
from twolevel.results import Form

_LOWER_CASE_WEIGHT = 1.0
_MAX_FORMS = 50
_LEMMA_READINGS = 5


class Generator:
    def __init__(self, transducer: Transducer, analyser: Analyser, last_resort_tags: str) -> None:
        self._lookup = Lookup(_without_capitals(transducer).inverted())
        self._analyser = analyser
        self._last_resort_tags = last_resort_tags
        self._tags = {symbol for symbol in transducer.symbols if role_of(symbol) is Role.TAG}

    def generate_batch(self, analyses: Sequence[str], n: int, guess: bool) -> list[list[Form]]:
        return [self._generate(analysis, guess)[: n or None] for analysis in analyses]

    def _generate(self, analysis: str, guess: bool) -> list[Form]:
        stem, tags = self._split(analysis)
        weights = self._spellings(stem, tags, guess) if len(stem) <= 2 * MAX_LETTERS else {}
        if guess and tags == self._last_resort_tags and any(map(str.isalpha, stem)):
            if not weights:
                return [Form(stem, LAST_RESORT_WEIGHT)]
            if "+" not in stem:
                weights.setdefault(fold(stem), LAST_RESORT_WEIGHT)
        forms = []
        for form, weight in weights.items():
            cased = _with_capitals(form, stem)
            forms.append(Form(cased, round(weight, 3)))
            if cased != form:
                forms.append(Form(form, round(weight + _LOWER_CASE_WEIGHT, 3)))
        return sorted(forms, key=lambda form: form.weight)

    def _split(self, analysis: str) -> tuple[str, str]:
        """The stem, and the tags at its end. Further left, `+N` may be the start of a name."""
        end = len(analysis)
        while (start := analysis.rfind("+", 0, end)) > 0 and analysis[start:end] in self._tags:
            end = start
        return analysis[:end], analysis[end:]

    def _spellings(self, stem: str, tags: str, guess: bool) -> dict[str, float]:
        stems = [stem]
        if (
            tags
            and "+" not in stem
            and not self._lookup.lookup_batch([fold(stem) + tags], 1, False)[0]
        ):
            stems += self._segmented(stem, tags, guess)
        weights: dict[str, float] = {}
        for found in self._lookup.lookup_batch([fold(s) + tags for s in stems], _MAX_FORMS, guess):
            for form, weight in found:
                weights[form] = min(weight, weights.get(form, weight))
        return weights

    def _segmented(self, lemma: str, tags: str, guess: bool) -> list[str]:
        """The lemma as its morphemes, so that overtake inflects like take."""
        category = tags[1:].partition("+")[0]
        return [
            self._split(reading.analysis)[0]
            for reading in self._analyser.analyse_batch([lemma], _LEMMA_READINGS, guess)[0]
            if reading.category == category and fold(reading.lemma or "") == fold(lemma)
        ][:1]


def _without_capitals(transducer: Transducer) -> Transducer:
    """Names are matched in lower case; their capitals are copied from the analysis afterwards."""
    numbers = {symbol: number for number, symbol in enumerate(transducer.symbols)}
    lowered = [
        numbers.get(symbol.lower(), number) if role_of(symbol) is Role.LETTER else number
        for number, symbol in enumerate(transducer.symbols)
    ]
    arcs = transducer.arcs.copy()
    arcs["upper"] = np.array(lowered, np.uint16)[arcs["upper"]]
    return Transducer(transducer.symbols, transducer.first_arc, arcs, transducer.final_weights)


def _with_capitals(form: str, stem: str) -> str:
    position = 0
    for morpheme in re.split("[-+ ]", stem):
        start = form.find(morpheme[:2].lower(), position)
        if start >= 0:
            form = form[:start] + cased_like(form[start:], morpheme)
            position = start + max(1, len(morpheme) - 3)
    return form
