"""A difference between a morpheme and its surface, described from the seam that causes it."""

from collections.abc import Set
from itertools import groupby, zip_longest
from typing import NamedTuple

from twolevel.learning.alignment import difference
from twolevel.learning.examples import Piece
from twolevel.learning.fst.notation import named

VOWELS, CONSONANTS = "V", "C"
_LONGEST = 4
_MOST_RUNS = 2


class Change(NamedTuple):
    """`kept` has the runs of vowels and consonants that lie between the change and the seam.

    If it `doubles`, the morpheme's last letter is repeated before what is `gained`.
    """

    lost: str = ""
    gained: str = ""
    kept: str = ""
    doubles: bool = False

    def pairs(self) -> list[tuple[str, str]]:
        return list(zip_longest(self.lost, self.gained, fillvalue=""))

    def name(self) -> str:
        lost, gained = named(self.lost), named(self.gained)
        if lost:
            name = f"{lost}To{gained}" if gained else f"Drop{lost}"
        else:
            name = f"Add{gained}" if gained else ""
        return "Double" * self.doubles + name + "Inside" * bool(self.kept)


NO_CHANGE = Change()


class Seam(NamedTuple):
    """What happens to the end of one morpheme and to the start of the next."""

    end: Change = NO_CHANGE
    start: Change = NO_CHANGE

    def name(self) -> str:
        return self.end.name() + ("Next" + self.start.name()) * (self.start != NO_CHANGE)


PLAIN = Seam()


def changes_of(piece: Piece, is_first: bool, is_last: bool, vowels: Set[str]) -> Seam:
    """The change at the piece's end or at its start; neither, if no rule could describe it."""
    head, lost, gained, tail = difference(piece.form, piece.surface)
    if max(len(lost), len(gained)) > _LONGEST:
        return PLAIN
    before, after = piece.form[:head], piece.form[head + len(lost) :]
    follows_stem = piece.kind in ("suffix", "linker") and (
        bool(tail) or swaps_vowel(Change(lost, gained), vowels) and vowels.isdisjoint(before)
    )
    if head and not is_last and not follows_stem:
        doubles = not lost and not tail and gained.startswith(before[-1])
        change = Change(lost, gained[doubles:], runs(after, vowels), doubles)
        return Seam(end=change) if _is_near(change) else PLAIN
    change = Change(lost, gained, runs(before, vowels))
    is_of_start = not head or tail or piece.kind != "root"
    return Seam(start=change) if not is_first and is_of_start and _is_near(change) else PLAIN


def _is_near(change: Change) -> bool:
    """An insertion inside a morpheme has no letter to hold on to."""
    return len(change.kept) <= _MOST_RUNS and bool(change.lost or not change.kept)


def swaps_vowel(change: Change, vowels: Set[str]) -> bool:
    return change.lost[:1] in vowels and change.gained[:1] in vowels


def runs(letters: str, vowels: Set[str]) -> str:
    return "".join(
        VOWELS if is_vowel else CONSONANTS for is_vowel, _ in groupby(letters, vowels.__contains__)
    )
