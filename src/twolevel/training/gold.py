"""Gold files and word lists."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolevel.analysis.folding import fold, plain
from twolevel.errors import InputError
from twolevel.files.reading import read_text
from twolevel.files.tables import Cells, Kind, doubt_about_heading, is_number, read_table
from twolevel.files.textfile import FilePath, TextFile, shortened

PLAIN_BOUNDARY = "+"
_BOUNDARY_MARKS = "+#=|~^·/_<>*%$&"
_CATEGORY_BITS = re.compile("[01]{3}")
_CLASSES = re.compile(r"[A-Z]\w*(?:,[A-Z]\w*)*")
_COUNT = re.compile(r"\d+(?:\.\d+)?(?:[eE][+-]?\d\d?)?")
_GROUPED = re.compile(r"\d[\d.]*(?:,\d+)+(?:\.\d+)?|\d{1,3}(?:(?:\.\d{3}){2,}|(?:['\s]\d{3})+)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_GOLD = Kind(("word", "morphemes", "class", "count"), 2, lambda cells: len(cells) > 1)
_COUNTS = Kind(
    ("word", "count"),
    2,
    lambda cells: len(cells) > 1 and is_number(cells[-1]) and not all(map(is_number, cells)),
)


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


def read_gold(path: FilePath) -> list[GoldWord]:
    """Rows of a word and its morphemes. Of further columns, a count and one like `N,V` are read."""
    file = TextFile.of(path)
    table = list(_rows(file, _GOLD))
    for place, fields in table:
        if len(fields) < 2 or not (fields[0] and fields[1]):
            raise InputError(f"{place}: expected a word, a tab, and its morphemes")
    if 2 * sum(_is_segmented(row[0]) > _is_segmented(row[1]) for _, row in table) > len(table):
        raise InputError(
            f"{file.name} has its morphemes before its words: swap the columns, or head them "
            "'morphemes' and 'word'"
        )
    marks = _boundary_marks([(fields[0], fields[1]) for _, fields in table])
    _doubt_first_row(file, table, marks)
    count_column = _count_column(file, table)
    rows = []
    for place, fields in table:
        morphemes, boundaries = split_morphemes(fields[0], fields[1], marks)
        if not all(morphemes):
            raise InputError(f"{place}: {fields[1]!r} has an empty morpheme")
        if _COUNT.fullmatch(fields[1]) and not any(map(str.isdigit, fields[0])):
            raise InputError(f"{place}: expected morphemes after the word, not a count")
        classes = next((field.split(",") for field in fields[2:] if _CLASSES.fullmatch(field)), [])
        count = "".join(fields[count_column : count_column + 1]) if count_column else ""
        if _GROUPED.fullmatch(count):
            raise InputError(f"{place}: {_unclear(count)}")
        rows.append(
            GoldWord(fields[0], morphemes, frozenset(classes), boundaries, float(count or 1), place)
        )
    return rows


def _is_segmented(text: str) -> bool:
    return "+" in text.strip("+") or " @@" in text


def _doubt_first_row(file: TextFile, table: Sequence[tuple[str, Cells]], marks: str) -> None:
    """A header in words that the table reader does not know looks like an irregular word."""
    place, (word, text, *_) = table[0]
    is_odd = len(split_morphemes(word, text, marks)[0]) == 1 and fold(word)[:2] != fold(text)[:2]
    if is_odd and file.header is None and len(table) > 1:
        file.notify(
            f"{place}: {shortened(word)!r} is read as a word, with the morpheme "
            f"{shortened(text)!r}; --header skips the row as a header"
        )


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


def _count_column(file: TextFile, table: Sequence[tuple[str, Cells]]) -> int | None:
    for column in range(2, max(len(fields) for _, fields in table)):
        cells = [(place, cell) for place, row in table for cell in row[column : column + 1] if cell]
        odd = [(place, cell) for place, cell in cells if not _is_count(cell)]
        if odd and 2 * len(odd) < len(cells):
            place, cell = odd[0]
            file.notify(f"{place}: {shortened(cell)!r} is no number, so its column gives no counts")
        # SIGMORPHON's third column is three bits, not a number.
        if not odd and not all(_CATEGORY_BITS.fullmatch(cell) for _, cell in cells):
            return column
    return None


def _is_count(cell: str) -> bool:
    return bool(_COUNT.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _unclear(count: str) -> str:
    return f"the count {count!r} is unclear: write it as 1234 or 12.5, with no mark for thousands"


def read_counts(path: FilePath) -> dict[str, float]:
    """Rows of a word and how often it occurs. A word alone occurs once."""
    file = TextFile.of(path)
    counts: dict[str, float] = {}
    for place, fields in _rows(file, _COUNTS):
        word, *rest = fields if len(fields) > 1 else fields[0].rsplit(" ", 1)
        written = rest[-1] if rest and rest[-1] else "1"
        if _GROUPED.fullmatch(written):
            raise InputError(f"{place}: {_unclear(written)}")
        try:
            count = float(written)
        except ValueError:
            count = -1
        if not word or not 0 <= count < 1e18:
            hint = "" if counts else "; --header skips a header, and --column finds the words"
            raise InputError(f"{place}: expected a word, then a tab and its count{hint}")
        counts[word.rstrip()] = counts.get(word.rstrip(), 0) + count
    *others, last = counts
    if others and last.lower() == "total" and 2 * counts[last] == sum(counts.values()) > 4:
        file.notify(f"{place}: skipped {last!r}, which is the sum of the other counts")
        del counts[last]
    if set(counts.values()) == {1}:
        doubt_about_heading(file, list(counts))
    return counts


def _rows(file: TextFile, kind: Kind) -> Iterator[tuple[str, list[str]]]:
    """Composed and with plain punctuation, so that a word's bucket is the same however saved."""
    layout, rows = read_table(file, read_text(file).split("\n"), kind)
    name, place, has_fractions = file.name, "", False
    for line, cells in rows:
        place = f"{name}:{line}"
        if any("\0" in cell for cell in cells):
            raise InputError(f"{place}: the line has a NUL character")
        for count in filter(_THOUSANDS.fullmatch, cells[1:]):
            # Where semicolons divide the columns, a point often divides thousands.
            if layout.dialect.delimiter == ";":
                raise InputError(f"{place}: {_unclear(count)}")
            if not has_fractions:
                has_fractions = True
                file.notify(f"{place}: a point is a decimal point, so {count} is not thousands")
        yield place, [plain(cell) for cell in cells]
    if not place:
        raise InputError(f"{name} has no rows")
