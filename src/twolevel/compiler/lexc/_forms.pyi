import numpy as np
from numpy.typing import NDArray

class Splitter:
    def __init__(self, codes: dict[str, int]) -> None:
        """`codes` gives each multicharacter symbol the number that stands for it."""

    def split(self, text: NDArray[np.uint32]) -> NDArray[np.uint32]:
        """Unescape and split code points. Other characters keep their code; a bare `0` gives 0."""
