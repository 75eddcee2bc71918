"""Lookup in a transducer, with HFST's way of splitting input, its flags and its wildcards."""

from collections.abc import Iterable, Iterator

from twolevel.cutlist import CutList
from twolevel.fst._batch import find_all, write_tsv
from twolevel.fst._machine import Machine
from twolevel.fst._search import Search
from twolevel.fst.alphabet import Alphabet, encode
from twolevel.fst.transducer import Transducer

# More than any search can list, and small enough for the kernel's integers.
_MAX_N = 1 << 30


class Lookup:
    """Reads a transducer's lower side and gives its upper side. Threads may share one.

    Each distinct output comes once, with its least weight to six decimals. The cheapest is first;
    ties go to the output with fewer UTF-8 bytes, then to code point order. `n` keeps the first so
    many, and 0 keeps all. With `guess` false, no path through a `**` root is taken.
    """

    def __init__(self, transducer: Transducer) -> None:
        self._machine = Machine(transducer, Alphabet(transducer.symbols))

    def lookup_batch(
        self, items: Iterable[str], n: int = 0, guess: bool = True
    ) -> list[list[tuple[str, float]]]:
        """The outputs and weights of each item, in a `CutList` if the search hit a cap."""
        results, cut = find_all(self._search(n, guess), [encode(item) for item in items])
        for index in cut:
            results[index] = CutList(results[index])
        return results

    def lookup_tsv(
        self, lines: str, n: int = 0, guess: bool = True
    ) -> Iterator[tuple[bytes, str | None]]:
        """The results for one item a line, as pieces of `item TAB output TAB weight` lines.

        A piece whose last item was cut comes with that item, and the others with None.
        """
        search = self._search(n, guess)
        encoded = encode(lines)
        start = 0
        while start < len(encoded):
            piece, start, cut = write_tsv(search, encoded, start)
            yield piece, None if cut is None else cut.decode(errors="replace")

    def _search(self, n: int, guess: bool) -> Search:
        return Search(self._machine, min(n, _MAX_N), guess)
