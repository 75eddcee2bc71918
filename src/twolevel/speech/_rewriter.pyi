import numpy as np
from numpy.typing import NDArray

class Rewriter:
    def __init__(
        self,
        rules: NDArray[np.int32],
        classes: NDArray[np.uint8],
        finals: NDArray[np.uint8],
        cells: NDArray[np.uint32],
        arcs: NDArray[np.int32],
    ) -> None: ...
    def apply(self, sounds: bytes) -> bytes | None: ...
