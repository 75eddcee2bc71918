"""What orders the methods' proposals, as the `learned/ranker` sections of a model."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block, Sections, json_block
from twolevel.learned._candidates import Candidates
from twolevel.learned._choice import Chooser
from twolevel.learned._proposals import Proposals, Words
from twolevel.ranking._table import Table

# In the order of _candidates.pxd.
MEASURES = ("memory", "fst", "patterns", "lexicon", "bigram", "spelling", "changes", "shortness")
NO_FILTER = (1e5, 1e5)


@dataclass(frozen=True)
class Ranker:
    """A score is the measures, each times its scale, plus the weights of the features."""

    costs: NDArray[np.uint32]
    counts: NDArray[np.uint32]
    scales: Sequence[float] = (0.0,) * len(MEASURES)
    weights: NDArray[np.int16] = field(default_factory=lambda: np.zeros(0, np.int16))
    # The most that the short-morpheme filter lets pass: in all, and for each morpheme.
    shortness: Sequence[float] = NO_FILTER
    # How often the right analysis is among the candidates at all.
    coverage: float = 1.0

    @cached_property
    def _tables(self) -> tuple[Table, Table]:
        return Table([self.costs]), Table([self.counts])

    def chooser(
        self, words: Words, capitals: bytes, proposals: Sequence[Proposals | None]
    ) -> Chooser:
        memory, fst, patterns = proposals
        candidates = Candidates(*self._tables, words, memory, fst, patterns)
        return Chooser(candidates, capitals, self.scales, self.weights, self.shortness)

    def to_blocks(self) -> dict[str, Block]:
        return {
            "settings": json_block([self.scales, self.shortness, self.coverage]),
            "costs": self.costs,
            "counts": self.counts,
            "weights": self.weights,
        }

    @classmethod
    def from_sections(cls, sections: Sections) -> "Ranker":
        costs, counts = sections.array("costs", "<u4"), sections.array("counts", "<u4")
        weights = sections.array("weights", "<i2")
        try:
            scales, shortness, coverage = sections.json("settings")
            Table([costs, counts])
            if (
                all(abs(number) < 1e6 for number in [*scales, *shortness])
                and (len(scales), len(shortness)) == (len(MEASURES), len(NO_FILTER))
                and 0 <= coverage <= 1
                and len(weights).bit_count() <= 1
            ):
                return cls(costs, counts, scales, weights, shortness, coverage)
        except (TypeError, ValueError, OverflowError):
            pass
        raise sections.damaged("its ranker is malformed")
