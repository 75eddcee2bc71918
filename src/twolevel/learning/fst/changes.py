"""A difference between a morpheme and its surface, described from the seam that causes it."""

from collections import Counter
from collections.abc import Sequence, Set
from itertools import groupby, zip_longest
from typing import NamedTuple

from twolevel.learning.alignment import difference
from twolevel.learning.examples import Example, Piece
from twolevel.learning.fst.notation import named

VOWELS, CONSONANTS = "V", "C"
_LONGEST = 4
_MOST_RUNS = 2
_LAST_SHARE = 0.2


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


class Describer:
    """Puts each change down to the seam after its morpheme, or to the one before."""

    def __init__(self, examples: Sequence[Example], vowels: Set[str]) -> None:
        self._vowels = vowels
        self._known: dict[tuple[Piece, bool, bool], Seam] = {}
        anywhere, last = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
        for example in examples:
            for piece in example.pieces[1:]:
                if piece.form != piece.surface and piece.kind != "root":
                    letters = difference(piece.form, piece.surface)[1:3]
                    anywhere[letters] += 1
                    last[letters] += piece is example.pieces[-1]
        # What affixes do even at the end of a word is not caused by a morpheme after them.
        self._from_left = {key for key, n in anywhere.items() if last[key] >= _LAST_SHARE * n}

    def changes(self, piece: Piece, is_first: bool, is_last: bool) -> Seam:
        """The change at the piece's end or at its start; neither, if no rule could describe it."""
        if piece.form == piece.surface:
            return PLAIN
        key = piece, is_first, is_last
        if key not in self._known:
            self._known[key] = self._describe(*key)
        return self._known[key]

    def _describe(self, piece: Piece, is_first: bool, is_last: bool) -> Seam:
        head, lost, gained, tail = difference(piece.form, piece.surface)
        if max(len(lost), len(gained)) > _LONGEST:
            return PLAIN
        before, after = piece.form[:head], piece.form[head + len(lost) :]
        follows_stem = piece.kind in ("suffix", "linker")
        is_of_start = bool(tail and not head) or (
            follows_stem and bool(tail or (lost and (lost, gained) in self._from_left))
        )
        if not is_of_start and not is_last:
            doubles = not lost and not tail and gained.startswith(before[-1])
            change = Change(lost, gained[doubles:], runs(after, self._vowels), doubles)
            return Seam(end=change) if _is_near(change) else PLAIN
        change = Change(lost, gained, runs(before, self._vowels))
        return (
            Seam(start=change)
            if (is_of_start or tail) and not is_first and _is_near(change)
            else PLAIN
        )


def _is_near(change: Change) -> bool:
    """An insertion inside a morpheme has no letter to hold on to."""
    return len(change.kept) <= _MOST_RUNS and bool(change.lost or not change.kept)


def swaps_vowel(change: Change, vowels: Set[str]) -> bool:
    return change.lost[:1] in vowels and change.gained[:1] in vowels


def runs(letters: str, vowels: Set[str]) -> str:
    return "".join(
        VOWELS if is_vowel else CONSONANTS for is_vowel, _ in groupby(letters, vowels.__contains__)
    )
