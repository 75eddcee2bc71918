"""What the readers share: checked access to bytes, and a checked way to make a transducer."""

import struct
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from twolevel.errors import InputError
from twolevel.fst.transducer import ARC, MAX_SYMBOLS, RESERVED_SYMBOLS, Transducer

EPSILON_NAME = "@_EPSILON_SYMBOL_@"


class Unreadable(InputError):
    """What is wrong with a file, before its name is added."""


class Cursor:
    """Reads forward through bytes, and never past their end."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.offset = 0

    @property
    def remaining(self) -> int:
        return len(self.content) - self.offset

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= self.remaining:
            raise Unreadable(f"it is cut short, or damaged near byte {self.offset}")
        self.offset += size
        return memoryview(self.content)[self.offset - size : self.offset]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def array(self, dtype: DTypeLike, count: int) -> NDArray[Any]:
        return np.frombuffer(self.take(count * np.dtype(dtype).itemsize), dtype)

    def until(self, end: bytes) -> memoryview:
        """What comes before the next `end`, which is passed over."""
        piece = self.take(self.content.find(end, self.offset) - self.offset)
        self.offset += len(end)
        return piece


def decode(name: bytes | memoryview) -> str:
    try:
        return str(name, "utf-8")
    except UnicodeDecodeError:
        raise Unreadable(f"the name {bytes(name[:40])!r} in it is not UTF-8") from None


class Side(NamedTuple):
    """Each arc's label on one side, and the symbols that labels stand for. Epsilon is empty."""

    labels: NDArray[Any]
    names: Mapping[int, str]


def assemble(
    sources: NDArray[Any],
    targets: NDArray[Any],
    read: Side,
    written: Side,
    weights: NDArray[Any],
    final_weights: NDArray[Any],
    start: int = 0,
) -> Transducer:
    count = len(final_weights)
    for states in (sources, targets, np.array([start])):
        if len(states) and not 0 <= states.min() <= states.max() < count:
            raise Unreadable("it refers to a state that it does not have")
    if not (np.all(weights > -np.inf) and np.all(final_weights > -np.inf)):
        raise Unreadable("it has a weight that is not a number")
    symbols = tuple(
        dict.fromkeys([*RESERVED_SYMBOLS, *read.names.values(), *written.names.values()])
    )
    if len(symbols) > MAX_SYMBOLS:
        raise Unreadable(f"it has {len(symbols):,} symbols, and the limit is {MAX_SYMBOLS:,}")
    numbers = {symbol: number for number, symbol in enumerate(symbols)}
    swapped = np.arange(count)
    swapped[[0, start]] = start, 0
    arcs = np.empty(len(sources), ARC)
    arcs["lower"], arcs["upper"] = _renumbered(read, numbers), _renumbered(written, numbers)
    arcs["target"], arcs["weight"] = swapped[targets], weights
    passable = np.isfinite(arcs["weight"])
    return Transducer.from_arcs(
        symbols,
        swapped[sources][passable],
        arcs[passable],
        final_weights[swapped].astype(np.float32),
    )


def _renumbered(side: Side, numbers: Mapping[str, int]) -> NDArray[np.uint16]:
    labels, places = np.unique(side.labels, return_inverse=True)
    try:
        return np.array([numbers[side.names[n]] for n in labels.tolist()], np.uint16)[places]
    except KeyError as error:
        raise Unreadable(f"label {error} is not in its symbol table") from None
