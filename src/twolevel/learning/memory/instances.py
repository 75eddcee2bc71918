"""The labelled windows that the two classifiers remember."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.learned.memory.tables import (
    CUT,
    EDGE,
    FIRST_LETTER,
    FREE,
    JOIN,
    MOST_LETTERS,
    UNKNOWN,
    Alternation,
)
from twolevel.learning.alignment import difference
from twolevel.learning.examples import Example


class Instances(NamedTuple):
    """`text` has an EDGE on both sides of each word. `labels` and `weights` run beside it."""

    text: NDArray[np.uint16]
    labels: NDArray[np.uint32]
    weights: NDArray[np.float32]
    focuses: NDArray[np.intp]


def alphabet_of(words: Sequence[Example]) -> NDArray[np.uint32]:
    forms = "".join({piece.form for word in words for piece in word.pieces})
    counts = np.bincount(_code_points(forms + "".join(word.word for word in words)))
    letters = np.flatnonzero(counts)
    commonest = letters[np.argsort(-counts[letters], kind="stable")[:MOST_LETTERS]]
    return np.sort(commonest).astype(np.uint32)


def spelling_instances(
    words: Sequence[Example], alphabet: NDArray[np.uint32]
) -> tuple[Instances, list[Alternation]]:
    """A window for each written letter, labelled with the alternation that starts there."""
    text, weights = _laid_out([word.word for word in words], words, alphabet)
    found = []
    place = 1
    for word in words:
        for form, surface, _, _ in word.pieces:
            if form != surface:
                start, change = alternation(form, surface)
                found.append((place + start, change))
            place += len(surface)
        place += 1
    alternations = [change for change, _ in Counter(change for _, change in found).most_common()]
    numbers = {change: number for number, change in enumerate(alternations, 1)}
    labels = np.zeros(len(text), np.uint32)
    asked = text != EDGE
    for place, change in found:
        labels[place] = numbers[change]
        asked[place + 1 : place + change.kept + len(change.surface)] = False
    return Instances(text, labels, weights, np.flatnonzero(asked)), alternations


def alternation(form: str, surface: str) -> tuple[int, Alternation]:
    """Where in the surface it starts. It always takes a letter, so that it has a focus."""
    head, lost, gained, tail = difference(form, surface)
    if not gained and head:
        return head - 1, Alternation(1, "", lost, FREE, JOIN if tail else CUT)
    if not gained:
        lost, gained, tail = lost + surface[0], surface[0], tail - 1
    return head, Alternation(0, gained, lost, JOIN if head else CUT, JOIN if tail else CUT)


def boundary_instances(words: Sequence[Example], alphabet: NDArray[np.uint32]) -> Instances:
    """A window for each letter of the joined morphemes, labelled with the boundary after it."""
    respelt = ["".join([piece.form for piece in word.pieces]) for word in words]
    text, weights = _laid_out(respelt, words, alphabet)
    letters = np.flatnonzero(text != EDGE)
    ends = np.cumsum([len(piece.form) for word in words for piece in word.pieces], dtype=np.intp)
    labels = np.zeros(len(text), np.uint32)
    labels[letters[ends - 1]] = [piece.boundary + 1 for word in words for piece in word.pieces]
    return Instances(text, labels, weights, letters[text[letters + 1] != EDGE])


def _laid_out(
    spellings: Sequence[str], words: Sequence[Example], alphabet: NDArray[np.uint32]
) -> tuple[NDArray[np.uint16], NDArray[np.float32]]:
    spans = np.array([1, *(len(spelling) + 1 for spelling in spellings)])
    points = _code_points(" ".join(["", *spellings, ""]))
    codes = np.full(max(points.max(), alphabet.max(initial=0)) + 1, UNKNOWN, np.uint16)
    codes[alphabet] = np.arange(len(alphabet)) + FIRST_LETTER
    text = codes[points]
    text[np.cumsum(spans) - 1] = EDGE
    return text, np.repeat(np.array([0, *(word.weight for word in words)], np.float32), spans)


def _code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
