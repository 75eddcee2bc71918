from collections.abc import Sequence

from twolevel.analysis.readings import RawPath
from twolevel.fst._machine import Machine

class Speller:
    def __init__(self, machine: Machine, symbols: Sequence[str], roles: Sequence[int]) -> None: ...

class PathSearch:
    def __init__(self, speller: Speller, guess: bool) -> None: ...
    def marked_paths(self, word: bytes, wanted: int, beam: float) -> list[RawPath]: ...
