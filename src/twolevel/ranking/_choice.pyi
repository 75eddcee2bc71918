from twolevel.analysis.readings import RawCandidate, RawPath
from twolevel.ranking._scoring import Scorer

class Chooser(Scorer):
    def best(self, word: bytes, capitals: int, wanted: int, why: bool) -> list[RawCandidate]: ...
    def segmentations(
        self, word: bytes, capitals: int, paths: int, beam: float, least: float
    ) -> list[tuple[float, RawPath]]: ...
