"""foma's files, which are text inside gzip. flookup reads the second label of an arc."""

import gzip
import re

import numpy as np

from twolevel.exchange.adapting import has_wildcards, in_use
from twolevel.exchange.lines import by_state, formatted, texts
from twolevel.exchange.parsing import EPSILON_NAME, Cursor, Side, Unreadable, assemble, decode
from twolevel.fst.transducer import EPSILON, IDENTITY, UNKNOWN, Transducer

MAGIC = b"##foma-net 1.0##\n"
_LAST_ROW = "-1 -1 -1 -1 -1\n"
_UNKNOWN_PATH_COUNT, _UNKNOWN_PROPERTY = -3, 2
# The line of the newline symbol runs on into an empty one.
_SYMBOL_LINE = re.compile(rb"(\d{1,9}) (.+|\n)\n")


def write(transducer: Transducer) -> bytes:
    symbols, arcs = transducer.symbols, transducer.arcs
    # foma merges alphabets on the understanding that they are sorted.
    order = [EPSILON, UNKNOWN, IDENTITY]
    order += sorted(range(len(order), len(symbols)), key=symbols.__getitem__)
    labels = np.argsort(order)
    absent = {UNKNOWN} if not in_use(transducer)[UNKNOWN] else set()
    absent |= set() if has_wildcards(transducer) else {IDENTITY}
    sigma = [f"{labels[n]} {symbols[n] or EPSILON_NAME}\n" for n in order if n not in absent]

    sources = transducer.sources()
    is_final = np.isfinite(transducer.final_weights).astype(np.uint8)
    ends = np.flatnonzero(np.diff(transducer.first_arc) == 0)
    arc_columns = [
        formatted(sources, "{} "),
        formatted(labels[arcs["upper"]], "{} "),
        formatted(labels[arcs["lower"]], "{} "),
        formatted(arcs["target"], "{} "),
        formatted(is_final[sources], "{}\n"),
    ]
    none, blank = texts(["-1 "] * len(ends)), texts([""] * len(ends))
    end_columns = [formatted(ends, "{} "), none, blank, none, formatted(is_final[ends], "{}\n")]
    rows = by_state(np.concatenate([sources, ends]), arc_columns, end_columns)

    # Sides, arcs, states, rows, final states and paths; then whether it is deterministic, pruned,
    # minimal, free of epsilons, free of loops and complete; then a name.
    properties = [2, len(arcs), len(is_final), len(arcs) + len(ends) + 1, is_final.sum()]
    properties += [_UNKNOWN_PATH_COUNT, 0, 0, 0, 0, 0, _UNKNOWN_PROPERTY, "twolevel"]
    text = (
        f"##props##\n{' '.join(map(str, properties))}\n##sigma##\n{''.join(sigma)}"
        f"##states##\n{rows}{_LAST_ROW}##end##\n"
    )
    return gzip.compress(MAGIC + text.encode(), compresslevel=4, mtime=0)


def read(cursor: Cursor) -> Transducer:
    """From the text, once it is unzipped."""
    cursor.until(b"\n##sigma##\n")
    names = {}
    while line := _SYMBOL_LINE.match(cursor.content, cursor.offset):
        names[int(line[1])] = decode(line[2])
        cursor.take(len(line[0]))
    names[EPSILON] = ""
    cursor.until(b"##states##\n")
    rows = bytes(cursor.until(_LAST_ROW.encode()))
    cursor.until(b"##end##\n")

    damaged = Unreadable("its table of states is damaged")
    if not rows.endswith(b"\n") or rows.replace(b"-1", b"1").translate(None, b"0123456789 \n"):
        raise damaged
    if re.search(rb"\d-", rows):
        raise damaged
    numbers = np.fromstring(rows, np.int64, sep=" ")
    characters = np.frombuffer(rows, np.uint8)
    gaps = characters[characters <= ord(" ")]
    ends = np.flatnonzero(gaps == ord("\n")) + 1
    widths = np.diff(ends, prepend=0)
    if len(numbers) != len(gaps) or widths[0] < 4 or widths.min() < 2 or widths.max() > 5:
        raise damaged

    # A row is `[state] upper [lower] target [final]`. The first of each state has both ends.
    opens = widths >= 4
    starts = ends - widths
    states, is_final = numbers[starts[opens]], numbers[ends[opens] - 1] == 1
    if not 0 <= states.min() <= states.max() < len(widths):
        raise damaged
    final_weights = np.full(states.max() + 1, np.inf)
    final_weights[states[is_final]] = 0
    targets = numbers[ends - 1 - opens]
    is_arc = targets != -1
    upper, lower = numbers[starts + opens][is_arc], numbers[ends - 2 - opens][is_arc]
    sources = states[np.cumsum(opens) - 1][is_arc]
    sides = Side(lower, names), Side(upper, names)
    return assemble(sources, targets[is_arc], *sides, np.zeros(len(sources)), final_weights)
