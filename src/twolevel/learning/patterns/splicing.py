"""Made-up words: the start of one listed word, up to a boundary, and the end of another.

A pattern that reaches across a boundary fits few of them, so they favour the patterns that know a
morpheme, or how morphemes begin and end, over those that know one word.
"""

from collections.abc import Mapping
from random import Random

from twolevel.learning.examples import Piece

Divided = Mapping[str, tuple[Piece, ...]]


def spliced(words: Divided, count: int) -> Divided:
    """At most `count` new words. The two boundaries have the same type, between the same kinds."""
    seams: dict[tuple[int, str, str], list[tuple[tuple[Piece, ...], int]]] = {}
    for pieces in words.values():
        for place in range(1, len(pieces)):
            before = pieces[place - 1]
            key = before.boundary, before.kind, pieces[place].kind
            seams.setdefault(key, []).append((pieces, place))
    total = sum(map(len, seams.values()))
    chance = Random(0).random  # The only method whose results no version of Python will change.
    made = {}
    for alike in seams.values():
        for _ in range(count * len(alike) // total):
            first, end = alike[int(chance() * len(alike))]
            second, start = alike[int(chance() * len(alike))]
            pieces = first[:end] + second[start:]
            word = "".join([piece.surface for piece in pieces])
            if word not in words:
                made[word] = pieces
    return made
