import numpy as np
from numpy.typing import NDArray

from twolevel.learned._proposals import Proposals, Words

def record(
    words: Words, truth: Proposals, weights: NDArray[np.float32]
) -> tuple[list[tuple[NDArray[np.uint64], NDArray[np.float64] | None]], NDArray[np.uint64]]: ...
