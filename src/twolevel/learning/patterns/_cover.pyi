from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class Cover:
    def __init__(
        self,
        order: NDArray[np.int32],
        shared: NDArray[np.uint8],
        room: NDArray[np.uint8],
        gains: NDArray[np.int32],
        costs: Sequence[int],
    ) -> None: ...
    def choose(self, covered: NDArray[np.uint8]) -> list[tuple[int, int, int]]: ...
