"""The one reader of tables: word lists, gold files, count lists and user lexicons.

A table's first lines show its layout. See docs/input-files.md for the rules.
"""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from twolevel.errors import InputError
from twolevel.files.textfile import TextFile, shortened

SAMPLE_LINES = 200
_DELIMITERS = "\t;,"
_MOST_TITLE_ROWS = 10
MOST_LINES_IN_A_ROW = 20
_DECLARATION = re.compile(r'"?sep=([^\w"])"?[\s;,]*', re.IGNORECASE)
_NUMBER = re.compile(r"[0-9][0-9.,]*(?:[eE][+-]?[0-9]+)?")
_HEADINGS = {
    "word": "word form wordform token term item entry headword surface spelling grapheme lemma",
    "morphemes": "morpheme morph segmentation segment segmented analysis analyses gold split",
    "class": "class wordclass pos upos tag postag category partofspeech",
    "count": "count frequency frequencies freq occurrence",
    "phones": "phone phoneme pronunciation pron transcription ipa arpabet",
    "other": "id rank index note comment source",
}

Cells = Sequence[str]


class Row(NamedTuple):
    """`cells` are trimmed, and lack the empty ones at the end."""

    line: int
    cells: list[str]


class Kind(NamedTuple):
    """What a sort of table holds.

    `roles` are its columns in their usual order, of which the first `needed` must be there. `fits`
    tells a row that was rightly split. With `lone_cells`, a row of one cell is never a title,
    unless a header follows.
    """

    roles: Sequence[str]
    needed: int
    fits: Callable[[Cells], bool]
    lone_cells: bool = False


@dataclass(frozen=True)
class Dialect:
    """With tabs, quotes are most often part of the text, so `quotes_all` must show otherwise."""

    delimiter: str
    quotes_all: bool = False

    def rows(self, lines: Sequence[str], first: int = 1) -> Iterator[Row]:
        """Blank rows too. A quoted cell may go on over some lines."""
        index = 0
        while index < len(lines):
            cells, used = lines[index].split(self.delimiter), 1
            if '"' in lines[index]:
                cells, used = self._unquoted(lines[index : index + MOST_LINES_IN_A_ROW], cells)
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            yield Row(first + index, cells)
            index += used

    def _unquoted(self, lines: Sequence[str], plain: list[str]) -> tuple[list[str], int]:
        reader = csv.reader(
            (line.rstrip(" ") + "\n" for line in lines),
            delimiter=self.delimiter,
            skipinitialspace=True,
            strict=True,
        )
        try:
            cells = [cell.replace("\n", " ") for cell in next(reader)]
        except csv.Error:  # No spreadsheet wrote these quotes.
            return plain, 1
        if self.delimiter != "\t" or self.quotes_all:
            return cells, reader.line_num
        if any("\t" in cell for cell in cells):
            return plain, 1
        if reader.line_num > 1:
            return (cells, reader.line_num) if len(cells) > 1 else (plain, 1)
        pairs = zip(cells, plain, strict=True)
        return [cell if re.search('[",;]', cell) else written for cell, written in pairs], 1


@dataclass(frozen=True)
class Layout:
    """`body` is the first line of data. `columns` has the place of each role, if a header tells.

    Without one, the roles follow each other from the column `start`.
    """

    dialect: Dialect
    body: int = 1
    start: int = 0
    columns: Sequence[int | None] = ()
    is_marked: bool = False
    notices: Sequence[str] = ()

    def arranged(self, cells: list[str]) -> list[str]:
        if not self.columns:
            return cells[self.start :]
        return [cells[at] if at is not None and at < len(cells) else "" for at in self.columns]


def read_table(file: TextFile, lines: Sequence[str], kind: Kind) -> tuple[Layout, Iterator[Row]]:
    """The rows that are not blank, each with the word's cell first."""
    layout = find_layout(file, lines, kind)
    for notice in layout.notices:
        file.notify(notice)
    rows = layout.dialect.rows(lines[layout.body - 1 :], layout.body)
    return layout, (Row(line, layout.arranged(cells) or [""]) for line, cells in rows if cells)


def find_layout(file: TextFile, lines: Sequence[str], kind: Kind) -> Layout:
    filled = list(islice((at for at, line in enumerate(lines) if line.strip()), SAMPLE_LINES))
    first, last = (filled[0], filled[-1]) if filled else (0, 0)
    declared = _DECLARATION.fullmatch(lines[first]) if filled else None
    first += bool(declared)
    sample = lines[first : last + 1]
    dialect = _dialect(file, sample, kind, declared[1] if declared else _DELIMITERS)
    rows = [row for row in dialect.rows(sample, first + 1) if row.cells]
    titles, header = _top_rows(file, rows, kind)
    skipped = [*titles, header] if header else titles
    doubt = "" if header and _is_header(header.cells) else "; --no-header reads it as data"
    notices = [
        f"{file.name}:{row.line}: skipped the {'header' if row is header else 'title'} "
        f"{shortened(' '.join(row.cells))!r}{doubt}"
        for row in skipped
        if file.header is None or row is not header
    ]
    body = first + 1
    if skipped:
        following = (row.line for row in dialect.rows(sample, body) if row.line > skipped[-1].line)
        body = next(following, last + 2)
    start = _word_column(file, header, rows[len(skipped) :], kind)
    columns = _columns(header.cells, start, kind) if header else []
    if header and columns:
        unread = [name for at, name in enumerate(header.cells) if name and at not in columns]
        if unread and file.column is None:
            names = shortened(", ".join(unread))
            notices.append(f"{file.name}: these columns are not read: {names}")
    is_marked = bool(declared or (header and len(header.cells) > 1))
    return Layout(dialect, body, start, columns, is_marked, notices)


