import numpy as np
from numpy.typing import NDArray

from twolevel.learned._proposals import Proposals, Words

class Matcher:
    def __init__(
        self,
        shared: NDArray[np.uint8],
        added: NDArray[np.uint8],
        gaps: NDArray[np.uint8],
        votes: NDArray[np.uint8],
        letters: str,
    ) -> None: ...
    def cut(self, words: Words) -> Proposals: ...
