"""What training has learned, as the `ranker` sections of a model."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block, Sections, json_block
from twolevel.ranking._table import Table
from twolevel.ranking.parts import MEASURED_PARTS

Layers = Sequence[NDArray[np.uint32]]

# The same numbers as in _table.pxd.
SCALE = 512
STRUCTURE = 0x1FF
FREQUENCY_SHIFT = 9
IS_RESERVED = 0x2000
IS_COMMON = 0x4000
IS_HEADWORD = 0x8000

_TABLES = ("words", "odds", "weights")


@dataclass(frozen=True)
class RankerTables:
    """With no training, the transducer's weight is the whole score."""

    word_layers: Layers = ()
    odds_layers: Layers = ()
    weight_layers: Layers = ()
    scales: Sequence[float] = field(default=(1.0, 0.0, 0.0, 0.0, 0.0))
    # How often an answer is right, at evenly spaced shares of the candidates' probability.
    calibration: Sequence[float] = (0.0, 1.0)

    @property
    def is_trained(self) -> bool:
        return bool(self.weight_layers)

    @cached_property
    def words(self) -> Table:
        return Table(self.word_layers)

    @cached_property
    def odds(self) -> Table:
        return Table(self.odds_layers)

    @cached_property
    def weights(self) -> Table:
        return Table(self.weight_layers)

    def to_blocks(self) -> dict[str, Block]:
        blocks: dict[str, Block] = {"settings": json_block([self.scales, self.calibration])}
        tables = self.word_layers, self.odds_layers, self.weight_layers
        for name, layers in zip(_TABLES, tables, strict=True):
            blocks |= {f"{name}/{number:03}": layer for number, layer in enumerate(layers)}
        return blocks

    @classmethod
    def from_sections(cls, sections: Sections) -> "RankerTables":
        if not sections:
            return cls()
        layers = [
            [sections.array(f"{name}/{layer}", "<u4") for layer in sorted(sections.under(name))]
            for name in _TABLES
        ]
        try:
            scales, calibration = sections.json("settings")
            for table in layers:
                Table(table)
            in_range = all(abs(number) < 1e6 for number in [*scales, *calibration])
            if in_range and len(scales) == len(MEASURED_PARTS) and len(calibration) > 1:
                return cls(layers[0], layers[1], layers[2], scales, calibration)
        except (TypeError, ValueError, OverflowError):
            pass
        raise sections.damaged("its ranker is malformed")
