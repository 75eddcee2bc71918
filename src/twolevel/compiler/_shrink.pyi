from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.fst.transducer import Transducer

class Shrinker:
    def __init__(self, transducer: Transducer, step: float) -> None: ...
    def merge(self) -> None: ...
    def finish(self) -> tuple[NDArray[np.uint32], NDArray[Any], NDArray[np.float32]]: ...
