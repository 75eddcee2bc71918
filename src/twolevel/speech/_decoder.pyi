import numpy as np
from numpy.typing import NDArray

class Decoder:
    def __init__(
        self, packed: NDArray[np.uint32], chunks: list[tuple[bytes, bytes]], beam: int, width: int
    ) -> None: ...
    def decode(self, spelling: bytes, n: int) -> list[tuple[bytes, int]]: ...
