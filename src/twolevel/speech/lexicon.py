"""The pronouncing lexicon: a hash table that is read where it lies in the model file."""

import zlib
from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from twolevel.files.sections import Block, Sections

# Neither byte occurs in UTF-8 or in a sound string.
_RECORD = b"\xff"
_FIELD = b"\xfe"
_WORDS_PER_SLOT = 8


def lexicon_blocks(entries: Mapping[str, Sequence[bytes]]) -> dict[str, Block]:
    slots = [bytearray() for _ in range(len(entries) // _WORDS_PER_SLOT + 1)]
    for word in sorted(entries):
        key = word.encode()
        slots[zlib.crc32(key) % len(slots)] += _RECORD + _FIELD.join([key, *entries[word]])
    starts = np.array([0, *accumulate(map(len, slots))], np.uint32)
    return {"starts": starts, "records": b"".join(slots)}


class Lexicon:
    def __init__(self, sections: Sections) -> None:
        self._starts = sections.array("starts", np.uint32).data
        self._records = sections["records"]
        self._slots = len(self._starts) - 1
        if self._slots < 1:
            raise sections.damaged("its pronouncing lexicon has no slots")

    def words(self) -> list[str]:
        records = bytes(self._records).split(_RECORD)[1:]
        return sorted(record.partition(_FIELD)[0].decode(errors="replace") for record in records)

    def lookup(self, word: str) -> list[bytes]:
        """The sound strings of a folded word, in the dictionary's order."""
        key = word.encode(errors="replace")
        slot = zlib.crc32(key) % self._slots
        records = bytes(self._records[self._starts[slot] : self._starts[slot + 1]])
        rest = records.partition(_RECORD + key + _FIELD)[2]
        return rest.partition(_RECORD)[0].split(_FIELD) if rest else []
