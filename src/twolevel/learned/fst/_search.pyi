from collections.abc import Sequence

from twolevel.analysis._paths import Speller
from twolevel.learned._proposals import Proposals, Words

class CutSearch:
    def __init__(
        self, speller: Speller, guess: bool, boundaries: Sequence[int], limits: tuple[float, int]
    ) -> None: ...
    def propose(self, words: Words, wanted: int) -> Proposals: ...
