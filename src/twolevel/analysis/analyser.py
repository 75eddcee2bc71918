"""Ranked analyses of words, with unknown roots guessed."""

from collections.abc import Sequence
from math import exp

from twolevel.analysis._paths import PathSearch, Speller
from twolevel.analysis.folding import fold_with_offsets
from twolevel.analysis.marks import role_of
from twolevel.analysis.readings import PathReader, whole_root
from twolevel.fst._machine import Machine
from twolevel.fst.alphabet import Alphabet, encode
from twolevel.fst.transducer import Transducer
from twolevel.results import Analysis

MAX_LETTERS = 256
LAST_RESORT_WEIGHT = 100.0
# A wildcard gives a word thousands of paths. "All" means all that stand a chance.
_MAX_PATHS = 100
_BEAM = 15.0


class Analyser:
    def __init__(self, transducer: Transducer, last_resort_tags: str) -> None:
        symbols = transducer.symbols
        machine = Machine(transducer, Alphabet(symbols))
        self._speller = Speller(machine, symbols, [role_of(symbol) for symbol in symbols])
        self._reader = PathReader(symbols)
        self._last_resort_tags = last_resort_tags

    def analyse_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Analysis]]:
        search = PathSearch(self._speller, guess)
        return [self._analyse(search, word, n, guess) for word in words]

    def _analyse(self, search: PathSearch, word: str, n: int, guess: bool) -> list[Analysis]:
        folded, offsets = fold_with_offsets(word)
        paths = []
        if 0 < len(folded) <= MAX_LETTERS:
            paths = search.best(encode(folded), _MAX_PATHS if n != 1 else 8, _BEAM)
        if not paths:
            if guess and any(map(str.isalpha, word)):
                return [whole_root(word, self._last_resort_tags, LAST_RESORT_WEIGHT)]
            return []
        odds = [exp(paths[0][0] - path[0]) for path in paths]
        total = sum(odds[:8])
        return [
            self._reader.analysis(word, folded, offsets, path, round(share / total, 4))
            for path, share in zip(paths[: n or None], odds, strict=False)
        ]
