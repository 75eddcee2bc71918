"""Where items come from: the arguments, a file, or standard input."""

import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from io import BufferedReader
from itertools import groupby
from typing import NamedTuple, cast

from twolevel.cli.file_options import table_file
from twolevel.cli.item_tables import Items, table_items
from twolevel.cli.request import Request
from twolevel.errors import InputError
from twolevel.files.reading import read_lines
from twolevel.files.textfile import TextFile, readable, shortened
from twolevel.files.unpacking import open_binary

_ARGUMENTS = ""
_BLANKS = " \t\xa0\u3000"


class Block(NamedTuple):
    """Lines that each end in `\\n`, with their `numbers` in `source`.

    They lie from `start` to `end` among the `total` bytes of a file. `problem`, `offset` and
    `is_open` are as in `Lines`. A line with a problem has been reported, and gets no results.
    """

    lines: str
    numbers: Sequence[int]
    source: str = _ARGUMENTS
    start: int = 0
    end: int = 0
    total: int | None = None
    problem: str = ""
    offset: int = 0
    is_open: bool = False

    @property
    def items(self) -> list[str]:
        return self.lines[:-1].split("\n")

    def place(self, index: int) -> str:
        number = self.numbers[index]
        return f"{self.source}:{number}" if self.source else f"argument {number}"

    def part(self, items: Sequence[str], numbers: Sequence[int]) -> "Block":
        return self._replace(lines="\n".join([*items, ""]), numbers=numbers)


def read_blocks(request: Request) -> Iterator[Block]:
    for read in _blocks(request):
        for block in [read] if request.text or read.problem else _tidied(read, request):
            if block.problem:
                request.refusals.add(block.place(0), block.problem)
            yield block


def _blocks(request: Request) -> Iterator[Block]:
    if request.items:
        block = Block("", range(1, len(request.items) + 1))
        lines = [argument.replace("\n", " ") for argument in request.items]
        yield from _divided(block, lines, lambda line: _argument_problem(line, request))
    elif request.input_file not in (None, "-"):
        with open_binary(request.input_file) as stream:
            yield from _stream_blocks(stream, table_file(request.input_file), request)
    elif sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    else:
        stream = cast(BufferedReader, sys.stdin.buffer)
        yield from _stream_blocks(stream, replace(table_file("-"), path="standard input"), request)


def _stream_blocks(stream: BufferedReader, file: TextFile, request: Request) -> Iterator[Block]:
    status = os.fstat(stream.fileno())
    total = status.st_size if stat.S_ISREG(status.st_mode) else None
    blocks = read_lines(stream, file, request.max_length, is_running_text=request.text)
    if request.text:
        items: Iterator[Items] = map(Items.of, blocks)
    else:
        is_named_file = total is not None and request.input_file not in (None, "-")
        complaint = request.class_problem
        items = table_items(
            blocks, file, is_named_file, complaint and (lambda name: not complaint(name))
        )
    name, end = file.name, 0
    for (text, _, problem, offset, is_open), numbers in items:
        start, end = end, stream.tell() if total else 0
        yield Block(text, numbers, name, start, end, total, problem, offset, is_open)


def _argument_problem(argument: str, request: Request) -> str:
    """An argument that the locale could not decode is read as UTF-8."""
    try:
        text = argument.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return f"{shortened(readable(argument))!r} is not valid UTF-8"
    if max(map(len, text.split() if request.text else [text]), default=0) > request.max_length:
        return f"it has over {request.max_length:,} characters; --max-length raises the limit"
    return ""


def _tidied(block: Block, request: Request) -> Iterator[Block]:
    """Without the blanks around its items, and with each unknown word class set apart."""
    text = f"\n{block.lines}"
    if any(blank in text and (f"{blank}\n" in text or f"\n{blank}" in text) for blank in _BLANKS):
        block = block.part([_trimmed(item, request) for item in block.items], block.numbers)
    complaint = request.class_problem
    if complaint is None or "\t" not in block.lines:
        yield block
        return

    def problem(line: str) -> str:
        word, _, name = line.partition("\t")
        fault = name.strip() and complaint(name.strip())
        return fault and f"after {shortened(word)!r}: {fault}"

    yield from _divided(block, block.items, problem)


def _trimmed(item: str, request: Request) -> str:
    # Where a tab comes before a class, that class must not become the word.
    bare = item.rstrip(_BLANKS).lstrip(" " if request.class_problem else _BLANKS)
    return item if bare != item and request.needs_blanks(item) else bare


def _divided(block: Block, items: list[str], problem: Callable[[str], str]) -> Iterator[Block]:
    """The good items in runs, and each bad one alone."""
    first = 0
    for fault, group in groupby(items, problem):
        run = list(map(readable, group))
        for part in [[shortened(item)] for item in run] if fault else [run]:
            yield block.part(part, block.numbers[first : first + len(part)])._replace(problem=fault)
            first += len(part)
