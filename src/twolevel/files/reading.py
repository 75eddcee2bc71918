"""The one place where text is read and decoded."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path

from twolevel.errors import InputError

_BLOCK_BYTES = 1 << 16
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r\n?")


@contextmanager
def open_binary(path: str | os.PathLike[str]) -> Iterator[BufferedReader]:
    try:
        stream = Path(path).open("rb")  # noqa: SIM115 - only opening is guarded here
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from error
    with stream:
        yield stream


def read_text(path: str | os.PathLike[str]) -> str:
    """A whole file, with `\\n` line ends."""
    with open_binary(path) as stream:
        return "".join(_decoded_blocks(stream, os.fspath(path)))


def read_line_batches(stream: BufferedReader, name: str) -> Iterator[list[str]]:
    """Lines without their ends, in batches of whatever has arrived.

    A file gives large batches, and a person or a waiting program is answered line by line.
    """
    unfinished: list[str] = []
    for block in _decoded_blocks(stream, name):
        *lines, rest = block.split("\n")
        if lines:
            lines[0] = "".join(unfinished) + lines[0]
            unfinished.clear()
            yield lines
        if rest:
            unfinished.append(rest)
    if unfinished:
        yield ["".join(unfinished)]


def _decoded_blocks(stream: BufferedReader, name: str) -> Iterator[str]:
    block = stream.read1(_BLOCK_BYTES)
    encoding = next((codec for mark, codec in _BYTE_ORDER_MARKS if block.startswith(mark)), "utf-8")
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    after_return = False
    while True:
        failure = None
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            # What precedes the bad byte is still delivered.
            text = error.object[: error.start].decode(error.encoding).removeprefix("\ufeff")
            failure = error
        if after_return:
            text = text.removeprefix("\n")
        after_return = text.endswith("\r")
        if "\r" in text:
            text = _LINE_END.sub("\n", text)
        line += text.count("\n")
        yield text
        if failure:
            byte = failure.object[failure.start]
            raise InputError(
                f"{name}:{line}: byte 0x{byte:02X} is not valid {failure.encoding.upper()}; "
                "save the file as UTF-8"
            )
        if not block:
            return
        block = stream.read1(_BLOCK_BYTES)
