"""Word forms from analyses, and from a plain lemma with tags."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from twolevel.analysis.analyser import LAST_RESORT_WEIGHT, MAX_LETTERS, Analyser
from twolevel.analysis.conventions import Conventions, category_of
from twolevel.analysis.folding import fold
from twolevel.analysis.marks import Role, role_of
from twolevel.fst.lookup import Lookup
from twolevel.fst.transducer import Transducer
from twolevel.results import Analysis, Form

_LOWER_CASE_WEIGHT = 1.0
_MAX_FORMS = 50
_LEMMA_READINGS = 8
# What a citation form, such as an infinitive, costs when it is taken for a stem.
_UNCITED_WEIGHT = 10.0


class Generator:
    def __init__(self, transducer: Transducer, analyser: Analyser, conventions: Conventions) -> None:
        self._lookup = Lookup(_without_capitals(transducer).inverted())
        self._analyser = analyser
        self._conventions = conventions
        self._tags = {symbol for symbol in transducer.symbols if role_of(symbol) is Role.TAG}

    def generate_batch(self, analyses: Sequence[str], n: int, guess: bool) -> list[list[Form]]:
        return [self._generate(analysis, guess)[: n or None] for analysis in analyses]

    def _generate(self, analysis: str, guess: bool) -> list[Form]:
        stem, tags = self._split(analysis)
        weights = self._spellings(stem, tags, guess) if len(stem) <= 2 * MAX_LETTERS else {}
        if guess and tags == self._conventions.last_resort and any(map(str.isalpha, stem)):
            if not weights:
                return [Form(stem, LAST_RESORT_WEIGHT)]
            if "+" not in stem:
                weights.setdefault(fold(stem), LAST_RESORT_WEIGHT)
        forms = []
        for spelling, weight in weights.items():
            form = self._conventions.with_particle_apart(spelling)
            cased = self._conventions.cased(form, stem, category_of(tags))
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
        stems = {stem: 0.0}
        is_lemma = tags and "+" not in stem and not self._look_up(stem, tags, 1, False)
        if is_lemma and (segmented := self._segmented(stem, category_of(tags), guess)):
            stems[stem] = _UNCITED_WEIGHT * (category_of(tags) in self._conventions.citation)
            stems[segmented] = 0.0
        weights: dict[str, float] = {}
        for each, extra in stems.items():
            for form, weight in self._look_up(each, tags, _MAX_FORMS, guess):
                weights[form] = min(weight + extra, weights.get(form, weight + extra))
        return weights

    def _look_up(self, stem: str, tags: str, n: int, guess: bool) -> list[tuple[str, float]]:
        return self._lookup.lookup_batch([fold(stem) + tags], n, guess)[0]

    def _segmented(self, lemma: str, category: str, guess: bool) -> str | None:
        """The lemma as its morphemes, so that overtake inflects like take."""
        for count in 1, _LEMMA_READINGS:
            for reading in self._analyser.analyse_batch([lemma], count, guess)[0]:
                if reading.category == category and fold(self.cited(reading).lemma or "") == fold(lemma):
                    return self._split(reading.analysis)[0]
        return None

    def cited(self, analysis: Analysis) -> Analysis:
        """With the citation form as its lemma, in a class where that is not the bare stem."""
        tags = self._conventions.citation.get(analysis.category or "")
        if tags is None:
            return analysis
        stem = self._split(analysis.analysis)[0]
        for form, _ in self._look_up(stem, tags, 1, True):
            return replace(analysis, lemma=self._conventions.cased(form, stem, category_of(tags)))
        return analysis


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
