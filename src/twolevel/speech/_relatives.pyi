import numpy as np
from numpy.typing import NDArray

class Relatives:
    def __init__(
        self,
        words: NDArray[np.uint16],
        by_ending: NDArray[np.uint32],
        chunks: list[tuple[bytes, bytes]],
    ) -> None: ...
