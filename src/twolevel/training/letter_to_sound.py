"""Trains the joint n-gram over chunks, in the layout that speech/letter_to_sound.py reads."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from twolevel.errors import InputError
from twolevel.files.sections import Block, json_block
from twolevel.speech.letter_to_sound import (
    COST_STEPS_PER_NAT,
    HAS_CHILDREN,
    LAST_CHILD,
    MAX_CHUNKS,
)
from twolevel.training.alignment import Chunk
from twolevel.training.ngrams import NGrams, estimate


def train_letter_to_sound(
    aligned: Sequence[Sequence[Chunk]], passing: bytes, order: int, size: int
) -> dict[str, Block]:
    """`passing` are the symbols that rules may have put among the letters: they are copied."""
    copies = {(bytes([symbol]),) * 2 for symbol in passing}
    chunks = sorted({(b"", b""), *copies, *(chunk for word in aligned for chunk in word)})
    if len(chunks) > MAX_CHUNKS:
        raise InputError(
            f"the dictionary pairs letters with phones in {len(chunks)} ways; "
            f"a model holds {MAX_CHUNKS}"
        )
    numbers = {chunk: number for number, chunk in enumerate(chunks)}
    sequences = [[numbers[chunk] for chunk in reversed(word)] for word in aligned]
    return {
        "chunks": json_block([(letters.hex(), sounds.hex()) for letters, sounds in chunks]),
        "grams": _pack(estimate(sequences, len(chunks), order, size)),
    }


def _pack(model: NGrams) -> NDArray[np.uint32]:
    packed = model.tokens | _costs(model.probabilities) << 16 | _costs(model.backoffs) << 24
    packed[model.parents] |= HAS_CHILDREN
    packed[np.diff(model.parents, append=-1) != 0] |= LAST_CHILD
    return packed.astype(np.uint32)


def _costs(probabilities: NDArray[np.float64]) -> NDArray[np.int64]:
    steps: NDArray[np.float64] = np.rint(-np.log(probabilities) * COST_STEPS_PER_NAT)
    return np.clip(steps, 0, 255).astype(np.int64)
