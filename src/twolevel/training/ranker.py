"""Trains a ranker from segmented words, from a plain word list, or from both."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from twolevel.analysis._paths import PathSearch
from twolevel.analysis.analyser import MAX_LETTERS
from twolevel.analysis.folding import capitals_of, fold
from twolevel.errors import InputError
from twolevel.fst.alphabet import encode
from twolevel.progress import Progress, no_progress
from twolevel.ranking._table import word_key
from twolevel.ranking.ranker import Ranker
from twolevel.ranking.tables import RankerTables
from twolevel.training._examples import Examples, Observer
from twolevel.training.counts import odds_layer
from twolevel.training.fitting import FeatureLists, fit
from twolevel.training.gold import GoldWord
from twolevel.training.word_table import Dictionary, WordTable

_Item = TypeVar("_Item")

# A word's features come from tables made without its fold, as they would for a new word.
_FOLDS = 8
_UNLABELLED_ROUNDS = (False, False, True, True)  # Whether each is lexicalised.
_GOLD_ROUNDS = (False, True)
_SHORTEST_BASE = 4  # Shorter words begin many others by chance.
_UNLABELLED_WEIGHT = 0.25  # Beside gold words.
# The share of the gold words that are also seen with their own entry known.
_REMEMBERING = 0.15
_CALIBRATING = 0.08
# With no gold words to fit them to, the parts count as the log probabilities that they are.
_UNLABELLED_SCALES = (0.5, 0.5, 0.5, 0.0, 0.5)


@dataclass
class TrainingData:
    gold: Sequence[GoldWord] = ()
    unlabelled: Sequence[str] = ()
    dictionary: Dictionary = field(default_factory=Dictionary)
    # The share of the gold words that are also seen as if their root were unknown.
    forgetting: float = 0.35


class RankerTraining:
    """Starts from what `ranker` has learned. The same data always gives the same tables."""

    def __init__(
        self, ranker: Ranker, data: TrainingData, progress: Progress = no_progress
    ) -> None:
        self._ranker = ranker
        self._data = data
        self._progress = progress
        progress("Listing words")
        self._words = WordTable(data.dictionary, ranker.tables.words)
        gold = [row for row in data.gold if 0 < len(fold(row.word)) <= MAX_LETTERS]
        self._folds = [
            [row for row in gold if word_key(fold(row.word)) % _FOLDS == number]
            for number in range(_FOLDS)
        ]
        self._structures: list[list[tuple[int, int]]] = [[] for _ in self._folds]
        # The events of each fold, then those that all folds use.
        self._events: list[bytes] = []

    def train(self, *, lexicalised: bool = True) -> RankerTables:
        tables = self.estimate(lexicalised=lexicalised)
        if self._data.gold:
            lists, calibrating = self.examples()
            return fit(lists, tables, calibrating, self._progress)
        return tables if tables.is_trained else replace(tables, scales=_UNLABELLED_SCALES)

    def estimate(self, *, lexicalised: bool = True) -> RankerTables:
        """Inside-outside, unlexicalised first. Gold words count only their right candidates."""
        old = self._ranker.tables
        listed = self._tables().word_layers
        if old.odds_layers and not self._data.unlabelled:
            # Costs cannot be added to, and a few gold words would make worse ones.
            self._count_gold(self._observer(replace(old, word_layers=listed)), "Reading gold words")
            self._events = []
            return self._tables()
        observer = self._observer(old)
        observer.odds.count_spellings(self._roots())
        spellings = observer.odds.take_events()
        tables = old if old.odds_layers else replace(old, odds_layers=[odds_layer([spellings])])
        rounds = _UNLABELLED_ROUNDS if self._data.unlabelled else _GOLD_ROUNDS
        for number, with_heads in enumerate(rounds, 1):
            observer = self._observer(
                replace(tables, word_layers=listed), with_heads and lexicalised
            )
            stage = f"Inside-outside, round {number} of {len(rounds)}"
            self._count_gold(observer, stage)
            self._events += [self._count_unlabelled(observer, stage), spellings]
            tables = replace(tables, odds_layers=self._odds(self._events))
        return self._tables()

    def examples(self) -> tuple[FeatureLists, NDArray[np.int64]]:
        """The gold words' candidates, and the numbers of the lists that are to calibrate."""
        examples = Examples()
        calibrating = []
        chance = random.Random(0)
        remembering = self._observer(self._tables())
        reached = False
        for number, rows in enumerate(self._folds):
            self._progress("Gathering features", number, _FOLDS)
            observer = self._observer(self._tables(without_fold=number))
            for row in rows:
                base = self._data.dictionary.known_only_from.get(row.word)
                found = _read(observer, row, hidden=True, forgotten=base)
                reached |= found
                is_calibrating = chance.random() < _CALIBRATING
                if is_calibrating and observer.candidate_count():
                    calibrating.append(len(examples))
                # Leaving out the words that it cannot give would teach it that splitting is rare.
                elif not found and not observer.settle_for_nearest():
                    continue
                observer.add_to(examples, row.classes)
                if is_calibrating:
                    continue
                forgets = chance.random() < self._data.forgetting and len(row.morphemes) > 1
                root = max(row.morphemes, key=len)
                if forgets and _read(observer, row, hidden=True, forgotten=root):
                    observer.add_to(examples, row.classes)
                if chance.random() < _REMEMBERING and _read(remembering, row):
                    remembering.add_to(examples, row.classes)
        if not reached:
            raise InputError("the model gives none of the gold file's segmentations")
        return FeatureLists(*examples.take_arrays()), np.array(calibrating, np.int64)

    def _tables(self, without_fold: int | None = None) -> RankerTables:
        def others(items: Iterable[_Item]) -> list[_Item]:
            return [item for number, item in enumerate(items) if number != without_fold]

        old = self._ranker.tables
        structures = [pair for pairs in others(self._structures) for pair in pairs]
        return replace(
            old,
            word_layers=[self._words.layer(structures), *old.word_layers],
            odds_layers=self._odds(others(self._events)) if self._events else old.odds_layers,
        )

    def _odds(self, events: Iterable[bytes]) -> list[NDArray[np.uint32]]:
        """Costs that gold words gave are better than a list's, which only fill their gaps."""
        old = self._ranker.tables
        return [*(old.odds_layers if old.is_trained else ()), odds_layer(events)]

    def _observer(self, tables: RankerTables, lexicalised: bool = True) -> Observer:
        search = PathSearch(self._ranker.speller, True)
        return Observer(replace(self._ranker, tables=tables), search, lexicalised)

    def _roots(self) -> list[str]:
        structures = self._data.dictionary.structures
        roots = {fold(word) for word, parts in structures.items() if len(parts) < 2}
        roots |= {fold(row.word) for row in self._data.gold if len(row.morphemes) == 1}
        if roots:
            return sorted(roots)
        # With no segmentation to go by, words that extend no other show what roots look like.
        words = set(map(fold, self._data.unlabelled))
        return sorted(
            word
            for word in words
            if len(word) <= MAX_LETTERS
            and not any(word[:end] in words for end in range(_SHORTEST_BASE, len(word)))
        )

    def _count_gold(self, observer: Observer, stage: str) -> None:
        self._events = []
        for rows, structures in zip(self._folds, self._structures, strict=True):
            self._progress(stage, len(self._events), _FOLDS)
            structures.clear()
            for row in rows:
                if _read(observer, row):
                    observer.count(1)
                    structures += observer.structures()
            self._events.append(observer.odds.take_events())

    def _count_unlabelled(self, observer: Observer, stage: str) -> bytes:
        for word in self._reported(self._data.unlabelled, stage):
            if 0 < len(fold(word)) <= MAX_LETTERS:
                _read(observer, GoldWord(word, ()))
                observer.count(_UNLABELLED_WEIGHT if self._data.gold else 1)
        return observer.odds.take_events()

    def _reported(self, items: Sequence[_Item], stage: str) -> Iterator[_Item]:
        for done, item in enumerate(items):
            if not done % 1000:
                self._progress(stage, done, len(items))
            yield item


def _read(
    observer: Observer, row: GoldWord, hidden: bool = False, forgotten: str | None = None
) -> bool:
    word = fold(row.word)
    place = None
    if forgotten:
        # The root's first letters are enough to find it, and are seldom respelt.
        start = max(0, word.find(fold(forgotten)[:3]))
        place = fold(forgotten), start, start + min(3, len(forgotten))
    morphemes = [fold(morpheme) for morpheme in row.morphemes]
    return observer.read(encode(word), capitals_of(row.word), morphemes, hidden, place)
