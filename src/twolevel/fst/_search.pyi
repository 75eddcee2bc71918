from twolevel.fst._machine import Machine

class Search:
    def __init__(self, machine: Machine, n: int, guess: bool) -> None: ...
