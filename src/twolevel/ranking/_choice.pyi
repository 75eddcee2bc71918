from twolevel.analysis.readings import RawCandidate
from twolevel.ranking._scoring import Scorer

class Chooser(Scorer):
    def best(self, word: bytes, capitals: int, wanted: int, why: bool) -> list[RawCandidate]: ...
