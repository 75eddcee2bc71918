from twolevel.fst._machine import Machine

class Lattice:
    def __init__(self, machine: Machine) -> None: ...
