"""What every method learns from: folded words, aligned with their morphemes."""

from collections.abc import Sequence
from typing import NamedTuple


class Piece(NamedTuple):
    """A morpheme in a word. Neither `form` nor `surface` is empty.

    `boundary` is the place in `Examples.boundaries` of the mark after it, and 0 for the last
    morpheme. `kind` is root, prefix, suffix or linker.
    """

    form: str
    surface: str
    boundary: int = 0
    kind: str = "root"


class Example(NamedTuple):
    """The surfaces, joined, are `word`. `weight` is 1, or more for a word with a high count."""

    word: str
    pieces: tuple[Piece, ...]
    weight: float = 1.0
    capitalised: bool = False


class Examples(NamedTuple):
    """`words` is sorted, and may hold one word with several segmentations.

    `boundaries` has a character for each type of boundary, the commonest first.
    """

    words: Sequence[Example]
    boundaries: Sequence[str]
