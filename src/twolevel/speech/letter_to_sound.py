"""Letter-to-sound: the grammar writer's rules, then a joint n-gram for the letters they leave.

The model reads from right to left, since endings decide more of a word than beginnings do.

    chunks  (letters, sounds) in hexadecimal, sorted; the first is the empty edge of the word
    grams   the trie of n-grams, breadth first, in 32 bits each: the chunk (14), whether it has
            children (1), whether it is a last child (1), its cost (8), its backoff cost (8)
    forward the same for reading from left to right; it only scores, and may be missing
"""

import unicodedata
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from twolevel.files.sections import Sections
from twolevel.speech._decoder import Decoder
from twolevel.speech.rewriting import OrderedRules

MAX_CHUNKS = 0x3FFF
HAS_CHILDREN = 0x4000
LAST_CHILD = 0x8000
COST_STEPS_PER_NAT = 16

_BEAM = 7 * COST_STEPS_PER_NAT
_WIDTH = 16


class LetterToSound:
    def __init__(self, sections: Sections, letters: Mapping[str, int]) -> None:
        self._sections = sections
        self._letters = letters
        self.rules = OrderedRules(sections.under("rules"))

    # These are unpacked on first use: listed words do not need them.
    @cached_property
    def chunks(self) -> list[tuple[bytes, bytes]]:
        try:
            return [
                (bytes.fromhex(letters), bytes.fromhex(sounds))
                for letters, sounds in self._sections.json("chunks")
            ]
        except (TypeError, ValueError) as error:
            raise self._sections.damaged("its letter-to-sound model is inconsistent") from error

    @cached_property
    def backward(self) -> Decoder:
        return self._unpack("grams")

    @cached_property
    def forward(self) -> Decoder | None:
        return self._unpack("forward") if "forward" in self._sections else None

    def _unpack(self, name: str) -> Decoder:
        try:
            return Decoder(self._sections.array(name, np.uint32), self.chunks, _BEAM, _WIDTH)
        except (TypeError, ValueError) as error:
            raise self._sections.damaged("its letter-to-sound model is inconsistent") from error

    def encode(self, spelling: str) -> bytes | None:
        """A folded spelling as symbols, without the accents that the alphabet lacks."""
        try:
            return bytes(map(self._letters.__getitem__, spelling))
        except KeyError:
            bases = [
                letter if letter in self._letters else unicodedata.normalize("NFD", letter)[0]
                for letter in spelling
                if letter in self._letters or not unicodedata.combining(letter)
            ]
        if all(letter in self._letters for letter in bases):
            return bytes(map(self._letters.__getitem__, bases))
        return None

    def guess(self, spelling: bytes, n: int) -> list[tuple[bytes, float]]:
        """The n best sound strings, with their negative log probabilities.

        No chunk crosses a SEAM or a JOINT, and the letter after a SEAM is not silent.
        """
        found = self.backward.decode(self.rules.apply(spelling), n)
        return [(sounds, cost / COST_STEPS_PER_NAT) for sounds, cost in found]
