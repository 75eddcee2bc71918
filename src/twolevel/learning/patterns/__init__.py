"""Learns Liang's patterns, in tiers that alternately insert boundaries and forbid them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block
from twolevel.learned.patterns.table import Pattern, to_blocks
from twolevel.learning.examples import Example, Examples
from twolevel.learning.patterns._cover import Cover
from twolevel.learning.patterns.strings import LONGEST, Strings, index

_UNIT = 1000  # The gain from putting one gap right.
_NO_CUT, _NO_GAP = -1, -2


class Tier(NamedTuple):
    """A pattern is kept if the gaps that it mends outnumber its cost.

    That is `harm` for each gap that it spoils, `least`, and `risk` for each letter that it has
    fewer than `safe`: a short pattern will match more words that are not in the list.
    """

    longest: int
    harm: float
    least: float
    safe: int
    risk: float

    def costs(self) -> list[int]:
        """By length. Of two patterns that are otherwise equal, the shorter costs less."""
        return [
            round(_UNIT * (self.least + self.risk * max(self.safe - length, 0))) + length
            for length in range(self.longest + 1)
        ]


_TIERS = (
    Tier(6, 1.5, 3, 5, 0.5),
    Tier(7, 1.5, 2, 5, 0.5),
    Tier(8, 2, 1.5, 5, 0.5),
    Tier(8, 2, 1.5, 5, 0.5),
    Tier(9, 2, 0.5, 6, 0.1),
    Tier(9, 2, 0.5, 6, 0.1),
    Tier(LONGEST, 4, 0, 6, 0.1),
    Tier(LONGEST, 4, 0, 6, 0.1),
)


def learn(examples: Examples) -> dict[str, Block]:
    # Patterns can divide a word in one way only, so it gets its commonest segmentation.
    chosen: dict[str, Example] = {}
    for example in examples.words:
        if example.word not in chosen or example.weight > chosen[example.word].weight:
            chosen[example.word] = example
    strings = index(list(chosen))
    wanted = _wanted(list(chosen.values()), strings)
    return to_blocks(_patterns(strings, wanted, _TIERS))


def _wanted(examples: Sequence[Example], strings: Strings) -> NDArray[np.int8]:
    """The type of boundary before each letter of the text."""
    wanted = np.full(len(strings.text) + LONGEST, _NO_GAP, np.int8)
    for example, place in zip(examples, strings.starts.tolist(), strict=True):
        wanted[place + 1 : place + len(example.word)] = _NO_CUT
        for piece in example.pieces[:-1]:
            place += len(piece.surface)
            wanted[place] = piece.boundary
    return wanted


def _patterns(
    strings: Strings, wanted: NDArray[np.int8], tiers: Sequence[Tier]
) -> Iterator[Pattern]:
    given = np.full_like(wanted, _NO_CUT)
    for number, tier in enumerate(tiers, 1):
        # In the order in which votes override each other.
        for vote in range(wanted.max() + 1) if number % 2 else [_NO_CUT]:
            mended = (wanted == vote) & (given != vote)
            if not mended.any():
                continue
            gains = np.zeros(len(wanted), np.int32)
            gains[mended] = _UNIT
            gains[(wanted == given) & (given != vote)] = -round(_UNIT * tier.harm)
            covered = np.zeros(len(wanted), np.uint8)
            cover = Cover(strings.order, strings.shared, strings.room, gains, tier.costs())
            for place, length, gap in cover.choose(covered):
                yield Pattern(strings.text[place : place + length], gap, number, max(vote, 0))
            given[covered.view(bool)] = vote
