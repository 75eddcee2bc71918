"""The ranker's smoothed models and counts, and its short-morpheme filter."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from twolevel.learned._evidence import record, vowel_key
from twolevel.learned._proposals import Proposals, Words
from twolevel.learned.ranker import Ranker
from twolevel.learned.settings import AT_START, Change, Cut
from twolevel.learning.alignment import difference
from twolevel.learning.examples import Example
from twolevel.learning.vowels import find_vowels
from twolevel.ranking._table import Table
from twolevel.ranking.tables import SCALE
from twolevel.training.hash_tables import value_layer

_DISCOUNT = 0.75
_MOST = 0xFFFF
_FILTER_PASSES = 99.9
_MOST_CHANGES = 4000


def cuts_of(example: Example) -> list[Cut]:
    ends = accumulate(len(piece.surface) for piece in example.pieces)
    return [
        (piece.form, end, piece.boundary) for piece, end in zip(example.pieces, ends, strict=True)
    ]


def truth_of(examples: Sequence[Example]) -> tuple[Words, Proposals]:
    words = Words(example.word for example in examples)
    return words, Proposals.of([(0.0, cuts_of(example))] for example in examples)


def counted_ranker(examples: Sequence[Example]) -> Ranker:
    """One with its tables, but no scales or weights yet."""
    weights = np.array([example.weight for example in examples], np.float32)
    roots = {piece.form for each in examples for piece in each.pieces if piece.kind == "root"}
    vowels = np.array([*map(vowel_key, sorted(find_vowels(sorted(roots))))], np.uint64)
    is_vowel = Table([value_layer(vowels, np.ones(len(vowels)))])
    models, counted = record(*truth_of(examples), weights, is_vowel)
    keys, costs = map(np.concatenate, zip(*(_smoothed(*model) for model in models), strict=True))
    distinct, counts = np.unique(np.concatenate([counted, vowels]), return_counts=True)
    return Ranker(
        value_layer(keys, np.clip(np.rint(costs * SCALE), 0, _MOST)),
        value_layer(distinct, np.minimum(counts, _MOST)),
    )


def _smoothed(
    rows: NDArray[np.uint64], weights: NDArray[np.float64] | None
) -> tuple[NDArray[np.uint64], NDArray[np.float64]]:
    """Interpolated Kneser-Ney: the cost of each event, and of backing off from each context."""
    levels = []
    for level in range(rows.shape[1]):
        _, first, events = np.unique(rows[:, level, 1], return_index=True, return_inverse=True)
        rows = rows[first]  # The next level counts an event once for each longer context.
        levels.append((rows[:, level], np.bincount(events, weights), events))
        weights = None
    keys, odds = [], []
    lower = np.zeros(len(rows))
    for pairs, counts, events in reversed(levels):
        contexts, owners = np.unique(pairs[:, 0], return_inverse=True)
        totals = np.bincount(owners, counts)
        spare = _DISCOUNT * np.bincount(owners) / totals
        own = (counts - _DISCOUNT) / totals[owners] + spare[owners] * lower
        keys += [pairs[:, 1], contexts]
        odds += [own, spare]
        lower = own[events]
    return np.concatenate(keys), -np.log(np.concatenate(odds))


def shortness_limits(examples: Sequence[Example]) -> list[float]:
    """The penalties, in all and for each morpheme, that nearly all listed words stay within."""
    lengths = [[len(piece.form) for piece in example.pieces] for example in examples]
    totals = np.array([sum(3 if size < 3 else size == 3 for size in sizes) for sizes in lengths])
    means = totals / [len(sizes) for sizes in lengths]
    return [
        round(float(np.percentile(each, _FILTER_PASSES)) + 0.005, 2) for each in (totals, means)
    ]


def spelling_changes(examples: Sequence[Example]) -> list[Change]:
    """The commonest first."""
    changes: Counter[Change] = Counter()
    for example in examples:
        for piece in example.pieces:
            if piece.form != piece.surface:
                head, lost, gained, tail = difference(piece.form, piece.surface)
                changes[lost, gained, tail if head or not tail else AT_START] += 1
    return [change for change, _ in changes.most_common(_MOST_CHANGES)]
