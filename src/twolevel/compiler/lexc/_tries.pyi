from typing import Any

import numpy as np
from numpy.typing import NDArray

class Tries:
    """Tries that share their common endings. New states are numbered from `first_state`."""

    def __init__(self, first_state: int) -> None: ...
    @property
    def next_state(self) -> int: ...
    def add(
        self,
        symbols: NDArray[np.uint16],
        bounds: NDArray[np.int64],
        exits: NDArray[np.uint32],
        weights: NDArray[np.float32],
    ) -> tuple[int, float]:
        """Add a trie of one or more entries; return its start and the weight of entering it.

        The sides of entry `n` begin in `symbols` at `bounds[2 * n]` and `bounds[2 * n + 1]`, and
        end one before the next bound. The entry ends in an epsilon arc to the state `exits[n]`.
        """

    def to_arrays(self) -> tuple[NDArray[np.uint32], NDArray[Any]]:
        """The state that each arc leaves, and the arcs."""