def doubt_about_heading(file: TextFile, words: Sequence[str]) -> None:
    """Above a single column, `word` may be the first word, so it stays."""
    filled = list(islice(filter(None, map(str.strip, words)), 2))
    if file.header is None and len(filled) > 1 and role_of(filled[0]) == "word":
        file.notify(f"{file.name}: {filled[0]!r} is read as a word; --header skips it as a header")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def role_of(heading: str) -> str | None:
    name = re.sub(r"[\s_#-]", "", heading.lower())
    for role, names in _HEADINGS.items():
        if {name, name.removesuffix("s")} & set(names.split()):
            return role
    return None


def _is_header(cells: Cells) -> bool:
    """Two headings of different roles, since one may be a word, or a word and its one morpheme."""
    roles = set(map(role_of, cells)) - {None}
    return len(roles) > 1 and bool(roles & {"word", "morphemes"})


def _dialect(file: TextFile, lines: Sequence[str], kind: Kind, delimiters: str) -> Dialect:
    """The delimiter that gives a header, or else the most rows that fit."""
    filled = [line.strip() for line in lines if line.strip(f'{_DELIMITERS} "')]
    quoted = sum(bool(re.match(r'"[^"]+"|""\t"', line)) for line in filled)
    quotes_all = 2 * quoted > len(filled) or file.suffix == ".csv"
    best, most = Dialect(delimiters[0], quotes_all), 0.0
    for dialect in (Dialect(delimiter, quotes_all) for delimiter in delimiters):
        rows = [row.cells for row in dialect.rows(lines) if row.cells]
        if any(map(_is_header, rows[: _MOST_TITLE_ROWS + 1])):
            return dialect
        skip = int(file.column) - 1 if file.column and file.column.isdecimal() else 0
        fitting = sum(
            kind.fits(cells) if file.column is None else len(cells) > max(1, skip) for cells in rows
        )
        if all(line.endswith(dialect.delimiter) for line in filled):
            fitting = len(rows)
        is_likely = dialect.delimiter == "\t" or file.suffix == ".csv" or file.column is not None
        if fitting > most and (is_likely or 2 * fitting > len(rows)):
            best, most = dialect, fitting
    return best


def _top_rows(file: TextFile, rows: Sequence[Row], kind: Kind) -> tuple[Sequence[Row], Row | None]:
    """The titles and the header."""
    if file.header is False or not rows:
        return [], None
    top = rows[: _MOST_TITLE_ROWS + 1]
    for index, row in enumerate(top):
        is_named = file.column is not None and not file.column.isdecimal()
        if _has_name(row.cells, file.column) if is_named else _is_header(row.cells):
            is_apart = index and rows[index - 1].line < row.line - 1
            is_widest = all(_width(above) < _width(row) for above in rows[:index])
            # In a list of one column, such a row is an item, and so are those above it.
            heads_columns = not index or any(len(below.cells) > 1 for below in rows[index + 1 :])
            if is_apart or (is_widest and heads_columns):
                return rows[:index], row
    wide = next((at for at, row in enumerate(top) if len(row.cells) > 1), 0)
    rest = rows[wide + 1 :]
    are_titles = all(" " in row.cells[0] for row in rows[:wide]) and all(
        len(row.cells) > 1 for row in rest
    )
    if file.header:
        return (rows[:wide], rows[wide]) if are_titles else ([], rows[0])
    if not are_titles and wide:
        return [], None
    # Headings in any language show by standing above a column of numbers.
    cells = rows[wide].cells
    is_header = len(rest) > 1 and len(cells) > 1 and not any(map(is_number, cells))
    if is_header and any(
        cell[:1].isalpha() and all(is_number("".join(row.cells[at : at + 1])) for row in rest)
        for at, cell in enumerate(cells[1:], 1)
    ):
        return rows[:wide], rows[wide]
    return [] if kind.lone_cells else rows[:wide], None


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def _has_name(cells: Cells, name: str | None) -> bool:
    return name is not None and name.casefold() in map(str.casefold, cells)


def _word_column(file: TextFile, header: Row | None, rows: Sequence[Row], kind: Kind) -> int:
    if file.column is None:
        roles = [*map(role_of, header.cells)] if header else []
        return roles.index(kind.roles[0]) if kind.roles[0] in roles else 0
    if not file.column.isdecimal():
        if header and _has_name(header.cells, file.column):
            return [*map(str.casefold, header.cells)].index(file.column.casefold())
        raise InputError(f"{file.name} has no header with the column {file.column!r}")
    width = max((len(row.cells) for row in rows), default=int(file.column))
    if not 1 <= int(file.column) <= width:
        raise InputError(f"{file.name} has no column {file.column}: it has 1 to {width}")
    return int(file.column) - 1


def _columns(headings: Cells, start: int, kind: Kind) -> list[int | None]:
    """Nothing if no heading after the word's is known, as then only their order can tell."""
    roles = [None if at == start else role_of(heading) for at, heading in enumerate(headings)]
    if not any(roles):
        return []
    unnamed = (at for at, role in enumerate(roles) if role is None and at > start)
    columns: list[int | None] = [start]
    for place, role in enumerate(kind.roles[1:], 1):
        usual = next(unnamed, None) if place < kind.needed and role not in roles else None
        columns.append(roles.index(role) if role in roles else usual)
    return columns
