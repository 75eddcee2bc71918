"""Where items come from: the arguments, a file, or standard input."""

import os
import stat
import sys
from collections.abc import Iterator
from io import BufferedReader
from typing import NamedTuple, cast

from twolevel.cli.request import Request
from twolevel.errors import InputError
from twolevel.files.reading import open_binary, read_line_blocks


class Block(NamedTuple):
    """Lines that each end in `\\n`, and where they lie among the `total` bytes of a file."""

    lines: str
    start: int = 0
    end: int = 0
    total: int | None = None
    first_line: int = 1


def read_blocks(request: Request) -> Iterator[Block]:
    if request.items:
        yield Block("".join(f"{_as_line(item)}\n" for item in request.items))
    elif request.input_file not in (None, "-"):
        with open_binary(request.input_file) as stream:
            yield from _stream_blocks(stream, request.input_file)
    elif sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    else:
        yield from _stream_blocks(cast(BufferedReader, sys.stdin.buffer), "standard input")


def _stream_blocks(stream: BufferedReader, name: str) -> Iterator[Block]:
    status = os.fstat(stream.fileno())
    total = status.st_size if stat.S_ISREG(status.st_mode) else None
    end = 0
    for lines in read_line_blocks(stream, name):
        start, end = end, stream.tell() if total else 0
        yield Block(lines, start, end, total)


def _as_line(argument: str) -> str:
    """An argument that the locale could not decode is read as UTF-8."""
    try:
        return argument.encode(errors="surrogateescape").decode().replace("\n", " ")
    except UnicodeError as error:
        raise InputError(f"the argument {argument!a} is not valid UTF-8") from error
