"""Aligns spellings with their sounds, chunk by chunk, by expectation maximisation."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from twolevel.progress import Progress, no_progress
from twolevel.speech.symbols import STRESS_LEVELS
from twolevel.training._lattice import Lattices

Chunk = tuple[bytes, bytes]

_ROUNDS = 8
# Plain likelihood prefers few, long chunks, which generalise badly. These powers even that out.
_TWO_LETTER_POWER = 1.5
_TWO_PHONE_POWER = 1.5
_SILENT_POWER = 1.2


def align(
    entries: Sequence[tuple[bytes, bytes]], progress: Progress = no_progress
) -> list[list[Chunk]]:
    """The chunks of each (letters, sounds) entry that has at most two phones to a letter.

    A chunk is one letter with up to two phones, or two letters with one phone.
    """
    if not entries:
        return []
    letters = b"".join(spelling for spelling, _ in entries)
    sounds = b"".join(said for _, said in entries)
    # Stress plays no part in the alignment; it stays with its vowel.
    phones = [said.translate(None, STRESS_LEVELS) for _, said in entries]
    letter_starts = np.cumsum([0, *(len(spelling) for spelling, _ in entries)], dtype=np.int64)
    phone_starts = np.cumsum([0, *map(len, phones)], dtype=np.int64)
    rows, row_sizes = _number_runs(letters)
    columns, column_sizes = _number_runs(b"".join(phones))
    lattices = Lattices(rows, letter_starts, columns, phone_starts)

    powers = np.outer(
        np.array([1, 1, _TWO_LETTER_POWER])[row_sizes],
        np.array([_SILENT_POWER, 1, _TWO_PHONE_POWER])[column_sizes],
    )
    table = 0.01**powers
    for done in range(_ROUNDS):
        progress("Aligning letters with phones", done, _ROUNDS)
        counts = lattices.expected_counts(table)
        table = (counts / max(counts.sum(), 1)) ** powers

    paths = lattices.best_paths(table)
    is_phone = ~np.isin(np.frombuffer(sounds, np.uint8), list(STRESS_LEVELS))
    offsets = np.append(np.flatnonzero(is_phone), len(sounds))
    ends = np.flatnonzero(paths[:, 0]) + 1
    letter_count, phone_count, phone_end = paths[ends - 1].T
    spans = np.column_stack(
        [ends - letter_count, ends, offsets[phone_end - phone_count], offsets[phone_end]]
    )
    shared: dict[Chunk, Chunk] = {}
    chunks = [
        shared.setdefault(chunk := (letters[a:b], sounds[c:d]), chunk)
        for a, b, c, d in zip(*spans.T.tolist(), strict=True)
    ]
    bounds = np.searchsorted(ends, letter_starts, side="right").tolist()
    return [chunks[start:end] for start, end in pairwise(bounds) if start < end]


def _number_runs(text: bytes) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Numbers for the runs of 0, 1 and 2 symbols that end at each place, and their lengths."""
    symbols = np.frombuffer(text, np.uint8).astype(np.int64)
    singles, single = np.unique(symbols, return_inverse=True)
    pairs, pair = np.unique(np.roll(symbols, 1) * 256 + symbols, return_inverse=True)
    numbers = np.column_stack([np.zeros_like(single), 1 + single, 1 + len(singles) + pair])
    return numbers.astype(np.int32), np.repeat([0, 1, 2], [1, len(singles), len(pairs)])
