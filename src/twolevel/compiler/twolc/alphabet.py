"""The feasible pairs of a grammar. A set of them is an int, with one bit for each pair."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from twolevel.fst.transducer import IDENTITY, RESERVED_SYMBOLS

PairSet = int

ZERO = ""
# No symbol in a file can hold a line end, so this cannot clash with one.
EDGE = "\n"
# Stands for every symbol that the grammar does not know.
OTHER = RESERVED_SYMBOLS[IDENTITY]
OTHER_PAIR, EDGE_PAIR = range(2)

_ESCAPE = re.compile("%(.)")
_SPECIAL = re.compile(r'([ \t!"$%&()*+\-/:;=?\[\\\]^_{|}~]|^[0#]$)')


def symbol_of(spelling: str) -> str:
    if spelling == "0":
        return ZERO
    return EDGE if spelling == ".#." else _ESCAPE.sub(r"\1", spelling)


def spell(symbol: str) -> str:
    """The symbol as a rule file would have it."""
    names = {ZERO: "0", EDGE: ".#.", OTHER: "?"}
    return names.get(symbol) or _SPECIAL.sub(r"%\1", symbol)


def spell_pair(lexical: str, surface: str) -> str:
    return spell(lexical) if lexical == surface else f"{spell(lexical)}:{spell(surface)}"


def members(pairs: PairSet) -> Iterator[int]:
    while pairs:
        lowest = pairs & -pairs
        yield lowest.bit_length() - 1
        pairs ^= lowest


class Alphabet:
    """`pairs` lists the two special pairs, then the others sorted, so by lexical symbol."""

    def __init__(self, pairs: Iterable[tuple[str, str]], diacritics: Iterable[str]) -> None:
        self._diacritics = frozenset(diacritics)
        ordinary = set(pairs) - {(symbol, symbol) for symbol in (ZERO, EDGE, *self._diacritics)}
        ordinary |= {(symbol, ZERO) for symbol in self._diacritics}
        self.pairs = ((OTHER, OTHER), (EDGE, EDGE), *sorted(ordinary))
        self.everything: PairSet = (1 << len(self.pairs)) - 1
        self.diacritic_pairs: PairSet = 0
        self._by_lexical: dict[str, PairSet] = defaultdict(int)
        self._by_surface: dict[str, PairSet] = defaultdict(int)
        for number, (lexical, surface) in enumerate(self.pairs):
            self._by_lexical[lexical] |= 1 << number
            if lexical in self._diacritics and surface == ZERO:
                # Rules see a diacritic as itself: `:0` does not match it.
                self.diacritic_pairs |= 1 << number
                surface = lexical
            self._by_surface[surface] |= 1 << number

    @property
    def symbols(self) -> list[str]:
        """Those that the rules know, sorted. All others pass through unchanged."""
        return sorted({symbol for pair in self.pairs for symbol in pair} - {ZERO, EDGE, OTHER})

    def is_diacritic(self, symbol: str) -> bool:
        return symbol in self._diacritics

    def with_lexical(self, *symbols: str) -> PairSet:
        return sum(self._by_lexical.get(symbol, 0) for symbol in set(symbols))

    def with_surface(self, *symbols: str) -> PairSet:
        return sum(self._by_surface.get(symbol, 0) for symbol in set(symbols))
