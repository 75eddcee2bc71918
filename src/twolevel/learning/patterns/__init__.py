"""Learns Liang's patterns, in tiers that alternately insert boundaries and forbid them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block
from twolevel.learned.patterns.table import Pattern, to_blocks
from twolevel.learning.examples import Examples, Piece
from twolevel.learning.patterns._cover import Cover
from twolevel.learning.patterns.splicing import Divided, spliced
from twolevel.learning.patterns.strings import LONGEST, Strings, index

_UNIT = 1000  # The gain from putting one gap right.
_NO_CUT, _NO_GAP = -1, -2
_SAFE_LENGTH = 6
_SPLICES_A_WORD, _MOST_SPLICES = 4, 60_000


class Tier(NamedTuple):
    """A pattern is kept if the gaps that it mends outnumber its cost.

    That is `harm` for each gap that it spoils, `least`, and `risk` for each letter that it has
    fewer than six: a short pattern will match more words that are not in the list.
    `mending` and `spoiling` are what a gap of a spliced word counts for, beside a listed one.
    """

    longest: int
    harm: float
    least: float
    risk: float
    mending: float = 0.25
    spoiling: float = 0.25

    def costs(self) -> list[int]:
        """By length. Of two patterns that are otherwise equal, the shorter costs less."""
        return [
            round(_UNIT * (self.least + self.risk * max(_SAFE_LENGTH - length, 0))) + length
            for length in range(self.longest + 1)
        ]


# From a search on lists of 500 to 16,000 words in three languages. The first two tiers find the
# rules, the next two guess boldly, and the last two take whatever the list still needs.
_TIERS = (
    Tier(longest=7, harm=1.5, least=1.5, risk=0.5),
    Tier(longest=7, harm=1.5, least=3, risk=0.5),
    Tier(longest=8, harm=0.25, least=1, risk=0.5),
    Tier(longest=8, harm=0.5, least=1.5, risk=0.5),
    Tier(longest=9, harm=1.3, least=0.25, risk=0.2),
    Tier(longest=9, harm=2.7, least=0.25, risk=0.2),
    Tier(longest=LONGEST, harm=4, least=0, risk=0.1, mending=0, spoiling=0.03),
    Tier(longest=LONGEST, harm=4, least=0, risk=0.1, mending=0, spoiling=0.03),
)


def learn(examples: Examples) -> dict[str, Block]:
    # Patterns can divide a word in one way only, so it gets its commonest segmentation.
    by_weight = sorted(examples.words, key=lambda example: -example.weight)
    listed: dict[str, tuple[Piece, ...]] = {}
    for example in by_weight:
        listed.setdefault(example.word, example.pieces)
    splices = min(_SPLICES_A_WORD * len(listed), _MOST_SPLICES)
    words = {**listed, **spliced(listed, splices)}
    strings = index(list(words))
    first_splice = sum(map(len, listed)) + 2 * len(listed)
    return to_blocks(_patterns(strings, _wanted(words, strings), first_splice))


def _wanted(words: Divided, strings: Strings) -> NDArray[np.int8]:
    """The type of boundary before each letter of the text."""
    wanted = np.full(len(strings.text) + LONGEST, _NO_CUT, np.int8)
    for step in -1, 0:
        wanted[strings.starts + step] = _NO_GAP
    wanted[strings.starts[1:] - 2] = wanted[len(strings.text) - 1 :] = _NO_GAP
    for pieces, place in zip(words.values(), strings.starts.tolist(), strict=True):
        for piece in pieces[:-1]:
            place += len(piece.surface)
            wanted[place] = piece.boundary
    return wanted


def _patterns(strings: Strings, wanted: NDArray[np.int8], first_splice: int) -> Iterator[Pattern]:
    given = np.full_like(wanted, _NO_CUT)
    for number, tier in enumerate(_TIERS, 1):
        # In the order in which votes override each other.
        for vote in range(wanted.max() + 1) if number % 2 else [_NO_CUT]:
            gains = np.zeros(len(wanted), np.int32)
            gains[wanted == vote] = _UNIT
            gains[wanted == given] = -round(_UNIT * tier.harm)
            gains[given == vote] = 0
            splices = gains[first_splice:]
            splices[:] = np.where(splices > 0, splices * tier.mending, splices * tier.spoiling)
            covered = np.zeros(len(wanted), np.uint8)
            cover = Cover(strings.order, strings.shared, strings.room, gains, tier.costs())
            for place, length, gap in cover.choose(covered):
                yield Pattern(strings.text[place : place + length], gap, number, max(vote, 0))
            given[covered.view(bool)] = vote
