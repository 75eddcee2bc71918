"""The symbols of plain entries, found for a whole lexicon at once."""

import sys
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from twolevel.compiler.lexc._forms import Splitter
from twolevel.compiler.lexc.syntax import Entry
from twolevel.compiler.regex.syntax import EPSILON_NAMES

# A symbol's code is its code point, or a number past Unicode if it has several characters.
_FIRST_MULTICHAR = sys.maxunicode + 1
_SEPARATOR = "\n"
_ENTRIES_PER_BATCH = 1 << 16


class Forms:
    """Splits entries into codes, and keeps track of the symbols that it has met."""

    def __init__(self, declared: Iterable[str]) -> None:
        self._multichars = [symbol for symbol in declared if len(symbol) > 1]
        codes = {symbol: code for code, symbol in enumerate(self._multichars, _FIRST_MULTICHAR)}
        self._splitter = Splitter(codes | dict.fromkeys(EPSILON_NAMES, 0))
        self._seen = np.zeros(_FIRST_MULTICHAR + len(self._multichars), np.bool_)

    def split(self, entries: Sequence[Entry]) -> NDArray[np.uint32]:
        """The codes of each entry's upper and lower side, each followed by a separator."""
        batches = []
        for start in range(0, len(entries), _ENTRIES_PER_BATCH):
            text = "".join(
                f"{entry.upper}\n{entry.upper if entry.lower is None else entry.lower}\n"
                for entry in entries[start : start + _ENTRIES_PER_BATCH]
            )
            points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
            batches.append(self._splitter.split(points.astype(np.uint32, copy=False)))
            self._seen[batches[-1]] = True
        return np.concatenate(batches)

    def symbol(self, code: int) -> str:
        if code >= _FIRST_MULTICHAR:
            return self._multichars[code - _FIRST_MULTICHAR]
        return chr(code) if code else ""

    def symbols(self) -> dict[str, int]:
        """The symbols met so far, with their codes."""
        return {
            self.symbol(code): code
            for code in np.flatnonzero(self._seen).tolist()
            if code not in (0, ord(_SEPARATOR))
        }

    def numbering(self, numbers: dict[str, int]) -> NDArray[np.uint16]:
        """A table from codes to the given numbers of symbols."""
        table = np.zeros(len(self._seen), np.uint16)
        for symbol, code in self.symbols().items():
            table[code] = numbers[symbol]
        return table


def side_bounds(codes: NDArray[np.uint32]) -> NDArray[np.int64]:
    """Where each side begins in the result of `Forms.split`, and where the last one ends."""
    return np.concatenate([[0], np.flatnonzero(codes == ord(_SEPARATOR)) + 1]).astype(np.int64)
