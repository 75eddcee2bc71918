import numpy as np
from numpy.typing import NDArray

from twolevel.training.fitting import FeatureLists

class Descent:
    def __init__(
        self,
        lists: FeatureLists,
        weights: NDArray[np.float32],
        steps: NDArray[np.float32],
        decay: float,
    ) -> None: ...
    def learn(self, order: NDArray[np.int64]) -> None: ...
    def scores(self, number: int) -> list[float]: ...
