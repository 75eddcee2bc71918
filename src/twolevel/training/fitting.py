"""The weights of the score's parts, and the calibration of its probabilities."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.progress import Progress
from twolevel.ranking.parts import MEASURED_PARTS, TRAINED_PARTS
from twolevel.ranking.tables import RankerTables
from twolevel.training._descent import Descent
from twolevel.training.hash_tables import as_weights, weight_layer

_PASSES = 3
_FEATURE_STEP = 0.08
_SCALE_STEP = 0.03
_MANY_LISTS = 50_000
_DECAY = 0.1
_LEAST_WEIGHT = 0.04
_FIRST_SCALES = (0.3, 0.1, 0.1, 0.1, 0.1)
_CALIBRATION_POINTS = 11


class FeatureLists(NamedTuple):
    """Lists of candidates, each candidate with numbered features, measures and a grade."""

    keys: NDArray[np.uint64]
    features: NDArray[np.uint32]
    feature_ends: NDArray[np.uint64]
    measures: NDArray[np.float32]
    grades: NDArray[np.uint8]
    segmentations: NDArray[np.uint32]
    list_ends: NDArray[np.uint64]


def fit(
    lists: FeatureLists,
    tables: RankerTables,
    calibrating: NDArray[np.int64],
    progress: Progress,
    without: Collection[str] = (),
) -> RankerTables:
    """Go on from the weights in `tables`. The lists in `calibrating` are learned from last."""
    old_weights = as_weights(tables.weights.values(lists.keys))
    scales = tables.scales if tables.is_trained else _FIRST_SCALES
    weights = np.concatenate([scales, old_weights]).astype(np.float32)
    parts = np.concatenate([np.arange(len(MEASURED_PARTS)), lists.keys >> 16 & 0xF]).astype(int)
    steps = np.where(parts < len(MEASURED_PARTS), _SCALE_STEP, _FEATURE_STEP).astype(np.float32)
    if tables.is_trained:
        # A few examples must not undo what many have taught.
        steps *= np.clip(np.sqrt(len(lists.list_ends) / _MANY_LISTS), 1 / 9, 1 / 3)
    left_out = np.isin(parts, [TRAINED_PARTS.index(name) for name in without])
    weights[left_out] = steps[left_out] = 0

    descent = Descent(lists, weights, steps, _DECAY)
    chance = np.random.RandomState(0)
    learning = np.setdiff1d(np.arange(len(lists.list_ends) - 1), calibrating)
    for done in range(_PASSES):
        progress("Fitting weights", done, _PASSES)
        descent.learn(chance.permutation(learning))
    calibration = _calibration(lists, descent, calibrating, tables)
    descent.learn(chance.permutation(calibrating))

    new_weights = weights[len(MEASURED_PARTS) :]
    changed = np.abs(new_weights - old_weights) >= _LEAST_WEIGHT
    return replace(
        tables,
        weight_layers=[
            weight_layer(lists.keys[changed], new_weights[changed]),
            *tables.weight_layers,
        ],
        scales=[round(float(scale), 4) for scale in weights[: len(MEASURED_PARTS)]],
        calibration=calibration,
    )


def _calibration(
    lists: FeatureLists, descent: Descent, numbers: NDArray[np.int64], tables: RankerTables
) -> list[float]:
    """How often the best candidate is right, by the share of probability that its morphemes get."""
    shares, are_right = [], []
    for number in numbers:
        first, end = lists.list_ends[number : number + 2]
        scores = np.array(descent.scores(number))
        odds = np.exp(scores.min() - scores)
        segmentations = lists.segmentations[first:end]
        shares.append(odds[segmentations == segmentations[odds.argmax()]].sum() / odds.sum())
        are_right.append(lists.grades[first:end][odds.argmax()] > 0)
    points = np.linspace(0, 1, _CALIBRATION_POINTS)
    nearness = np.maximum(0, 1 - np.abs(np.array(shares)[:, None] - points) * (len(points) - 1))
    # Where answers are few, the earlier calibration counts as some more of them.
    prior = np.interp(points, np.linspace(0, 1, len(tables.calibration)), tables.calibration)
    rates = np.linalg.solve(
        nearness.T @ nearness + 10 * np.eye(len(points)),
        np.array(are_right) @ nearness + 10 * prior,
    )
    return [round(float(rate), 4) for rate in np.maximum.accumulate(np.clip(rates, 0.01, 0.995))]
