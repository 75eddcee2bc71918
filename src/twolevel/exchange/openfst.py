"""OpenFst's binary files: `vector` is written, and `const` is read too."""

import struct
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.exchange.att import names_of, unescape
from twolevel.exchange.parsing import Cursor, Side, Unreadable, assemble, decode
from twolevel.fst.transducer import Transducer

MAGIC = struct.pack("<i", 0x7EB2FDD6)
_TABLE_MAGIC = struct.pack("<i", 0x7EB2FB74)
# Version, flags, properties, start state, states and arcs.
_HEADER = "<iiQqqq"
_HAS_INPUT_TABLE, _HAS_OUTPUT_TABLE, _ALIGNED = 1, 2, 4
_EXPANDED_AND_MUTABLE, _INPUT_SORTED = 0x3, 0x1000_0000
_ALIGNMENT = 16
_ARC = np.dtype([("input", "<i4"), ("output", "<i4"), ("weight", "<f4"), ("target", "<i4")])
_CONST_STATE = np.dtype([("final", "<f4"), ("first", "<u4"), ("arcs", "<u4"), ("epsilons", "V8")])
# In a vector file, each state's arcs follow its final weight and their 64-bit count.
_STATE_WORDS, _ARC_WORDS = 3, 4
# pynini numbers its own bracketed symbols in the first private plane, so ours take the second.
_PYNINI_LABELS, _LONG_LABELS = 0xF0000, 0x100000

_Body = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]  # Arc counts, arcs and final weights.


def symbol_table(symbols: Sequence[str]) -> list[tuple[str, int]]:
    """A letter's label is its code point, which is what pynini's `utf8` strings have."""
    labels = [
        ord(s) if len(s) == 1 and 0 < ord(s) < _LONG_LABELS else _LONG_LABELS + number
        for number, s in enumerate(symbols)
    ]
    return list(zip(names_of(symbols, "openfst"), [0, *labels[1:]], strict=True))


def write(transducer: Transducer, table: Sequence[tuple[str, int]]) -> bytes:
    """`table` has the name and the label of each symbol."""
    labels = np.array([label for _, label in table], np.int64)
    ours = transducer.arcs
    ours = ours[np.lexsort((labels[ours["lower"]], transducer.sources()))]
    arcs = np.empty(len(ours), _ARC)
    arcs["input"], arcs["output"] = labels[ours["lower"]], labels[ours["upper"]]
    arcs["weight"], arcs["target"] = ours["weight"], ours["target"]
    counts = np.diff(transducer.first_arc)
    starts, in_arc = _layout(counts)
    words = np.zeros(len(in_arc), "<i4")
    words[in_arc] = arcs.view("<i4")
    words[starts], words[starts + 1] = transducer.final_weights.view("<i4"), counts
    flags, properties = _HAS_INPUT_TABLE | _HAS_OUTPUT_TABLE, _EXPANDED_AND_MUTABLE | _INPUT_SORTED
    header = struct.pack(_HEADER, 2, flags, properties, 0, len(counts), len(arcs))
    packed = [_TABLE_MAGIC, _string("symbols"), struct.pack("<qq", labels.max() + 1, len(table))]
    packed += [_string(name) + struct.pack("<q", label) for name, label in table]
    return b"".join(
        [MAGIC, _string("vector"), _string("standard"), header, *packed, *packed, words.data]
    )


