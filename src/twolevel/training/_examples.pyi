from collections.abc import Container, Sequence
from typing import Any

from numpy.typing import NDArray

from twolevel.analysis._paths import PathSearch
from twolevel.ranking._scoring import Scorer
from twolevel.ranking.ranker import Ranker

class Examples:
    def __len__(self) -> int: ...
    def take_arrays(self) -> tuple[NDArray[Any], ...]: ...

class Observer(Scorer):
    def __init__(self, ranker: Ranker, search: PathSearch, lexicalised: bool = True) -> None: ...
    def read(
        self,
        word: bytes,
        capitals: int,
        morphemes: Sequence[str],
        hidden: bool = False,
        forgotten: tuple[str, int, int] | None = None,
    ) -> bool: ...
    def candidate_count(self) -> int: ...
    def structures(self) -> list[tuple[int, int]]: ...
    def count(self, times: float) -> None: ...
    def add_to(self, examples: Examples, categories: Container[str]) -> None: ...
