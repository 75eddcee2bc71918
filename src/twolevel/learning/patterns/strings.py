"""The words as one text, indexed so that all the places of any short string lie together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.learned.patterns.table import EDGE

LONGEST = 14


class Strings(NamedTuple):
    """`text` has each word between two edges, and `starts` the places of their first letters.

    `order` is the places, sorted by what follows them. In that order, `shared` is how many letters
    each has in common with the one before, and `room` how many are left up to its word's end.
    """

    text: str
    starts: NDArray[np.int64]
    order: NDArray[np.int32]
    shared: NDArray[np.uint8]
    room: NDArray[np.uint8]


def index(words: Sequence[str]) -> Strings:
    text = "".join(f"{EDGE}{word}{EDGE}" for word in words)
    sizes = np.fromiter(map(len, words), np.int64, len(words)) + 2
    ends = np.cumsum(sizes)
    room = np.minimum(np.repeat(ends, sizes) - np.arange(len(text)), LONGEST).astype(np.uint8)
    points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    numbers = np.cumsum(np.bincount(points) > 0)
    padded = np.pad(numbers.astype(np.min_scalar_type(numbers[-1]))[points], (0, LONGEST))
    columns = [padded[step : step + len(text)] * (room > step) for step in range(LONGEST)]
    order = np.lexsort(columns[::-1]).astype(np.int32)
    shared = np.zeros(len(text), np.uint8)
    alike = np.ones(len(text) - 1, bool)
    for column in columns:
        letters = column[order]
        alike &= letters[1:] == letters[:-1]
        shared[1:] += alike
    return Strings(text, ends - sizes + 1, order, shared, room[order])
