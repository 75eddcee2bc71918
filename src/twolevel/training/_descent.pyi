from typing import Protocol

import numpy as np
from numpy.typing import NDArray

class _Lists(Protocol):
    @property
    def features(self) -> NDArray[np.uint32]: ...
    @property
    def measures(self) -> NDArray[np.float32]: ...

class Descent:
    def __init__(
        self,
        lists: _Lists,
        weights: NDArray[np.float32],
        steps: NDArray[np.float32],
        decay: float,
    ) -> None: ...
    def learn(self, order: NDArray[np.int64]) -> None: ...
    def scores(self, number: int) -> list[float]: ...
