import numpy as np
from numpy.typing import NDArray

def grow(
    text: NDArray[np.uint16],
    labels: NDArray[np.uint32],
    weights: NDArray[np.float32],
    focuses: NDArray[np.intp],
    offsets: NDArray[np.int8],
    smoothing: float,
    least_gain: float,
) -> tuple[NDArray[np.uint16], NDArray[np.uint32], NDArray[np.uint32], NDArray[np.uint32]]: ...
