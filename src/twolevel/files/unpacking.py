"""The bytes of a file or a pipe as they arrive, unpacked if they are gzip."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from itertools import chain
from pathlib import Path

from twolevel.errors import InputError
from twolevel.files.textfile import FilePath, readable

_BLOCK_BYTES = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_FORMAT = 16 + zlib.MAX_WBITS


@contextmanager
def open_binary(path: FilePath) -> Iterator[BufferedReader]:
    try:
        stream = Path(path).open("rb")  # noqa: SIM115 - only opening is guarded here
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else "no file can have that name"
        raise InputError(f"cannot read {readable(os.fspath(path))}: {reason}") from error
    with stream:
        yield stream


def byte_blocks(stream: BufferedReader, name: str) -> Iterator[bytes]:
    """No block is empty or large, and none waits for more than has been sent."""
    blocks = _arriving(stream, name)
    start = next(blocks, b"")
    if start == _GZIP_MAGIC[:1]:
        start += next(blocks, b"")
    if start.startswith(_GZIP_MAGIC):
        yield from _unzipped(chain([start], blocks), name)
    elif start:
        yield start
        yield from blocks


def _arriving(stream: BufferedReader, name: str) -> Iterator[bytes]:
    try:
        while block := stream.read1(_BLOCK_BYTES):
            yield block
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error


def _unzipped(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """GzipFile would wait to fill its buffer, and keep a pipe's lines from being answered."""
    member = zlib.decompressobj(_GZIP_FORMAT)
    for packed in blocks:
        while True:
            if member.eof:  # Files may be concatenated, or padded with zeros.
                if not (packed := packed.lstrip(b"\0")):
                    break
                member = zlib.decompressobj(_GZIP_FORMAT)
            try:
                block = member.decompress(packed, _BLOCK_BYTES)
            except zlib.error:
                raise InputError(f"cannot read {name}: its gzip data is damaged") from None
            packed = member.unused_data if member.eof else member.unconsumed_tail
            if block:
                yield block
            elif not packed:
                break
    if not member.eof:
        raise InputError(f"cannot read {name}: its gzip data is cut short")
