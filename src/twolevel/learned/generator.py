"""The ways to write a sequence of morphemes, by the spelling changes of a learned model."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from twolevel.analysis.analyser import MAX_LETTERS, fold_unless_huge
from twolevel.analysis.folding import cased_like
from twolevel.learned._proposals import Proposals, Words
from twolevel.learned.ranker import MEASURES, NO_FILTER, Ranker
from twolevel.learned.settings import AT_START, Settings
from twolevel.results import Form

_BEAM = 24.0
_MOST_SPELLINGS = 64
_MOST_MORPHEMES = 32

_Surfaces = tuple[str, ...]


class LearnedGenerator:
    def __init__(self, settings: Settings, ranker: Ranker | None) -> None:
        self._settings = settings
        self._seam = re.compile(f"(?<=.)([{re.escape(''.join(settings.boundaries))}])(?=.)")
        self._listed = {
            tuple(form for form, _, _ in cuts): word for word, cuts in settings.listed.items()
        }
        scales = [float(name == "changes") for name in MEASURES]
        no_weights = np.zeros(0, np.int16)
        self._ranker = ranker and replace(
            ranker, scales=scales, weights=no_weights, shortness=NO_FILTER
        )

    def generate_batch(self, analyses: Sequence[str], n: int, guess: bool) -> list[list[Form]]:
        width = min(2 * n + 4, _MOST_SPELLINGS) if n else _MOST_SPELLINGS
        return [self._generate(analysis, width, guess)[: n or None] for analysis in analyses]

    def _generate(self, analysis: str, width: int, guess: bool) -> list[Form]:
        written = self._seam.split(analysis)[::2]
        forms = tuple(fold_unless_huge(form)[0] for form in written)
        if not all(forms) or len(forms) > _MOST_MORPHEMES or len("".join(forms)) > MAX_LETTERS:
            return []
        weights = {self._listed[forms]: 0.0} if forms in self._listed else {}
        weights = {cased_like(word, written[0]): weight for word, weight in weights.items()}
        for weight, surfaces in self._spellings(forms, width, guess):
            weights.setdefault("".join(map(cased_like, surfaces, written)), round(weight, 3))
        return [Form(word, weight) for word, weight in weights.items()]

    def _spellings(
        self, forms: _Surfaces, width: int, guess: bool
    ) -> list[tuple[float, _Surfaces]]:
        """Respell one morpheme after another, and keep the cheapest words each time."""
        if self._ranker is None:
            return [(0.0, forms)] if guess else []
        kept = [(0.0, forms)]
        for index, form in enumerate(forms):
            options = dict.fromkeys([form, *self._respelt(form)])
            words = [(*old[:index], new, *old[index + 1 :]) for _, old in kept for new in options]
            costs = sorted(_costs(self._ranker, forms, words, guess))
            kept = [pair for pair in costs[:width] if pair[0] <= costs[0][0] + _BEAM]
        return kept

    def _respelt(self, form: str) -> Iterator[str]:
        for lost, gained, tail in self._settings.changes:
            starts: Sequence[int] = [0 if tail == AT_START else len(form) - tail - len(lost)]
            if lost and tail > 0:
                starts = range(1, len(form) - len(lost))
            for start in starts:
                if start >= 0 and form.startswith(lost, start) and (gained or lost != form):
                    yield form[:start] + gained + form[start + len(lost) :]


def _costs(
    ranker: Ranker, forms: _Surfaces, spellings: Sequence[_Surfaces], guess: bool
) -> list[tuple[float, _Surfaces]]:
    proposals = Proposals.of(
        [(0.0, [(form, end, 0) for form, end in zip(forms, ends, strict=True)])]
        for ends in (accumulate(map(len, surfaces)) for surfaces in spellings)
    )
    words = Words(map("".join, spellings))
    answers = ranker.chooser(words, bytes(len(words)), [proposals, None, None]).best(
        1, guess, False
    )
    return [(found[0][0], each) for found, each in zip(answers, spellings, strict=True) if found]
