"""From the rows of a gold file to aligned examples."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from twolevel.analysis.analyser import MAX_LETTERS
from twolevel.analysis.folding import fold_with_offsets
from twolevel.learned.kinds import kinds_of
from twolevel.learning.alignment import align
from twolevel.learning.examples import Example, Examples, Piece
from twolevel.learning.kinds import learn_roles
from twolevel.training.gold import PLAIN_BOUNDARY, GoldWord

_MOST_WEIGHT = 20.0


class Prepared(NamedTuple):
    examples: Examples
    roles: dict[str, int]
    unaligned: list[GoldWord]


def prepare(gold: Sequence[GoldWord]) -> Prepared:
    """The same rows, in any order, give the same examples."""
    rows: dict[tuple[str, tuple[str, ...], str], list[GoldWord]] = {}
    for row in gold:
        key = folded(row.word), tuple(map(folded, row.morphemes)), row.boundaries
        rows.setdefault(key, []).append(row)
    keys = sorted(key for key in rows if len(key[0]) <= MAX_LETTERS and all(key[1]))
    marks = Counter(mark for _, _, boundaries in keys for mark in boundaries)
    boundaries = sorted(marks, key=lambda mark: (-marks[mark], mark)) or [PLAIN_BOUNDARY]
    roles = learn_roles([forms for _, forms, _ in keys])
    examples = []
    for key, surfaces in zip(keys, align([key[:2] for key in keys]), strict=True):
        if surfaces:
            word, forms, seams = key
            same = rows.pop(key)
            types = [*map(boundaries.index, seams), 0]
            pieces = tuple(map(Piece, forms, surfaces, types, kinds_of(forms, roles)))
            # Counts are damped: new words are more like rare words than like common ones.
            count = max(1.0, *(row.frequency for row in same))
            weight = min(1 + math.log(count), _MOST_WEIGHT)
            examples.append(
                Example(word, pieces, weight, all(row.word[0].isupper() for row in same))
            )
    left = {row for same in rows.values() for row in same}
    return Prepared(Examples(examples, boundaries), roles, [row for row in gold if row in left])


def as_surface_cuts(gold: Sequence[GoldWord]) -> list[GoldWord]:
    """The rows with their morphemes as the word writes them, where they can be aligned."""
    aligned = align([(folded(row.word), [*map(folded, row.morphemes)]) for row in gold])
    return [
        row._replace(morphemes=surfaces or row.morphemes)
        for row, surfaces in zip(gold, aligned, strict=True)
    ]


def folded(text: str) -> str:
    return fold_with_offsets(text)[0]
