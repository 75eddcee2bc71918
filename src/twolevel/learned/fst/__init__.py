"""Proposes the cheapest paths through a grammar that was induced from a word list."""

from collections.abc import Sequence

from twolevel.analysis._paths import Speller
from twolevel.analysis.marks import Role
from twolevel.files.sections import Sections
from twolevel.fst._machine import Machine
from twolevel.fst.alphabet import Alphabet
from twolevel.fst.transducer import EPSILON, Transducer
from twolevel.learned._proposals import Proposals, Words
from twolevel.learned.fst._search import CutSearch

# How far a path may fall behind the best one at any letter, and how many nodes a letter has.
_WIDE, _NARROW = (18.0, 28), (12.0, 16)
_FEW = 8


class Proposer:
    def __init__(self, sections: Sections, boundaries: Sequence[str]) -> None:
        transducer = Transducer.from_sections(sections.under("transducer"))
        symbols = transducer.symbols
        roles = [
            Role.MARK if symbol in boundaries else Role.LETTER if len(symbol) == 1 else Role.SILENT
            for symbol in symbols
        ]
        self._speller = Speller(Machine(transducer, Alphabet(symbols)), symbols, roles)
        self._boundaries = [
            symbols.index(mark) if mark in symbols else EPSILON for mark in boundaries
        ]

    def propose(self, words: Words, n: int, guess: bool = True) -> Proposals:
        """With `guess`, the whole word is proposed too, even beyond the n cheapest."""
        limits = _WIDE if n > _FEW else _NARROW
        return CutSearch(self._speller, guess, self._boundaries, limits).propose(words, n)
