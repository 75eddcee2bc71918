from twolevel.learned._proposals import Proposals, Words
from twolevel.ranking._table import Table

class Candidates:
    def __init__(
        self,
        costs: Table,
        counts: Table,
        words: Words,
        memory: Proposals | None,
        fst: Proposals | None,
        patterns: Proposals | None,
    ) -> None: ...
