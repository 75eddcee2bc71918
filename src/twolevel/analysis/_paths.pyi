from collections.abc import Sequence

from twolevel.fst._machine import Machine

class Speller:
    def __init__(self, machine: Machine, symbols: Sequence[str], roles: Sequence[int]) -> None: ...

class PathSearch:
    def __init__(self, speller: Speller, guess: bool) -> None: ...
