import numpy as np
from numpy.typing import NDArray

class Lattices:
    def __init__(
        self,
        rows: NDArray[np.int32],
        letter_starts: NDArray[np.int64],
        columns: NDArray[np.int32],
        phone_starts: NDArray[np.int64],
    ) -> None: ...
    def expected_counts(self, table: NDArray[np.float64]) -> NDArray[np.float64]: ...
    def best_paths(self, table: NDArray[np.float64]) -> NDArray[np.int64]: ...
