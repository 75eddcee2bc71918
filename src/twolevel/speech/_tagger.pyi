from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

FLOOR: float

class Labels:
    sounds: tuple[bytes, ...]
    def __init__(self, sounds: Iterable[bytes], phones: bytes) -> None: ...

class Tables:
    def __init__(
        self,
        labels: Labels,
        rows: NDArray[np.float32],
        starts: NDArray[np.int64],
        lengths: NDArray[np.int64],
    ) -> None: ...
    def cost(self, word: int, sounds: bytes) -> float: ...
    def costs(self, words: Iterable[int], candidates: Sequence[bytes]) -> NDArray[np.float32]: ...
    def best(self, word: int) -> tuple[bytes, float]: ...
