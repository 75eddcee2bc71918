"""The one place where text is read and decoded."""

import codecs
import os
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


def read_line_blocks(stream: BufferedReader, name: str) -> Iterator[str]:
    """Whole lines, each with its `\\n`, in blocks of whatever has arrived.

    A file gives large blocks, and a person or a waiting program is answered line by line.
    """
    unfinished: list[str] = []
    for block in _decoded_blocks(stream, name):
        end = block.rfind("\n") + 1
        if end:
            yield "".join([*unfinished, block[:end]])
            unfinished.clear()
        if end < len(block):
            unfinished.append(block[end:])
    if unfinished:
        yield "".join([*unfinished, "\n"])


def read_line_batches(stream: BufferedReader, name: str) -> Iterator[list[str]]:
    """The blocks of `read_line_blocks`, as lines without their ends."""
    for block in read_line_blocks(stream, name):
        yield block[:-1].split("\n")


def _read_block(stream: BufferedReader, name: str) -> bytes:
    try:
        return stream.read1(_BLOCK_BYTES)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error


def _first_block(stream: BufferedReader, name: str) -> bytes:
    """Enough to tell whether there is a byte-order mark, which a pipe may deliver in pieces."""
    block = _read_block(stream, name)
    while block and any(mark != block and mark.startswith(block) for mark, _ in _BYTE_ORDER_MARKS):
        more = _read_block(stream, name)
        if not more:
            break
        block += more
    return block


def _decoded_blocks(stream: BufferedReader, name: str) -> Iterator[str]:
    block = _first_block(stream, name)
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
        if text:
            text = text.removeprefix("\n") if after_return else text
            after_return = text.endswith("\r")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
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
        block = _read_block(stream, name)
