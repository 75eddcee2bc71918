from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.learned._candidates import Candidates
from twolevel.learned._proposals import Proposals

class Chooser:
    def __init__(
        self,
        candidates: Candidates,
        capitals: bytes,
        scales: Sequence[float],
        weights: NDArray[np.int16],
        shortness: Sequence[float],
    ) -> None: ...
    def best(
        self, n: int, guess: bool, why: bool
    ) -> list[list[tuple[float, float, list[tuple[str, int, int, bool]], list[float] | None]]]: ...
    def lists(self, truth: Proposals) -> tuple[NDArray[Any], ...]: ...
