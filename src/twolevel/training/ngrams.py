"""An n-gram model with modified Kneser-Ney smoothing, pruned to a given size."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
Reals = NDArray[np.float64]

# The usual estimates are for perplexity. Larger discounts choose better between readings.
_DISCOUNT_SCALE = 1.1


@dataclass(frozen=True)
class NGrams:
    """A trie in breadth-first order, whose node 0 is the empty n-gram."""

    parents: Numbers
    tokens: Numbers
    probabilities: Reals
    backoffs: Reals


@dataclass(frozen=True)
class _Counts:
    parents: Numbers
    tokens: Numbers
    suffixes: Numbers
    seen: Numbers
    levels: list[slice]


def estimate(sequences: Sequence[Sequence[int]], vocabulary: int, order: int, size: int) -> NGrams:
    """A model of about `size` n-grams at most. Token 0 is put around every sequence."""
    counts = _count(sequences, vocabulary, order)
    probabilities, backoffs = _smooth(counts, vocabulary)
    kept = _most_useful(counts, probabilities, backoffs, size)
    kept[0] = False
    parents = counts.parents[kept]
    lower = probabilities[counts.suffixes[kept]]
    left = 1 - np.bincount(parents, probabilities[kept], len(kept))
    left_below = 1 - np.bincount(parents, lower, len(kept))
    backoffs = np.maximum(left, 1e-12) / np.maximum(left_below, 1e-12)
    kept[0] = True
    numbers = np.cumsum(kept) - 1
    return NGrams(
        numbers[counts.parents[kept]], counts.tokens[kept], probabilities[kept], backoffs[kept]
    )


def _count(sequences: Sequence[Sequence[int]], vocabulary: int, order: int) -> _Counts:
    text = np.array([token for tokens in sequences for token in (0, *tokens, 0)], np.int64)
    lengths = np.array([len(tokens) + 2 for tokens in sequences], np.int64)
    depth = np.arange(len(text)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    nothing = np.zeros(vocabulary + 1, np.int64)
    parents, suffixes = [nothing], [nothing]
    tokens = [np.append(0, np.arange(vocabulary))]
    seen = [np.append(0, np.bincount(text[depth > 0], minlength=vocabulary))]
    levels = [slice(1, vocabulary + 1)]
    ending_here = text + 1
    for length in range(2, order + 1):
        places = np.flatnonzero(depth >= length - 1)
        keys, first, numbers, times = np.unique(
            ending_here[places - 1] * vocabulary + text[places],
            return_index=True,
            return_inverse=True,
            return_counts=True,
        )
        parents.append(keys // vocabulary)
        tokens.append(keys % vocabulary)
        suffixes.append(ending_here[places[first]])
        seen.append(times)
        start = levels[-1].stop
        levels.append(slice(start, start + len(keys)))
        ending_here[places] = start + numbers
    join = np.concatenate
    return _Counts(join(parents), join(tokens), join(suffixes), join(seen), levels)


def _smooth(counts: _Counts, vocabulary: int) -> tuple[Reals, Reals]:
    size = len(counts.tokens)
    contexts = np.bincount(counts.suffixes, minlength=size)
    # What nothing precedes, being longest or at the start, keeps its plain count.
    adjusted = np.where(contexts > 0, contexts, counts.seen)
    probabilities = np.full(size, 1 / vocabulary)
    backoffs = np.ones(size)
    for level in counts.levels:
        times, parents = adjusted[level], counts.parents[level]
        discounts = _discounts(times)[np.minimum(times, 3)]
        totals = np.bincount(parents, times, size)[parents]
        freed = np.bincount(parents, discounts, size)[parents]
        backoffs[parents] = np.where(totals > 0, freed / np.maximum(totals, 1), 1)
        lower = backoffs[parents] * probabilities[counts.suffixes[level]]
        probabilities[level] = (times - discounts) / np.maximum(totals, 1) + lower
    return probabilities, backoffs


def _discounts(times: Numbers) -> Reals:
    """Chen and Goodman's discounts for counts of 0, 1, 2, and 3 or more."""
    having = np.maximum(np.bincount(np.minimum(times, 5), minlength=6), 1)
    ratio = having[1] / (having[1] + 2 * having[2])
    count = np.arange(1, 4)
    estimates = count - (count + 1) * ratio * having[2:5] / having[1:4]
    return np.append(0, np.clip(estimates * _DISCOUNT_SCALE, 0.1, count - 0.05))


def _most_useful(
    counts: _Counts, probabilities: Reals, backoffs: Reals, size: int
) -> NDArray[np.bool_]:
    """The n-grams that add most to the data's likelihood, with their prefixes and suffixes."""
    without = backoffs[counts.parents] * probabilities[counts.suffixes]
    gains = counts.seen * np.log(probabilities / without)
    for level in reversed(counts.levels):
        np.maximum.at(gains, counts.parents[level], gains[level].copy())
        np.maximum.at(gains, counts.suffixes[level], gains[level].copy())
    gains[: counts.levels[0].stop] = np.inf
    if len(gains) <= size:
        return np.ones(len(gains), np.bool_)
    kept: NDArray[np.bool_] = gains >= np.partition(gains, -size)[-size]
    return kept
