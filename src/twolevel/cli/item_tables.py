"""A list of items that was saved as a table, read as its lines come."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from twolevel.files.reading import Lines
from twolevel.files.tables import (
    MOST_LINES_IN_A_ROW,
    SAMPLE_LINES,
    Dialect,
    Kind,
    Layout,
    doubt_about_heading,
    find_layout,
)
from twolevel.files.textfile import TextFile

_ITEMS = Kind(("word",), 1, lambda cells: len(cells) > 1, lone_cells=True)
_CLASSED_ITEMS = _ITEMS._replace(roles=("word", "class"))
_TABLE_SUFFIXES = (".csv", ".tsv")


class Items(NamedTuple):
    """`numbers` has the line of each of the `lines`."""

    lines: Lines
    numbers: Sequence[int]

    @classmethod
    def of(cls, lines: Lines) -> "Items":
        return cls(lines, range(lines.first, lines.first + lines.text.count("\n")))


def table_items(
    blocks: Iterator[Lines],
    file: TextFile,
    is_named_file: bool,
    is_class: Callable[[str], bool] | None,
) -> Iterator[Items]:
    """One item a line, unless the options say that it is a table, or a named file shows it.

    With `is_class`, an item may have a tab and a word class after it.
    """
    layout = None
    is_decided = False
    held = Lines("", 1)
    for lines in blocks:
        if not is_decided and not lines.problem and lines.text.strip():
            is_decided = True
            skipped = [""] * (lines.first - 1)
            layout = _layout(file, skipped + lines.text.split("\n"), is_named_file, is_class)
        if layout is None:
            yield Items.of(lines)
        elif lines.problem:
            yield from _cells(held, layout)
            yield Items.of(lines)
            held = Lines("", 1)
        else:
            lines = held._replace(text=held.text + lines.text) if held.text else lines
            lines, held = _up_to_open_quote(lines, layout.dialect)
            yield from _cells(lines, layout)
    if layout:
        yield from _cells(held, layout)


def _layout(
    file: TextFile, lines: list[str], is_named_file: bool, is_class: Callable[[str], bool] | None
) -> Layout | None:
    layout = find_layout(file, lines, _CLASSED_ITEMS if is_class else _ITEMS)
    delimiter = layout.dialect.delimiter
    filled = [line for line in lines[layout.body - 1 :] if line.strip()][:SAMPLE_LINES]
    header = [line for line in lines[: layout.body - 1] if line.strip()][-1:]
    is_even = all(delimiter in line for line in [*header, *filled])
    is_told = file.column is not None or file.header
    if not (is_told or (is_named_file and (layout.is_marked or file.suffix in _TABLE_SUFFIXES))):
        has_classes = is_class and delimiter == "\t"
        is_doubtful = (is_even and not has_classes) or layout.dialect.quotes_all
        if file.header is None and (layout.is_marked or (is_doubtful and len(filled) > 1)):
            file.notify(
                f"{file.name} looks like a table, but each whole line is taken as an item; "
                "--column 1 takes the first column"
            )
        elif is_named_file:
            doubt_about_heading(file, lines)
        return None
    for notice in layout.notices:
        file.notify(notice)
    if layout.columns:
        return layout
    if not (file.column is not None or layout.is_marked or is_even or delimiter == "\t"):
        file.notify(
            f"{file.name}: only some lines have {delimiter!r}, so it is taken as part of their "
            "items; --column 1 takes the first column"
        )
        layout = replace(layout, dialect=replace(layout.dialect, delimiter="\t"))
    rows = [row.cells[layout.start :] for row in layout.dialect.rows(filled)]
    has_classes = bool(is_class and any(is_class(cell) for row in rows for cell in row[1:2]))
    if file.column is None and any(len(row) > 1 + has_classes for row in rows):
        file.notify(f"{file.name}: the items are taken from column 1; --column takes another")
    if layout.body == 1:
        doubt_about_heading(file, ["".join(row[:1]) for row in rows])
    return replace(layout, columns=range(layout.start, layout.start + 1 + has_classes))


def _up_to_open_quote(lines: Lines, dialect: Dialect) -> tuple[Lines, Lines]:
    """A quoted cell of several lines may go on in the next block."""
    if '"' in lines.text:
        rows = lines.text[:-1].split("\n")
        for line, _ in dialect.rows(rows, 0):
            rest = rows[line:] if len(rows) - line < MOST_LINES_IN_A_ROW else []
            if rest and rest[0].count('"') % 2 and "".join(rest).count('"') % 2:
                ready = "".join(f"{row}\n" for row in rows[:line])
                return Lines(ready, lines.first), Lines(
                    lines.text[len(ready) :], lines.first + line
                )
    return lines, Lines("", 1)


def _cells(lines: Lines, layout: Layout) -> Iterator[Items]:
    skipped = max(0, layout.body - lines.first)
    rows = list(layout.dialect.rows(lines.text.split("\n")[skipped:-1], lines.first + skipped))
    items = [
        "\t".join(cell.replace("\t", " ") for cell in layout.arranged(row.cells)).rstrip("\t")
        for row in rows
    ]
    if rows:
        yield Items(Lines("\n".join([*items, ""]), rows[0].line), [row.line for row in rows])
