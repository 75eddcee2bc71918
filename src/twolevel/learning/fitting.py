"""Fits the ranker's scales and weights to the candidates of held-out words."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.learned.ranker import MEASURES, Ranker
from twolevel.progress import Progress
from twolevel.ranking.tables import SCALE
from twolevel.training._descent import Descent

_PASSES = 3
_FEATURE_STEP = 0.06
_SCALE_STEP = 0.03
_DECAY = 0.1
_FIRST_SCALES = {
    "memory": 0.3,
    "fst": 0.1,
    "patterns": 0.1,
    "lexicon": 0.05,
    "bigram": 0.2,
    "spelling": 0.2,
    "changes": 0.2,
    "shortness": 0.0,
}
_CALIBRATING_SHARE = 0.1
_MOST_CALIBRATING = 3000
_TEMPERATURES = np.geomspace(0.4, 1.5, 24)


class Lists(NamedTuple):
    """The candidates of some words. Each array of ends starts with 0."""

    features: NDArray[np.uint32]
    feature_ends: NDArray[np.uint64]
    measures: NDArray[np.float32]
    grades: NDArray[np.uint8]
    list_ends: NDArray[np.uint64]

    @classmethod
    def joined(cls, parts: Sequence["Lists"]) -> "Lists":
        features, feature_ends, measures, grades, list_ends = zip(*parts, strict=True)
        return cls(
            np.concatenate(features),
            _joined_ends(feature_ends),
            np.concatenate(measures),
            np.concatenate(grades),
            _joined_ends(list_ends),
        )


def _joined_ends(parts: Sequence[NDArray[Any]]) -> NDArray[np.uint64]:
    return np.concatenate([np.zeros(1, np.uint64), *map(np.diff, parts)]).cumsum()


def fit(ranker: Ranker, lists: Lists, progress: Progress) -> Ranker:
    """`ranker` has as many weights as the features of `lists` were numbered for."""
    weights = np.zeros(len(MEASURES) + len(ranker.weights), np.float32)
    weights[: len(MEASURES)] = [_FIRST_SCALES[name] for name in MEASURES]
    steps = np.full_like(weights, _FEATURE_STEP)
    steps[: len(MEASURES)] = _SCALE_STEP
    descent = Descent(lists, weights, steps, _DECAY)
    chance = np.random.RandomState(0)
    numbers = chance.permutation(len(lists.list_ends) - 1)
    kept_back = min(int(len(numbers) * _CALIBRATING_SHARE), _MOST_CALIBRATING)
    calibrating, learning = numbers[:kept_back], numbers[kept_back:]
    for done in range(_PASSES):
        progress("Fitting the ranker", done, _PASSES)
        descent.learn(chance.permutation(learning))
    temperature = _temperature(lists, descent, calibrating)
    descent.learn(calibrating)
    weights *= temperature
    stored = np.clip(np.rint(weights[len(MEASURES) :] * SCALE), -0x7FFF, 0x7FFF)
    return replace(
        ranker,
        scales=[round(float(scale), 4) for scale in weights[: len(MEASURES)]],
        weights=stored.astype(np.int16),
        coverage=round((int(lists.grades.sum()) + 1) / (len(numbers) + 2), 4),
    )


def _temperature(lists: Lists, descent: Descent, numbers: NDArray[np.int64]) -> float:
    """The factor that makes the scores of words not yet learned from the truest probabilities."""
    losses = np.log(_TEMPERATURES) ** 2  # Few words should leave the scores as they are.
    for number in numbers:
        first, end = lists.list_ends[number : number + 2]
        if lists.grades[first:end].any():
            scores = np.array(descent.scores(number))
            leads = scores[lists.grades[first:end].argmax()] - scores
            losses += np.logaddexp.reduce(np.outer(_TEMPERATURES, leads), axis=1)
    return float(_TEMPERATURES[losses.argmin()])
