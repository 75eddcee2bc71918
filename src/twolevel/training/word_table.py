"""The ranker's table of words: how frequent each one is, and what it is known to be made of."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from twolevel.analysis.folding import fold
from twolevel.buckets import RESERVED_BUCKET, bucket
from twolevel.ranking._table import Table, structure_of, word_key
from twolevel.ranking.tables import FREQUENCY_SHIFT, IS_COMMON, IS_HEADWORD, IS_RESERVED, STRUCTURE
from twolevel.training.hash_tables import value_layer

# A gold file's opinion of a word this frequent does not outweigh the dictionary's.
_EVERYDAY = 8 << FREQUENCY_SHIFT
_FREQUENCY = 0xF << FREQUENCY_SHIFT


@dataclass
class Dictionary:
    """What is known of words, apart from the gold file.

    `structures` gives a word's morphemes, or only its outer affix and its base; no parts say that
    the dictionary gives none. `common_words` are the headwords that are known not to be names.
    `known_only_from` gives, for a word, a root that would not be listed without that word.
    """

    counts: Mapping[str, float] = field(default_factory=dict)
    headwords: Iterable[str] = ()
    common_words: Iterable[str] = ()
    structures: Mapping[str, Sequence[str]] = field(default_factory=dict)
    known_only_from: Mapping[str, str] = field(default_factory=dict)


class WordTable:
    """A new layer over the table that a model already has."""

    def __init__(self, dictionary: Dictionary, below: Table) -> None:
        self._below = below
        self._entries: dict[int, int] = {}
        counts: dict[str, float] = {}
        for word, count in dictionary.counts.items():
            counts[fold(word)] = counts.get(fold(word), 0) + count
        total = sum(counts.values())
        for word, count in counts.items():
            zipf = math.log10(count / total) + 9 if count else 0
            self._set(word, _FREQUENCY, min(15, max(1, round(2 * zipf))) << FREQUENCY_SHIFT)
        for word in dictionary.headwords:
            self._set(word, IS_HEADWORD, IS_HEADWORD)
        for word in dictionary.common_words:
            self._set(word, IS_COMMON, IS_COMMON)
        for word, parts in dictionary.structures.items():
            self._set(word, STRUCTURE, structure_of([fold(part) for part in parts]))

    def _set(self, word: str, field: int, value: int) -> None:
        key = word_key(fold(word))
        if bucket(word) == RESERVED_BUCKET:
            value |= IS_RESERVED
        self._entries[key] = self._entry(key) & ~field | value

    def _entry(self, key: int) -> int:
        if key in self._entries:
            return self._entries[key]
        return max(0, self._below.value(key))

    def layer(self, gold_structures: Iterable[tuple[int, int]] = ()) -> NDArray[np.uint32]:
        """With the structures that gold words show, each under its word's key."""
        entries = dict(self._entries)
        for key, structure in gold_structures:
            entry = self._entry(key)
            is_settled = entry & STRUCTURE and entry & _FREQUENCY >= _EVERYDAY
            if not is_settled and not entry & IS_RESERVED:
                entries[key] = entry & ~STRUCTURE | structure
        keys = np.fromiter(entries, np.uint64, len(entries))
        return value_layer(keys, np.fromiter(entries.values(), np.uint16, len(entries)))
