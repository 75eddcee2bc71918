"""HFST's files: a header of keys and values, then a transducer in one of several formats."""

import struct

from twolevel.exchange import foma, hfstol, openfst
from twolevel.exchange.parsing import EPSILON_NAME, Cursor, Unreadable, decode
from twolevel.fst.transducer import Transducer

MAGIC = b"HFST\0"


def write(transducer: Transducer) -> bytes:
    table = [(symbol or EPSILON_NAME, number) for number, symbol in enumerate(transducer.symbols)]
    return _header("TROPICAL_OPENFST") + openfst.write(transducer, table)


def write_optimized(transducer: Transducer) -> bytes:
    return _header("HFST_OLW") + hfstol.write(transducer)


def _header(kind: str) -> bytes:
    fields = f"version\x003.3\0type\0{kind}\0name\0twolevel\0".encode()
    return MAGIC + struct.pack("<Hx", len(fields)) + fields


def read(cursor: Cursor) -> Transducer:
    cursor.take(len(MAGIC))
    fields = bytes(cursor.take(*cursor.unpack("<Hx"))).split(b"\0")
    kind = decode(dict(zip(fields[::2], fields[1::2], strict=False)).get(b"type", b""))
    if kind in ("TROPICAL_OPENFST", "LOG_OPENFST"):
        return openfst.read(cursor)
    if kind in ("HFST_OL", "HFST_OLW"):
        return hfstol.read(cursor)
    if kind == "FOMA":
        # hfst-lookup reads the side that flookup writes.
        return foma.read(cursor).inverted()
    raise Unreadable(f"it is an HFST file of type {kind[:40]!r}; run hfst-fst2fst -t on it")
