"""Ranked analyses of words, with unknown roots guessed."""

from collections.abc import Sequence

from twolevel.analysis._paths import PathSearch
from twolevel.analysis.folding import capitals_of, fold_with_offsets
from twolevel.analysis.readings import PathReader, whole_root
from twolevel.fst.alphabet import encode
from twolevel.ranking._choice import Chooser
from twolevel.ranking.ranker import Ranker
from twolevel.results import Analysis

MAX_LETTERS = 256
LAST_RESORT_WEIGHT = 100.0
_MAX_N = 1 << 30


class Analyser:
    def __init__(self, ranker: Ranker, symbols: Sequence[str]) -> None:
        self._ranker = ranker
        self._reader = PathReader(symbols)

    def analyse_batch(
        self, words: Sequence[str], n: int, guess: bool, why: bool = False
    ) -> list[list[Analysis]]:
        chooser = Chooser(self._ranker, PathSearch(self._ranker.speller, guess))
        return [self._analyse(chooser, word, min(n, _MAX_N), guess, why) for word in words]

    def _analyse(
        self, chooser: Chooser, word: str, n: int, guess: bool, why: bool
    ) -> list[Analysis]:
        folded, offsets = fold_with_offsets(word)
        is_readable = 0 < len(folded) <= MAX_LETTERS
        if is_readable and (candidates := chooser.best(encode(folded), capitals_of(word), n, why)):
            return [self._reader.analysis(word, folded, offsets, each) for each in candidates]
        if guess and any(map(str.isalpha, word)):
            return [whole_root(word, self._ranker.last_resort_tags, LAST_RESORT_WEIGHT, why)]
        return []
