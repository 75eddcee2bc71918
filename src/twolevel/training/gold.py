"""Gold files and word lists."""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolevel.errors import InputError
from twolevel.files.reading import read_text

PLAIN_BOUNDARY = "+"
_BOUNDARY_MARKS = "+#=|~^·/_<>*%$&"
_CATEGORY_BITS = re.compile("[01]{3}")
_CLASSES = re.compile(r"[A-Z]\w*(?:,[A-Z]\w*)*")
_COUNT = re.compile(r"[0-9]+(?:\.[0-9]+)?")


class GoldWord(NamedTuple):
    """`classes` holds the word classes that count as right, and is empty if none is given.

    `boundaries` has the mark of each seam. `place` is the file and line.
    """

    word: str
    morphemes: tuple[str, ...]
    classes: frozenset[str] = frozenset()
    boundaries: str = ""
    frequency: float = 1.0
    place: str = ""

    @property
    def line(self) -> int:
        return int(self.place.rpartition(":")[2])

    @property
    def segmentation(self) -> str:
        marks = self.boundaries.ljust(len(self.morphemes) - 1, PLAIN_BOUNDARY)
        return "".join(map(str.__add__, self.morphemes, [*marks, ""]))


def read_gold(path: str | os.PathLike[str]) -> list[GoldWord]:
    """Rows of a word and its morphemes. Of further columns, a count and one like `N,V` are read."""
    table = list(_rows(path))
    for place, fields in table:
        if len(fields) < 2 or not fields[0]:
            raise InputError(f"{place}: expected a word, a tab, and its morphemes")
    marks = _boundary_marks([(fields[0], fields[1]) for _, fields in table])
    count_column = _count_column([fields for _, fields in table])
    rows = []
    for place, fields in table:
        morphemes, boundaries = split_morphemes(fields[0], fields[1], marks)
        if not all(morphemes):
            raise InputError(f"{place}: {fields[1]!r} has an empty morpheme")
        if _COUNT.fullmatch(fields[1]) and not any(map(str.isdigit, fields[0])):
            raise InputError(f"{place}: expected morphemes after the word, not a count")
        classes = next((field.split(",") for field in fields[2:] if _CLASSES.fullmatch(field)), [])
        count = "".join(fields[count_column : count_column + 1]) if count_column else ""
        rows.append(
            GoldWord(fields[0], morphemes, frozenset(classes), boundaries, float(count or 1), place)
        )
    return rows


def split_morphemes(
    word: str, text: str, marks: str = PLAIN_BOUNDARY
) -> tuple[tuple[str, ...], str]:
    """The morphemes of `happy @@ness`, `happy+ness` or `huid#arts`, and the marks between them.

    A space always separates, and a mark that the word itself holds never does.
    """
    marks = "".join(mark for mark in marks if mark not in word)
    if "@@" in text or not marks:
        morphemes = tuple(re.split(" *@@| +", text.removeprefix("@@")))
        return morphemes, PLAIN_BOUNDARY * (len(morphemes) - 1)
    # A plus always separates. Another mark may belong to a morpheme that it begins or ends (*root).
    plus = r"\+|" if PLAIN_BOUNDARY in marks else ""
    escaped = re.escape(marks)
    parts = re.split(f" *({plus}(?<=[^{escaped}])[{escaped}](?=[^{escaped}])) *| +", text)
    return tuple(parts[::2]), "".join(mark or PLAIN_BOUNDARY for mark in parts[1::2])


def _boundary_marks(rows: Sequence[tuple[str, str]]) -> str:
    """A hyphen or a full stop may be spelling, so it counts only in a file with no other mark."""
    added = {mark for word, text in rows for mark in set(text) - set(word)}
    return _BOUNDARY_MARKS if added & {*_BOUNDARY_MARKS, "@", " "} else "-."


def _count_column(rows: Sequence[Sequence[str]]) -> int | None:
    for column in range(2, max(map(len, rows))):
        cells = {cell for fields in rows for cell in fields[column : column + 1] if cell}
        # SIGMORPHON's third column is three bits, not a number.
        if all(map(_COUNT.fullmatch, cells)) and not all(map(_CATEGORY_BITS.fullmatch, cells)):
            return column
    return None


def read_counts(path: str | os.PathLike[str]) -> dict[str, float]:
    """Rows of a word and how often it occurs. A word alone occurs once."""
    counts: dict[str, float] = {}
    for place, fields in _rows(path):
        word, *rest = fields if len(fields) > 1 else fields[0].rsplit(" ", 1)
        try:
            count = float(rest[-1]) if rest else 1.0
        except ValueError:
            count = -1
        if not word or not 0 <= count < 1e18:
            raise InputError(f"{place}: expected a word, then a tab and its count")
        counts[word] = counts.get(word, 0) + count
    return counts


def _rows(path: str | os.PathLike[str]) -> Iterator[tuple[str, list[str]]]:
    text = read_text(path)
    if not text.strip():
        raise InputError(f"{os.fspath(path)} has no rows")
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            fields = [field.strip() for field in line.rstrip().split("\t")]
            yield f"{os.fspath(path)}:{number}", fields
