"""Recognises another tool's file by its content, and reads it."""

import gzip
import os
import zlib
from collections.abc import Mapping
from io import BytesIO

from twolevel.errors import InputError
from twolevel.exchange import DIALECTS, att, foma, hfst, openfst
from twolevel.exchange.parsing import Cursor, Unreadable
from twolevel.files.reading import open_binary
from twolevel.fst.transducer import Transducer

_GZIP_MAGIC = b"\x1f\x8b"
_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_BLOCK_BYTES = 1 << 20
# Real transducers shrink about fivefold.
_MAX_EXPANSION = 100


def import_file(path: str | os.PathLike[str], generator: bool, dialect: str | None) -> Transducer:
    if dialect is not None and dialect not in DIALECTS:
        raise InputError(f"unknown dialect {dialect!r}; there are: {', '.join(DIALECTS)}")
    name = os.fspath(path)
    try:
        with open_binary(path) as stream:
            # The start is looked at first, as a device may have no end.
            start = stream.read(_BLOCK_BYTES)
            if not start.startswith(_GZIP_MAGIC):
                _check_start(start)
            content = start + stream.read()
        if content.startswith(_GZIP_MAGIC):
            content = _unzip(content)
            _check_start(content)
        transducer = _read(content, name, dialect)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    except Unreadable as error:
        raise InputError(f"cannot import {name}: {error}") from None
    return transducer.inverted() if generator else transducer


def import_openfst(content: bytes, generator: bool, known_labels: Mapping[int, str]) -> Transducer:
    try:
        transducer = openfst.read(Cursor(content), known_labels)
    except Unreadable as error:
        raise InputError(f"cannot convert the Fst: {error}") from None
    return transducer.inverted() if generator else transducer


def _check_start(content: bytes) -> None:
    if content.startswith((hfst.MAGIC, openfst.MAGIC, foma.MAGIC, *_UTF16_MARKS)):
        return
    if content.startswith(b"LTTB"):
        raise Unreadable("it is an lttoolbox binary; import the text that lt-print makes of it")
    if not content:
        raise Unreadable("it is empty")
    if not content[:_BLOCK_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()[:1].isdigit():
        raise Unreadable("it is not an HFST, foma, OpenFst or AT&T file")


def _read(content: bytes, name: str, dialect: str | None) -> Transducer:
    for module in (hfst, openfst, foma):
        if content.startswith(module.MAGIC):
            cursor = Cursor(content)
            transducer: Transducer = module.read(cursor)
            if content.find(module.MAGIC, cursor.offset) >= 0:
                raise Unreadable("it holds several transducers; split or combine them first")
            return transducer
    return att.read(content, name, dialect)


def _unzip(content: bytes) -> bytes:
    limit = _MAX_EXPANSION * len(content) + 16 * _BLOCK_BYTES
    blocks: list[bytes] = []
    try:
        with gzip.GzipFile(fileobj=BytesIO(content)) as stream:
            while block := stream.read(_BLOCK_BYTES):
                blocks.append(block)
                if len(blocks) * _BLOCK_BYTES > limit:
                    raise Unreadable(
                        f"it unzips to over {_MAX_EXPANSION} times its size; "
                        "if that is right, unzip it first"
                    )
    except (OSError, EOFError, zlib.error):
        raise Unreadable("its gzip data is cut short or damaged") from None
    return b"".join(blocks)
