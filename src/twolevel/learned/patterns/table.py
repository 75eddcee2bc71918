"""The `learned/patterns` sections: a sorted list of patterns, compressed with zlib.

A pattern is a string and a vote on one gap in it or at its edge. A word is matched with a full stop
at each end. In each gap the highest tier wins, and within it the highest type of boundary. An odd
tier cuts, and an even one forbids a cut.

`rows` holds four columns of bytes, one after another: how many letters a pattern shares with the
one before, how many it adds, how many stand before its gap, and 16 * tier + type. `letters` holds
the added letters as UTF-8.
"""

import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block, Sections

EDGE = "."
# One fewer than TeX's nine, so that one type can be exported with the others forbidden.
TIERS = 8
ROWS, _LETTERS = "learned/patterns/rows", "learned/patterns/letters"
_TYPES = 16
_MAX_UNPACKED = 1 << 26


class Pattern(NamedTuple):
    letters: str
    gap: int
    tier: int
    boundary: int


def to_blocks(patterns: Iterable[Pattern]) -> dict[str, Block]:
    rows, added = [], []
    before = ""
    for letters, gap, tier, boundary in sorted(patterns):
        shared = len(before)
        while not letters.startswith(before[:shared]):
            shared -= 1
        rows.append((shared, len(letters) - shared, gap, tier * _TYPES + boundary))
        added.append(letters[shared:])
        before = letters
    return {
        ROWS: zlib.compress(np.array(rows, np.uint8).T.tobytes(), 9),
        _LETTERS: zlib.compress("".join(added).encode(errors="surrogatepass"), 9),
    }


class Table(NamedTuple):
    shared: NDArray[np.uint8]
    added: NDArray[np.uint8]
    gaps: NDArray[np.uint8]
    votes: NDArray[np.uint8]
    letters: str

    @classmethod
    def from_sections(cls, sections: Sections, types: int) -> "Table":
        try:
            shared, added, gaps, votes = np.frombuffer(_unpacked(sections[ROWS]), "B").reshape(
                4, -1
            )
            letters = _unpacked(sections[_LETTERS]).decode(errors="surrogatepass")
        except (ValueError, zlib.error) as error:
            raise sections.damaged("its patterns cannot be unpacked") from error
        lengths = shared.astype(np.int64) + added
        tiers, boundaries = np.divmod(votes, _TYPES)
        sound = (lengths > 0) & (gaps <= lengths) & (shared <= np.append(0, lengths)[:-1])
        sound &= (tiers > 0) & (tiers <= TIERS) & (boundaries < types)
        if not sound.all() or added.sum() != len(letters):
            raise sections.damaged("its patterns are malformed")
        return cls(shared, added, gaps, votes, letters)

    def patterns(self) -> Iterator[Pattern]:
        letters, start = "", 0
        for shared, added, gap, vote in zip(*(column.tolist() for column in self[:4]), strict=True):
            letters = letters[:shared] + self.letters[start : start + added]
            start += added
            yield Pattern(letters, gap, *divmod(vote, _TYPES))


def _unpacked(block: memoryview) -> bytes:
    stream = zlib.decompressobj()
    content = stream.decompress(block, _MAX_UNPACKED)
    if not stream.eof:
        raise ValueError("cut short, or too long")
    return content
