"""Word forms from analyses, and from a plain lemma with tags."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from twolevel.analysis.analyser import LAST_RESORT_WEIGHT, MAX_LETTERS, Analyser
from twolevel.analysis.conventions import Conventions, category_of
from twolevel.analysis.folding import fold
from twolevel.analysis.marks import Role, role_of
from twolevel.fst.lookup import Lookup
from twolevel.fst.symbols import parse_morpheme_mark
from twolevel.fst.transducer import Transducer
from twolevel.results import Analysis, Form

_LOWER_CASE_WEIGHT = 1.0
_MAX_FORMS = 50
_LEMMA_READINGS = 8
# For a form that does not keep to the lemma, as when an infinitive is taken for a stem.
_MISREAD_WEIGHT = 10.0
_CHANGED_START_WEIGHT = 3.0  # Less, since undergo does give underwent.


class Generator:
    def __init__(
        self, transducer: Transducer, analyser: Analyser, conventions: Conventions
    ) -> None:
        self._lookup = Lookup(_without_capitals(transducer).inverted())
        self._analyser = analyser
        self._conventions = conventions
        self._tags = {symbol for symbol in transducer.symbols if role_of(symbol) is Role.TAG}
        marks = filter(None, map(parse_morpheme_mark, transducer.symbols))
        self._classes = {mark.category for mark in marks}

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
        return sorted(forms, key=lambda form: (form.weight, form.form))

    def _split(self, analysis: str) -> tuple[str, str]:
        """The stem, and the tags from the class on. Further left, `+N` may start a name."""
        end = len(analysis)
        while (start := analysis.rfind("+", 0, end)) > 0 and analysis[start:end] in self._tags:
            is_class = analysis[start + 1 : end] in self._classes
            end = start
            if is_class:
                break
        return analysis[:end], analysis[end:]

    def _spellings(self, stem: str, tags: str, guess: bool) -> dict[str, float]:
        found = self._look_up(stem, tags, _MAX_FORMS, guess)
        is_lemma = tags and "+" not in stem and not self._look_up(stem, tags, 1, False)
        if is_lemma and (reading := self._segmented(stem, category_of(tags), guess)):
            if category_of(tags) in self._conventions.citation:
                found = [(form, weight + _MISREAD_WEIGHT) for form, weight in found]
            # The morphemes may have several spellings, of which the lemma shows the right one.
            *fixed, last = (each for each in reading.morphemes if each.kind != "inflection")
            start = fold("".join(each.surface for each in fixed))
            segmented = self._split(reading.analysis)[0]
            for form, weight in self._look_up(segmented, tags, _MAX_FORMS, guess):
                joined = self._conventions.without_particle_mark(form)
                if not joined.startswith(start):
                    weight += _MISREAD_WEIGHT
                elif fixed and not joined.startswith(fold(last.surface[:1]), len(start)):
                    weight += _CHANGED_START_WEIGHT
                found.append((form, weight))
        return dict(sorted(found, key=lambda pair: -pair[1]))

    def _look_up(self, stem: str, tags: str, n: int, guess: bool) -> list[tuple[str, float]]:
        return self._lookup.lookup_batch([fold(stem) + tags], n, guess)[0]

    def _segmented(self, lemma: str, category: str, guess: bool) -> Analysis | None:
        """The lemma as its morphemes, so that overtake inflects like take."""
        for count in 1, _LEMMA_READINGS:
            for reading in self._analyser.analyse_batch([lemma], count, guess)[0]:
                if reading.category == category and fold(self.cited(reading).lemma or "") == fold(
                    lemma
                ):
                    return reading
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
