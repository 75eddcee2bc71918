"""A bidirectional LSTM that gives each letter of a word a distribution over zero to two phones.

    network    the names of the letters and labels, a direction's width, and the number of layers
    symbols    the names of the pack's symbols; only in a pack
    embedding  (letter, feature), in float16 like the rest
    layerN     (direction, inputs + state + bias, gate); the gates are input, forget, cell, output
    output     (both states + bias, label)

Weights and states are rounded to multiples of a power of two, so that float32 holds their products
and sums exactly. No result then depends on the order in which BLAS adds, or so on the batch.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from twolevel.errors import ModelError
from twolevel.files.sections import Block, Sections, json_block
from twolevel.speech._tagger import Labels, Tables
from twolevel.speech.symbols import FIXED_SYMBOLS

Floats = NDArray[np.float32]

_WEIGHT_STEPS = 512
# Adding this and taking it away again rounds a state to a multiple of 1/128.
_ROUNDER = np.float32(1.5 * 2**16)
_HALF = np.float32(0.5)
# More at once would fall out of the processor's cache.
_LETTERS_AT_ONCE = 2048


def tagger_blocks(trained: Sections, symbols: Sequence[str]) -> dict[str, Block]:
    """The sections of a trained tagger, for a pack that has these symbols."""
    blocks: dict[str, Block] = {**trained, "symbols": json_block(list(symbols))}
    Tagger(Sections(blocks, trained.origin))
    return blocks


class Tagger:
    """Words are spellings in the pack's symbols. Any but the tagger's letters are skipped."""

    def __init__(self, sections: Sections) -> None:
        try:
            network = sections.json("network")
            letters, self._labels = _read_names(sections)
            self._layers, self._output = _read_weights(
                sections,
                len(letters),
                len(self._labels.sounds),
                network["width"],
                network["layers"],
            )
            self._numbers = bytes.maketrans(letters, bytes(range(len(letters))))
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise sections.damaged("its tagger is inconsistent") from error
        self.labels = self._labels.sounds
        self._letter_count = len(letters)
        self._skipped = bytes(range(256)).translate(None, letters)
        self._known = bytes(range(len(FIXED_SYMBOLS))) + letters

    def knows(self, word: bytes) -> bool:
        """Whether nothing but marks would be skipped."""
        return not word.translate(None, self._known)

    def tables(self, words: Sequence[bytes]) -> Tables:
        return Tables(self._labels, *self._costs(words))

    def log_probabilities(self, words: Sequence[bytes]) -> list[Floats]:
        """For each word, an array of (letter, label)."""
        rows, starts, lengths = self._costs(words)
        return [-rows[start:end] for start, end in zip(starts, starts + lengths, strict=True)]

    def _costs(self, words: Sequence[bytes]) -> tuple[Floats, NDArray[np.int64], NDArray[np.int64]]:
        """The rows of all letters, with the shortest words first; each word's start and length."""
        spellings = [word.translate(self._numbers, self._skipped) for word in words]
        lengths = np.array(list(map(len, spellings)), np.int64)
        order = np.argsort(lengths, kind="stable")
        starts = np.empty_like(lengths)
        starts[order] = np.cumsum(lengths[order]) - lengths[order]
        letters = np.frombuffer(b"".join([spellings[at] for at in order.tolist()]), np.uint8)
        rows = np.empty((len(letters), len(self.labels)), np.float32)
        start = 0
        for length, count in enumerate(np.bincount(lengths).tolist()):
            last = start + length * count
            while start < last:
                end = min(last, start + length * max(1, _LETTERS_AT_ONCE // length))
                self._run(letters[start:end].reshape(-1, length), rows[start:end])
                start = end
        return rows, starts, lengths

    def _run(self, letters: NDArray[np.uint8], rows: Floats) -> None:
        values = (letters.T[:, None] == np.arange(self._letter_count)[:, None]).astype(np.float32)
        for weights in self._layers:
            values = _run_layer(weights, values)
        by_place = rows.reshape(*letters.shape, -1).transpose(1, 0, 2)
        np.matmul(values.transpose(0, 2, 1), self._output[:-1], out=by_place)
        rows += self._output[-1]
        rows -= rows.max(axis=1, keepdims=True)
        np.subtract(np.log(np.exp(rows).sum(axis=1, keepdims=True)), rows, out=rows)


def _run_layer(weights: Floats, inputs: Floats) -> Floats:
    """Both directions at once. Inputs and outputs are (place, feature, word)."""
    length, size, words = inputs.shape
    width = weights.shape[1] // 4
    steps = np.empty((length + 1, 2, size + width + 1, words), np.float32)
    steps[:-1, 0, :size] = inputs
    steps[:-1, 1, :size] = inputs[::-1]
    steps[:, :, size] = 1
    states = steps[:, :, size + 1 :]
    cell = np.zeros((2, width, words), np.float32)
    gates = np.empty((2, 4 * width, words), np.float32)
    sigmoids = gates[:, : 3 * width]
    admit, keep, emit, new = (gates[:, at * width : (at + 1) * width] for at in range(4))
    for place in range(length):
        used = None if place else size + 1  # The first letter has no state before it.
        np.matmul(weights[:, :, :used], steps[place, :, :used], out=gates)
        np.tanh(gates, out=gates)
        sigmoids *= _HALF
        sigmoids += _HALF
        cell *= keep
        new *= admit
        cell += new
        np.tanh(cell, out=new)
        new *= emit
        new += _ROUNDER
        np.subtract(new, _ROUNDER, out=states[place + 1])
    return np.concatenate([states[1:, 0], states[:0:-1, 1]], axis=1)


def _read_names(sections: Sections) -> tuple[bytes, Labels]:
    network = sections.json("network")
    numbers = {name: number for number, name in enumerate(sections.json("symbols"))}
    for names in (network["letters"], *network["labels"]):
        for name in names:
            if name not in numbers:
                raise ModelError(
                    f"the tagger in {sections.origin} uses {name!r}, which is no letter or phone "
                    "of the language: train it again"
                )
    letters = bytes(numbers[name] for name in network["letters"])
    labels = [bytes(numbers[name] for name in label) for label in network["labels"]]
    # A phone that no label has must still count against a candidate. Marks are named <…>.
    phones = bytes(
        number
        for name, number in numbers.items()
        if number >= len(FIXED_SYMBOLS) and not (name[:1] == "<" and name[-1:] == ">")
    )
    return letters, Labels(labels, phones)


def _read_weights(
    sections: Sections, letters: int, labels: int, width: int, depth: int
) -> tuple[list[Floats], Floats]:
    """Layers as (direction, gate, inputs + bias + state), and the output matrix."""

    def read(name: str, *shape: int) -> NDArray[np.float64]:
        values = sections.array(name, np.float16).astype(np.float64).reshape(shape)
        if not values.size or not np.isfinite(values).all():
            raise ValueError(f"{name} has no usable weights")
        return values

    if width < 1 or depth < 1:
        raise ValueError("the network is empty")
    embedding = read("embedding", letters, -1)
    features = embedding.shape[1]
    layers = []
    for number in range(depth):
        weights = read(
            f"layer{number}", 2, (2 * width if number else features) + width + 1, 4 * width
        )
        if not number:
            # The embedding is folded in, which leaves a row for each letter.
            weights = np.hstack([embedding @ weights[:, :features], weights[:, features:]])
        inputs, state, bias = np.split(weights, [-1 - width, -1], axis=1)
        admit, keep, new, emit = np.split(np.hstack([inputs, bias, state]).swapaxes(1, 2), 4, 1)
        # Halved, since sigmoid(x) is (1 + tanh(x / 2)) / 2.
        layers.append(_rounded(np.hstack([admit / 2, keep / 2, emit / 2, new])))
    return layers, _rounded(read("output", 2 * width + 1, labels))


def _rounded(weights: NDArray[np.float64]) -> Floats:
    return np.ascontiguousarray(np.rint(weights * _WEIGHT_STEPS) / _WEIGHT_STEPS, np.float32)
