"""Fits the two stages of the judge in speech/judge.py to words whose right readings are known."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from twolevel.speech._judge import MEASURES, NAMED_MEASURES, Bench
from twolevel.speech.guesser import Guesser
from twolevel.speech.judge import Weights
from twolevel.training._clue_weights import fit

Floats = NDArray[np.float32]

_CLUE_BITS = 19
_CLUE_ROUNDS = 2
_CLUE_RATE = 0.02
_CLUE_DAMPING = 0.1
_NETWORKS = 3
_UNITS = 16
_ROUNDS = 8
_BATCH = 128
_RATE = 0.004
_DECAY = 0.05


@dataclass(frozen=True)
class Examples:
    """A row for each candidate. `sizes` counts them by word, and `clue_counts` their clues."""

    sizes: NDArray[np.int64]
    right: NDArray[np.bool_]
    measures: Floats
    clues: NDArray[np.uint32]
    clue_counts: NDArray[np.uint32]

    @classmethod
    def joined(cls, parts: Sequence["Examples"]) -> "Examples":
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def examples(guesser: Guesser, gold: Mapping[str, Sequence[bytes]], with_clues: bool) -> Examples:
    """The words that come before the judge. The guesser must lack them."""
    guesser.judge.certainty = math.inf
    bench = Bench(guesser.judge, with_clues)
    sizes, right = [], []
    measures = bytearray()
    for said, (_, trial, _) in zip(gold.values(), guesser.hear(bench, list(gold)), strict=True):
        if trial:
            sizes.append(len(trial.candidates))
            right += [guesser.finish(sounds) in said for sounds in trial.candidates]
            measures += trial.measured()
    clues, counts = bench.clues_found()
    return Examples(
        np.array(sizes, np.int64),
        np.array(right, np.bool_),
        np.frombuffer(measures, np.float32).reshape(-1, MEASURES),
        np.frombuffer(clues, np.uint32),
        np.frombuffer(counts, np.uint32),
    )


def fit_clues(data: Examples) -> Weights:
    """The first stage, with a second stage that only passes its score on."""
    chance = np.random.default_rng(0)
    useful = np.flatnonzero(np.logical_or.reduceat(data.right, _starts(data.sizes)[:-1]))
    order = np.concatenate([chance.permutation(useful) for _ in range(_CLUE_ROUNDS)])
    scores = data.measures[:, [NAMED_MEASURES["backward"], NAMED_MEASURES["forward"]]]
    scales, weights = np.full(2, 0.3, np.float32), np.zeros(1 << _CLUE_BITS, np.float32)
    fit(
        data.clues,
        _starts(data.clue_counts),
        _starts(data.sizes),
        np.ascontiguousarray(scores),
        data.right.view(np.uint8),
        order,
        scales,
        weights,
        _CLUE_RATE,
        _CLUE_DAMPING,
    )
    step = max(float(np.abs(weights).max()), 1e-6) / 127
    direct = np.zeros(MEASURES, np.float32)
    direct[NAMED_MEASURES["clues"]] = 1
    return Weights.untrained(True, False)._replace(
        clues=np.rint(weights / step).astype(np.int8),
        scales=np.array([*scales, step], np.float32),
        direct=direct,
    )


def fit_network(first_stage: Weights, data: Examples) -> Weights:
    """The second stage: the mean of a few small networks, laid side by side as one."""
    places = np.arange(data.sizes.max()) < data.sizes[:, None]
    centre, spread = data.measures.mean(axis=0), np.maximum(data.measures.std(axis=0), 0.5)
    rows = np.zeros((*places.shape, MEASURES), np.float32)
    rows[places] = (data.measures - centre) / spread
    right = np.zeros(places.shape, np.bool_)
    right[places] = data.right
    is_useful = right.any(axis=1)
    rows, places, right = rows[is_useful], places[is_useful], right[is_useful]
    start = first_stage.direct * spread / 2
    networks = [_descend(rows, places, right, start, seed) for seed in range(_NETWORKS)]
    directs, hiddens, biases, outputs = zip(*networks, strict=True)
    hidden = np.hstack(hiddens) / spread[:, None]
    return first_stage._replace(
        direct=np.mean(directs, axis=0) / spread,
        hidden=hidden,
        bias=np.concatenate(biases) - centre @ hidden,
        output=np.concatenate(outputs) / np.float32(_NETWORKS),
    )


def _descend(
    rows: Floats, places: NDArray[np.bool_], right: NDArray[np.bool_], start: Floats, seed: int
) -> list[Floats]:
    """AdamW on the likelihood of choosing any right candidate."""
    chance = np.random.default_rng(seed)
    shapes = (MEASURES, _UNITS), (_UNITS,), (_UNITS,)
    values = [start.copy(), *(chance.normal(0, 0.1, shape).astype(np.float32) for shape in shapes)]
    direct, hidden, bias, output = values
    means, squares = ([np.zeros_like(value) for value in values] for _ in range(2))
    count = len(rows) // _BATCH + 1
    batches = [
        batch
        for _ in range(_ROUNDS)
        for batch in np.array_split(chance.permutation(len(rows)), count)
    ]
    for step, batch in enumerate(batches, 1):
        inputs = rows[batch].reshape(-1, MEASURES)
        units = np.maximum(inputs @ hidden + bias, 0)
        scores = (inputs @ direct + units @ output).reshape(len(batch), -1)
        errors = (_shares(scores, places[batch]) - _shares(scores, right[batch])).ravel()
        back = np.outer(errors, output) * (units > 0)
        gradients = errors @ inputs, inputs.T @ back, back.sum(axis=0), errors @ units
        rate = 2 * _RATE * (1 - step / (len(batches) + 1))
        for value, gradient, mean, square in zip(values, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            value -= rate * mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-3)
        hidden *= 1 - rate * _DECAY
        output *= 1 - rate * _DECAY
    return values


def _shares(scores: Floats, among: NDArray[np.bool_]) -> Floats:
    scores = np.where(among, scores, np.float32(-1e9))
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    shares: Floats = odds / odds.sum(axis=1, keepdims=True)
    return shares


def _starts(sizes: NDArray[np.integer]) -> NDArray[np.int64]:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])
