"""Ranked analyses of words, with unknown roots guessed."""

from collections.abc import Sequence

from twolevel.analysis._paths import PathSearch
from twolevel.analysis.folding import capitals_of, fold_with_offsets
from twolevel.analysis.readings import PathReader, whole_root
from twolevel.fst.alphabet import encode
from twolevel.ranking._choice import Chooser
from twolevel.ranking.ranker import Ranker
from twolevel.results import Analysis, Morpheme

MAX_LETTERS = 256
_LONGEST_FOLDED = 8 * MAX_LETTERS
LAST_RESORT_WEIGHT = 100.0
_MAX_N = 1 << 30
# Paths and beam. Tags play no part in a segmentation, so fewer paths will do than for an analysis.
_NARROW_SEARCH = (8, 9.0)
_LEAST_SHARE = 0.25

# A share of the odds, and the morphemes that have it.
Segmentation = tuple[float, tuple[Morpheme, ...]]


def fold_unless_huge(word: str) -> tuple[str, list[int] | None]:
    """Normalising a run of combining marks takes time in the square of its length."""
    return fold_with_offsets(word) if len(word) <= _LONGEST_FOLDED else (word, None)


class Analyser:
    def __init__(self, ranker: Ranker, symbols: Sequence[str]) -> None:
        self._ranker = ranker
        self._reader = PathReader(symbols, ranker.conventions)

    def analyse_batch(
        self, words: Sequence[str], n: int, guess: bool, why: bool = False
    ) -> list[list[Analysis]]:
        chooser = Chooser(self._ranker, PathSearch(self._ranker.speller, guess))
        return [self._analyse(chooser, word, min(n, _MAX_N), guess, why) for word in words]

    def segment_batch(self, words: Sequence[str], guess: bool) -> list[list[Segmentation]]:
        """The likely ways to divide each word, best first. Much quicker than `analyse_batch`."""
        chooser = Chooser(self._ranker, PathSearch(self._ranker.speller, guess))
        results = []
        for word in words:
            folded, offsets = fold_unless_huge(word)
            found = []
            if 0 < len(folded) <= MAX_LETTERS:
                text, capitals = encode(folded), capitals_of(word)
                found = chooser.segmentations(text, capitals, *_NARROW_SEARCH, _LEAST_SHARE)
            read = self._reader.morphemes
            results.append([(share, read(word, folded, offsets, path)) for share, path in found])
        return results

    def _analyse(
        self, chooser: Chooser, word: str, n: int, guess: bool, why: bool
    ) -> list[Analysis]:
        folded, offsets = fold_unless_huge(word)
        is_readable = 0 < len(folded) <= MAX_LETTERS
        if is_readable and (candidates := chooser.best(encode(folded), capitals_of(word), n, why)):
            return [self._reader.analysis(word, folded, offsets, each) for each in candidates]
        if guess and any(map(str.isalpha, word)):
            return [whole_root(word, self._ranker.last_resort_tags, LAST_RESORT_WEIGHT, why)]
        return []
