from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.fst.transducer import Transducer

BUNDLE_SIZE: int

class ParallelRules:
    def __init__(
        self,
        cells: NDArray[np.int32],
        starts: list[int],
        class_of: NDArray[np.int32],
        bundle_class_of: NDArray[np.int32],
    ) -> None: ...

class Composer:
    def __init__(
        self,
        lexicon: Transducer,
        start: int,
        rules: ParallelRules,
        pair_ranges: NDArray[np.int32],
        insertions: tuple[int, int],
        surfaces: NDArray[np.uint16],
    ) -> None: ...
    @property
    def size(self) -> int: ...
    @property
    def memory(self) -> int: ...
    @property
    def states_done(self) -> int: ...
    def advance(self, work: int) -> bool: ...
    def finish(self) -> tuple[NDArray[np.uint32], NDArray[Any], NDArray[np.float32]]: ...
