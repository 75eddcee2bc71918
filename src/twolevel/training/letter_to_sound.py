"""Trains the joint n-gram over chunks, in the layout that speech/letter_to_sound.py reads."""

import zlib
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
    sequences = [[numbers[chunk] for chunk in word] for word in aligned]
    backwards = [word[::-1] for word in sequences]
    return {
        "chunks": json_block([(letters.hex(), sounds.hex()) for letters, sounds in chunks]),
        "grams": _pack(estimate(backwards, len(chunks), order, size)),
        "forward": _pack(estimate(sequences, len(chunks), order, size // 2 + 1)),
        **_relatives(aligned, sequences),
    }


def _relatives(aligned: Sequence[Sequence[Chunk]], sequences: list[list[int]]) -> dict[str, Block]:
    """Each spelling with its first pronunciation, as speech/judge.py reads them."""
    words: dict[bytes, list[int]] = {}
    for word, numbers in zip(aligned, sequences, strict=True):
        words.setdefault(b"".join([letters for letters, _ in word]), numbers)
    spellings = sorted(words)
    text = np.array([number for word in spellings for number in (*words[word], 0)], np.uint16)
    by_ending = sorted(range(len(spellings)), key=lambda index: spellings[index][::-1])
    return {"words": zlib.compress(text.tobytes()), "by_ending": np.array(by_ending, np.uint32)}


def _pack(model: NGrams) -> NDArray[np.uint32]:
    packed = model.tokens | _costs(model.probabilities) << 16 | _costs(model.backoffs) << 24
    packed[model.parents] |= HAS_CHILDREN
    packed[np.diff(model.parents, append=-1) != 0] |= LAST_CHILD
    return packed.astype(np.uint32)


def _costs(probabilities: NDArray[np.float64]) -> NDArray[np.int64]:
    steps: NDArray[np.float64] = np.rint(-np.log(probabilities) * COST_STEPS_PER_NAT)
    return np.clip(steps, 0, 255).astype(np.int64)
