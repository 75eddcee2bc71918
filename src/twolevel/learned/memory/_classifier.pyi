from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from twolevel.learned.memory.tables import Tree

class Classifier:
    def __init__(self, trees: Sequence[Tree]) -> None: ...
    def costs(self, text: NDArray[np.uint16], focus: int) -> dict[int, float]: ...