def read(cursor: Cursor, known_labels: Mapping[int, str] | None = None) -> Transducer:
    """On a side with no symbol table, labels are code points or else among `known_labels`."""
    if cursor.take(len(MAGIC)) != MAGIC:
        raise Unreadable("its OpenFst header is damaged")
    kind, arc_type = _read_string(cursor), _read_string(cursor)
    if kind not in ("vector", "const"):
        raise Unreadable(f"it is of type {kind[:40]!r}; run fstconvert --fst_type=vector on it")
    if arc_type not in ("standard", "log"):
        raise Unreadable(f"its arcs are of type {arc_type[:40]!r}, not standard or log")
    version, flags, _, start, state_count, arc_count = cursor.unpack(_HEADER)
    input_names = _read_table(cursor) if flags & _HAS_INPUT_TABLE else None
    output_names = _read_table(cursor) if flags & _HAS_OUTPUT_TABLE else None
    if kind == "vector":
        counts, arcs, final_weights = _read_vector(cursor, state_count)
    else:
        aligned = version == 1 or bool(flags & _ALIGNED)
        counts, arcs, final_weights = _read_const(cursor, state_count, arc_count, aligned)
    if start == -1:
        start, final_weights = len(counts), np.append(final_weights, np.inf)
    if output_names is None and input_names is not None:
        # HFST writes one table for both sides.
        shared = np.isin(arcs["output"], list(input_names)).all()
        output_names = input_names if shared else None
    inputs, outputs = (
        Side(arcs[side], names or _code_points(arcs[side], known_labels or {}))
        for side, names in (("input", input_names), ("output", output_names))
    )
    sources = np.repeat(np.arange(len(counts)), counts)
    return assemble(sources, arcs["target"], inputs, outputs, arcs["weight"], final_weights, start)


def _layout(counts: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Where each state of a vector file begins, in words, and which words belong to arcs."""
    ends = np.append(0, np.cumsum(_STATE_WORDS + _ARC_WORDS * counts.astype(np.int64)))
    in_arc = np.ones(ends[-1], np.bool_)
    in_arc[ends[:-1, None] + np.arange(_STATE_WORDS)] = False
    return ends[:-1], in_arc


def _read_vector(cursor: Cursor, state_count: int) -> _Body:
    """A file that was written to a pipe may give -1 for its states, and run to its end."""
    begin = cursor.offset
    found: list[int] = []
    while cursor.remaining if state_count == -1 else len(found) < state_count:
        found += cursor.unpack("<4xq")
        cursor.take(found[-1] * _ARC.itemsize)
    counts = np.array(found, np.int64)
    starts, in_arc = _layout(counts)
    words = np.frombuffer(cursor.content, "<i4", len(in_arc), begin)
    return counts, words[in_arc].view(_ARC), words[starts].view("<f4")


def _read_const(cursor: Cursor, state_count: int, arc_count: int, aligned: bool) -> _Body:
    cursor.take(-cursor.offset % _ALIGNMENT * aligned)
    states = cursor.array(_CONST_STATE, state_count)
    cursor.take(-cursor.offset % _ALIGNMENT * aligned)
    arcs = cursor.array(_ARC, arc_count)
    counts = states["arcs"].astype(np.int64)
    if counts.sum() != arc_count or np.any(states["first"] != np.cumsum(counts) - counts):
        raise Unreadable("its table of states is damaged")
    return counts, arcs, states["final"]


def _string(text: str) -> bytes:
    encoded = text.encode()
    return struct.pack("<i", len(encoded)) + encoded


def _read_string(cursor: Cursor) -> str:
    return decode(cursor.take(*cursor.unpack("<i")))


def _read_table(cursor: Cursor) -> dict[int, str]:
    if cursor.take(len(_TABLE_MAGIC)) != _TABLE_MAGIC:
        raise Unreadable("its symbol table is damaged")
    cursor.take(*cursor.unpack("<i"))
    names = {}
    for _ in range(cursor.unpack("<8xq")[0]):
        name, (label,) = _read_string(cursor), cursor.unpack("<q")
        is_space = label == ord(" ") and name.lower() == "<space>"
        names[label] = " " if is_space else unescape(name)
    return names | {0: ""}


def _code_points(labels: NDArray[Any], known: Mapping[int, str]) -> dict[int, str]:
    numbers = [n for n in np.unique(labels).tolist() if n and n not in known]
    for number in numbers:
        is_character = ord("\t") <= number < _PYNINI_LABELS and not 0xD800 <= number < 0xE000
        if not is_character:
            raise Unreadable(
                f"it has no symbol table, and label {number} is not a character; "
                "attach the tables with fstsymbols"
            )
    has_continuation = any(0x80 <= number < 0xC0 for number in numbers)
    if has_continuation and 0xC2 <= numbers[-1] <= 0xF4:
        raise Unreadable(
            "its labels seem to be UTF-8 bytes; build it with token_type='utf8', "
            "or attach symbol tables"
        )
    return {0: "", **known, **{number: chr(number) for number in numbers}}
