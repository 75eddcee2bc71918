"""Recognises another tool's file by its content, and reads it."""

import gzip
import os
import zlib
from collections.abc import Mapping
from io import BufferedReader, BytesIO

from twolevel.errors import InputError
from twolevel.exchange import DIALECTS, att, foma, hfst, openfst
from twolevel.exchange.parsing import Cursor, Unreadable
from twolevel.files.decoding import unicode_form
from twolevel.files.textfile import FilePath, TextFile
from twolevel.files.unpacking import open_binary
from twolevel.fst.transducer import Transducer

_GZIP_MAGIC = b"\x1f\x8b"
_BLOCK_BYTES = 1 << 20
# Real transducers shrink about fivefold.
_MAX_EXPANSION = 100


def import_file(path: FilePath, generator: bool, dialect: str | None) -> Transducer:
    if dialect is not None and dialect not in DIALECTS:
        raise InputError(f"unknown dialect {dialect!r}; there are: {', '.join(DIALECTS)}")
    file = TextFile.of(path)
    try:
        with open_binary(path) as stream:
            content = _content(stream, file)
        if content.startswith(_GZIP_MAGIC):
            content = _unzip(content, file)
        transducer = _read(content, file, dialect)
    except OSError as error:
        raise InputError(f"cannot read {file.name}: {error.strerror}") from error
    except Unreadable as error:
        raise InputError(f"cannot import {file.name}: {error}") from None
    return transducer.inverted() if generator else transducer


def import_openfst(content: bytes, generator: bool, known_labels: Mapping[int, str]) -> Transducer:
    try:
        transducer = openfst.read(Cursor(content), known_labels)
    except Unreadable as error:
        raise InputError(f"cannot convert the Fst: {error}") from None
    return transducer.inverted() if generator else transducer


def _content(stream: BufferedReader, file: TextFile) -> bytes:
    """The start is looked at first, as a device may have no end."""
    start = stream.read(_BLOCK_BYTES)
    if not start.startswith(_GZIP_MAGIC):
        _check_start(start)
    size = os.fstat(stream.fileno()).st_size
    if size and start.startswith((hfst.MAGIC, openfst.MAGIC)):
        return start + stream.read()  # These take little more memory than their own size.
    _check_size(size, file)
    blocks = [start]
    while block := stream.read(_BLOCK_BYTES):
        blocks.append(block)
        _check_size((len(blocks) - 1) * _BLOCK_BYTES + len(block), file)
    return b"".join(blocks)


def _check_size(size: int, file: TextFile) -> None:
    if size > file.max_megabytes << 20:
        raise Unreadable(f"it holds over {file.max_megabytes:,} MB; --max-size raises the limit")


def _check_start(content: bytes) -> None:
    if content.startswith((hfst.MAGIC, openfst.MAGIC, foma.MAGIC)):
        return
    if content.startswith(b"LTTB"):
        raise Unreadable("it is an lttoolbox binary; import the text that lt-print makes of it")
    if not content:
        raise Unreadable("it is empty")
    text = content[:_BLOCK_BYTES].decode(unicode_form(content) or "ascii", "replace")
    if not text.removeprefix("\ufeff").lstrip()[:1].isdigit():
        raise Unreadable("it is not an HFST, foma, OpenFst or AT&T file")


def _read(content: bytes, file: TextFile, dialect: str | None) -> Transducer:
    for module in (hfst, openfst, foma):
        if content.startswith(module.MAGIC):
            cursor = Cursor(content)
            transducer: Transducer = module.read(cursor)
            if content.find(module.MAGIC, cursor.offset) >= 0:
                raise Unreadable("it holds several transducers; split or combine them first")
            return transducer
    return att.read(content, file, dialect)


def _unzip(content: bytes, file: TextFile) -> bytes:
    limit = _MAX_EXPANSION * len(content) + 16 * _BLOCK_BYTES
    blocks: list[bytes] = []
    try:
        with gzip.GzipFile(fileobj=BytesIO(content)) as stream:
            blocks.append(stream.read(_BLOCK_BYTES))
            _check_start(blocks[0])
            while block := stream.read(_BLOCK_BYTES):
                _check_size(len(blocks) * _BLOCK_BYTES + len(block), file)
                blocks.append(block)
                if len(blocks) * _BLOCK_BYTES > limit:
                    raise Unreadable(
                        f"it unzips to over {_MAX_EXPANSION} times its size; "
                        "if that is right, unzip it first"
                    )
    except (OSError, EOFError, zlib.error):
        raise Unreadable("its gzip data is cut short or damaged") from None
    return b"".join(blocks)
