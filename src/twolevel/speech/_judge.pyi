from twolevel.speech._tagger import Tables
from twolevel.speech.judge import Judge
from twolevel.speech.offers import Traits

MEASURES: int
NAMED_MEASURES: dict[str, int]

class Trial:
    candidates: list[bytes]
    is_clear: bool
    def consult(self, tables: Tables, word: int) -> None: ...
    def measured(self) -> bytes: ...

class Bench:
    def __init__(self, judge: Judge, keeps_clues: bool = False) -> None: ...
    def gather(
        self, spelling: bytes, offers: list[tuple[bytes, Traits]], seams: list[tuple[int, float]]
    ) -> Trial: ...
    def rank(self, trial: Trial) -> list[tuple[float, int]]: ...
    def clues_found(self) -> tuple[bytes, bytes]: ...
