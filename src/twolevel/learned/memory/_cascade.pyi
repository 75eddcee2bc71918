from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from twolevel.learned._proposals import Proposals, Words
from twolevel.learned.memory._classifier import Classifier
from twolevel.learned.memory.tables import Alternation

class Cascade:
    def __init__(
        self,
        alphabet: NDArray[np.uint32],
        alternations: Sequence[Alternation],
        spelling: Classifier,
        boundaries: Classifier,
    ) -> None: ...
    def propose(self, words: Words, n: int) -> Proposals: ...
