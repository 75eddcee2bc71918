"""A weighted transducer as flat arrays: what the compiler makes and the kernels read."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block, Sections, json_block

EPSILON, UNKNOWN, IDENTITY = range(3)
RESERVED_SYMBOLS = ("", "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@")
MAX_SYMBOLS = 0xFFFF

# The same layout as `Arc` in arcs.pxd.
ARC = np.dtype([("upper", "<u2"), ("lower", "<u2"), ("target", "<u4"), ("weight", "<f4")])


@dataclass(frozen=True, eq=False)
class Transducer:
    """State 0 is the start, and weights are tropical. The upper side is the analysis.

    State `s` owns `arcs[first_arc[s]:first_arc[s + 1]]`, sorted by lower symbol. Its entry in
    `final_weights` is infinite unless it is final. `symbols` begins with `RESERVED_SYMBOLS`;
    UNKNOWN and IDENTITY match only what is not in `symbols`, as in HFST.
    """

    symbols: tuple[str, ...]
    first_arc: NDArray[np.uint32]
    arcs: NDArray[Any]
    final_weights: NDArray[np.float32]

    @classmethod
    def from_arcs(
        cls,
        symbols: tuple[str, ...],
        sources: NDArray[np.integer[Any]],
        arcs: NDArray[Any],
        final_weights: NDArray[np.float32],
    ) -> "Transducer":
        """Build one from arcs in any order; `sources` holds the state that each one leaves."""
        order = np.argsort(sources.astype(np.int64) << 16 | arcs["lower"], kind="stable")
        first_arc = np.zeros(len(final_weights) + 1, np.uint32)
        first_arc[1:] = np.cumsum(np.bincount(sources, minlength=len(final_weights)))
        return cls(symbols, first_arc, arcs[order], final_weights)

    @property
    def state_count(self) -> int:
        return len(self.final_weights)

    def sources(self) -> NDArray[np.uint32]:
        """The state that each arc leaves."""
        return np.repeat(np.arange(self.state_count, dtype=np.uint32), np.diff(self.first_arc))

    def inverted(self) -> "Transducer":
        arcs = self.arcs.copy()
        arcs["upper"], arcs["lower"] = self.arcs["lower"], self.arcs["upper"]
        return self.from_arcs(self.symbols, self.sources(), arcs, self.final_weights)

    def to_blocks(self) -> dict[str, Block]:
        return {
            "symbols": json_block(self.symbols),
            "first_arc": self.first_arc,
            "arcs": self.arcs,
            "final_weights": self.final_weights,
        }

    @classmethod
    def from_sections(cls, sections: Sections) -> "Transducer":
        """Read one, checking every number that a kernel will follow."""
        symbols = sections.json("symbols")
        if not (
            isinstance(symbols, list)
            and tuple(symbols[: len(RESERVED_SYMBOLS)]) == RESERVED_SYMBOLS
            and len(symbols) <= MAX_SYMBOLS
            and all(isinstance(symbol, str) and symbol for symbol in symbols[1:])
        ):
            raise sections.damaged("its symbol table is malformed")
        first_arc = sections.array("first_arc", "<u4")
        arcs = sections.array("arcs", ARC)
        final_weights = sections.array("final_weights", "<f4")
        if not (
            len(first_arc) == len(final_weights) + 1 > 1
            and first_arc[0] == 0
            and first_arc[-1] == len(arcs)
            and np.all(first_arc[:-1] <= first_arc[1:])
            and np.all(final_weights > -np.inf)
        ):
            raise sections.damaged("its state table is malformed")
        if len(arcs) and not (
            arcs["target"].max() < len(final_weights)
            and max(arcs["upper"].max(), arcs["lower"].max()) < len(symbols)
            and np.all(np.isfinite(arcs["weight"]))
        ):
            raise sections.damaged("an arc points outside the transducer")
        return cls(tuple(symbols), first_arc, arcs, final_weights)
