import numpy as np
from numpy.typing import NDArray

from twolevel.learned._proposals import Proposals, Words
from twolevel.ranking._table import Table

def vowel_key(letter: str) -> int: ...
def record(
    words: Words, truth: Proposals, weights: NDArray[np.float32], vowels: Table
) -> tuple[list[tuple[NDArray[np.uint64], NDArray[np.float64] | None]], NDArray[np.uint64]]: ...
