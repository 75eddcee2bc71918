"""The model file: a header, a table of sections, and the sections. See docs/model-files.md."""

import mmap
import os
import struct
import zlib

from twolevel.errors import ModelError
from twolevel.files.sections import Sections
from twolevel.files.textfile import FilePath
from twolevel.files.writing import replace_file

MAGIC = b"\x89TLM\r\n\x1a\n"
FORMAT_VERSION = 2
# A file has the lowest version that can hold it, so that older releases open all that they can.
_SECTIONS_SINCE = {"learned": 2}

_HEADER = struct.Struct("<8sII")  # magic, format version, CRC-32 of all that follows
_SIZES = struct.Struct("<QQ")  # file size, number of sections
_NAME_BYTES = 48
_ENTRY = struct.Struct(f"<{_NAME_BYTES}sQQ")  # name, offset, size
_ALIGNMENT = 64


def write_model_file(path: FilePath, sections: Sections) -> None:
    table: list[bytes] = []
    body: list[bytes | memoryview] = []
    offset = _HEADER.size + _SIZES.size + _ENTRY.size * len(sections)
    for name in sorted(sections):
        if len(name.encode()) > _NAME_BYTES:
            raise ValueError(f"section name too long: {name}")
        block = sections[name]
        padding = bytes(-offset % _ALIGNMENT)
        offset += len(padding)
        table.append(_ENTRY.pack(name.encode(), offset, len(block)))
        body += [padding, block]
        offset += len(block)
    pieces = [_SIZES.pack(offset, len(sections)), *table, *body]
    checksum = 0
    for piece in pieces:
        checksum = zlib.crc32(piece, checksum)
    with replace_file(path) as stream:
        stream.write(_HEADER.pack(MAGIC, _version_of(sections), checksum))
        stream.writelines(pieces)


def read_model_file(path: FilePath) -> Sections:
    """Map a model file into memory, after checking its version, size and checksum."""
    name = os.fspath(path)
    content = _map(name)
    damaged = Sections({}, name).damaged
    if not content or not MAGIC.startswith(bytes(content[: len(MAGIC)])):
        raise ModelError(f"{name} is not a twolevel model file")
    table_start = _HEADER.size + _SIZES.size
    if len(content) < table_start:
        raise damaged("it ends within its header")
    _, version, checksum = _HEADER.unpack_from(content)
    if version > FORMAT_VERSION:
        raise ModelError(
            f"{name} has format version {version}, and this twolevel reads up to "
            f"{FORMAT_VERSION}: upgrade twolevel"
        )
    size, count = _SIZES.unpack_from(content, _HEADER.size)
    if size != len(content):
        raise damaged(f"it has {len(content)} bytes instead of {size}")
    if zlib.crc32(content[_HEADER.size :]) != checksum:
        raise damaged("its checksum does not match")
    table_end = table_start + count * _ENTRY.size
    if table_end > size:
        raise damaged("its table of sections is too long")
    blocks = {}
    for section, offset, length in _ENTRY.iter_unpack(content[table_start:table_end]):
        if offset % _ALIGNMENT or offset < table_end or offset + length > size:
            raise damaged("a section lies outside the file")
        blocks[section.rstrip(b"\0").decode(errors="replace")] = content[offset : offset + length]
    sections = Sections(blocks, name)
    if version != _version_of(sections):  # The checksum does not cover it.
        raise damaged(f"its sections are not those of format version {version}")
    return sections


def _version_of(sections: Sections) -> int:
    return max([1, *(since for name, since in _SECTIONS_SINCE.items() if sections.under(name))])


def _map(name: str) -> memoryview:
    try:
        with open(name, "rb") as stream:  # noqa: PTH123 - pathlib would read "" as "."
            if not os.fstat(stream.fileno()).st_size:
                # A pipe cannot be mapped. One that holds something else may never end.
                start = stream.read(len(MAGIC))
                return memoryview(start + stream.read() if start == MAGIC else start)
            return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
    except OSError as error:
        raise ModelError(f"cannot read {name}: {error.strerror}") from error
