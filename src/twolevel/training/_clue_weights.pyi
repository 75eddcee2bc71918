import numpy as np
from numpy.typing import NDArray

def fit(
    clues: NDArray[np.uint32],
    clue_starts: NDArray[np.int64],
    word_starts: NDArray[np.int64],
    scores: NDArray[np.float32],
    right: NDArray[np.uint8],
    order: NDArray[np.int64],
    scales: NDArray[np.float32],
    weights: NDArray[np.float32],
    rate: float,
    damping: float,
) -> None: ...
