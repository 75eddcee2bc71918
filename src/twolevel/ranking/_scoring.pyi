from twolevel.analysis._paths import PathSearch
from twolevel.ranking._odds import Odds
from twolevel.ranking.ranker import Ranker

class Scorer:
    odds: Odds
    def __init__(self, ranker: Ranker, search: PathSearch) -> None: ...
