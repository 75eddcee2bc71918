from collections.abc import Sequence

from twolevel.ranking.word_grammar import Rule

class Grammar:
    def __init__(
        self,
        classes: Sequence[str],
        rules: Sequence[Rule],
        marks: Sequence[tuple[int, int, int, str, bool]],
    ) -> None: ...
