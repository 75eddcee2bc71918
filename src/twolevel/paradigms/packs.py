"""A language pack's paradigms: each row of tags that a class can have, put to the generator."""

from collections import defaultdict
from math import inf

import numpy as np

from twolevel.analysis.analyser import LAST_RESORT_WEIGHT
from twolevel.analysis.conventions import category_of
from twolevel.analysis.folding import fold
from twolevel.analysis.marks import Role, role_of
from twolevel.engine import Engine
from twolevel.errors import InputError
from twolevel.fst.transducer import Transducer
from twolevel.paradigms.table import Paradigm
from twolevel.results import Analysis, Form

_MAX_ROWS = 2000
_READINGS = 30
_LIKELY = 0.1


class PackParadigms:
    def __init__(self, engine: Engine) -> None:
        self._morphology = engine.morphology
        self._classes = engine.word_classes
        self._rows = {name: _rows_of_tags(engine.transducer, f"+{name}") for name in self._classes}

    def paradigm(self, lemma: str, n: int, guess: bool) -> Paradigm:
        stem, tags = self._split(lemma)
        classes = [category_of(tags)] if tags else self._classes_of(stem, guess)
        cells: dict[str, list[Form]] = {}
        is_guess = is_cut = False
        for name in classes:
            rows, has_more = self._rows[name]
            analyses = [stem + row for row in rows]
            # Known morphemes may spell an unknown root by chance.
            is_unknown = guess and "+" not in stem and self._reads_as_guess(stem, name)
            found = {} if is_unknown else self._generate(analyses, n, False)
            if not found and guess:
                found = self._generate(analyses, n, True)
                is_guess |= bool(found)
            is_cut |= has_more
            cells |= {
                analysis: forms
                for analysis, forms in found.items()
                if f"{analysis}+".startswith(f"{stem}{tags}+")
            }
        return Paradigm(cells, is_guess, is_cut)

    def _generate(self, analyses: list[str], n: int, guess: bool) -> dict[str, list[Form]]:
        answers = zip(analyses, self._morphology.generate_batch(analyses, n, guess), strict=True)
        return {analysis: forms for analysis, forms in answers if forms}

    def _reads_as_guess(self, stem: str, category: str) -> bool:
        readings = [each for each in self._readings(stem, True) if each.category == category]
        if not readings or any(_is_listed_root(each) for each in readings):
            return False
        return not all(part.known for part in readings[0].morphemes)

    def _readings(self, stem: str, guess: bool) -> list[Analysis]:
        """Those in which it is its own lemma."""
        return [
            reading
            for reading in self._morphology.analyse_batch([stem], _READINGS, guess)[0]
            if fold(reading.lemma or "") == fold(stem) and reading.weight != LAST_RESORT_WEIGHT
        ]

    def _split(self, lemma: str) -> tuple[str, str]:
        """The stem, and the tags from the class on."""
        parts = lemma.split("+")
        for at in range(len(parts) - 1, 0, -1):
            if parts[at] in self._classes:
                return "+".join(parts[:at]), "+" + "+".join(parts[at:])
        return lemma, ""

    def _classes_of(self, stem: str, guess: bool) -> list[str]:
        """Those of its likely readings as a lemma, and all in which it is a listed root."""
        if "+" in stem:
            classes = [
                name
                for name, (rows, _) in self._rows.items()
                if self._generate([stem + row for row in rows], 1, False)
            ]
            if not classes:
                tags = ", ".join(f"+{name}" for name in self._classes)
                raise InputError(f"cannot tell the class of {stem!r}: end it with one of {tags}")
            return classes
        readings = self._readings(stem, guess)
        known = [each for each in readings if all(part.known for part in each.morphemes)]
        if readings and readings[0] in known:
            readings = known
        total = sum(reading.probability or 0 for reading in readings)
        chosen = [
            reading.category
            for reading in readings
            if (reading.probability or 0) >= _LIKELY * total or _is_listed_root(reading)
        ] or [reading.category for reading in readings[:1]]
        return list(dict.fromkeys(filter(None, chosen)))


def _is_listed_root(reading: Analysis) -> bool:
    stem = [part for part in reading.morphemes if part.kind != "inflection"]
    return len(stem) == 1 and stem[0].known


def _rows_of_tags(transducer: Transducer, first: str) -> tuple[list[str], bool]:
    """The rows that start with this tag, whatever the flags say, and whether there are more."""
    if first not in transducer.symbols:
        return [], False
    symbols, arcs = transducer.symbols, transducer.arcs
    roles = [role_of(symbol) for symbol in symbols]
    starts = np.unique(arcs["target"][arcs["upper"] == symbols.index(first)]).tolist()
    pending: list[tuple[str, set[int]]] = [(first, set(starts))]
    rows: list[str] = []
    for number, (row, seen) in enumerate(pending):
        if number == _MAX_ROWS:
            return sorted(rows), True
        states = list(seen)
        following = defaultdict(set)
        for state in states:
            begin, end = transducer.first_arc[state : state + 2]
            for upper, _, target, _ in arcs[begin:end].tolist():
                if roles[upper] is Role.TAG:
                    following[symbols[upper]].add(target)
                elif roles[upper] not in (Role.LETTER, Role.SEPARATOR) and target not in seen:
                    seen.add(target)
                    states.append(target)
        if transducer.final_weights[states].min(initial=inf) < inf:
            rows.append(row)
        pending += [(row + tag, targets) for tag, targets in following.items()]
    return sorted(rows), False
