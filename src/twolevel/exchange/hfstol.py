"""The body of HFST's optimized-lookup files.

The transition table has a block for each state: a row without symbols that says whether it is
final, then its arcs, grouped by what they read. A state with several groups also has a place in
the index table: the row there says whether it is final, and the row `1 + symbol` further on points
to that symbol's group. Flags are grouped with epsilon. The start is at place 0.
"""

import struct
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.exchange.adapting import flag_symbols, in_use, which
from twolevel.exchange.parsing import EPSILON_NAME, Cursor, Side, Unreadable, assemble, decode
from twolevel.fst.transducer import EPSILON, Transducer

# Input symbols, all symbols, index rows, transition rows, states and arcs; whether there are
# weights; and eight properties that lookup can do without.
_HEADER = "<HHIIIII32x"
_NO_SYMBOL, _NO_TARGET = 0xFFFF, 0xFFFFFFFF
_IN_TRANSITIONS = 1 << 31
_INDEX_ROW = np.dtype([("input", "<u2"), ("target", "<u4")])
_PLAIN_ROW = np.dtype([("input", "<u2"), ("output", "<u2"), ("target", "<u4")])
_WEIGHTED_ROW = np.dtype([*_PLAIN_ROW.descr, ("weight", "<f4")])
# How far behind the end of the index table a gap may still be filled.
_WINDOW_ROWS = 2048


def write(transducer: Transducer) -> bytes:
    is_flag = flag_symbols(transducer)
    # Lookup splits at the input symbols, and its wildcards match whatever else it meets.
    is_input = in_use(transducer, "lower") | which(transducer, lambda symbol: len(symbol) <= 1)
    is_input &= ~is_flag
    order = np.lexsort((~is_flag, ~is_input))
    labels = np.argsort(order)
    groups = np.where(is_flag, EPSILON, labels)

    sources, arcs = transducer.sources().astype(np.int64), transducer.arcs
    arcs = arcs[np.lexsort((labels[arcs["lower"]], groups[arcs["lower"]], sources))]
    arc_rows = np.arange(len(arcs)) + sources + 1
    state_rows = transducer.first_arc[:-1] + np.arange(transducer.state_count)
    keys = sources << 16 | groups[arcs["lower"]]
    leaders = np.flatnonzero(np.diff(keys, prepend=-1))
    group_counts = np.bincount(sources[leaders], minlength=transducer.state_count)
    is_indexed = group_counts > 1
    is_indexed[0] = True
    leaders = leaders[is_indexed[sources[leaders]]]
    leader_groups = groups[arcs["lower"][leaders]]
    addresses = state_rows + _IN_TRANSITIONS
    addresses[is_indexed] = places = _interleave(group_counts[is_indexed], leader_groups + 1)

    is_final = np.isfinite(transducer.final_weights)
    index = np.empty(places.max() + 1 + len(labels), _INDEX_ROW)
    index[:] = _NO_SYMBOL, _NO_TARGET
    finals = is_indexed & is_final
    index["target"][addresses[finals]] = transducer.final_weights[finals].view("<u4")
    pointers = addresses[sources[leaders]] + 1 + leader_groups
    index["input"][pointers] = leader_groups
    index["target"][pointers] = arc_rows[leaders] + _IN_TRANSITIONS

    # Lookup peeks at the two rows after the last state's first.
    rows = np.empty(len(arcs) + len(state_rows) + 2, _WEIGHTED_ROW)
    rows[:] = _NO_SYMBOL, _NO_SYMBOL, _NO_TARGET, 0
    rows["target"][state_rows[is_final]] = 1
    rows["weight"][state_rows[is_final]] = transducer.final_weights[is_final]
    rows["input"][arc_rows], rows["output"][arc_rows] = labels[arcs["lower"]], labels[arcs["upper"]]
    rows["target"][arc_rows], rows["weight"][arc_rows] = addresses[arcs["target"]], arcs["weight"]

    sizes = is_input.sum(), len(labels), len(index), len(rows), len(state_rows), len(arcs)
    names = "".join(f"{transducer.symbols[number] or EPSILON_NAME}\0" for number in order)
    return b"".join([struct.pack(_HEADER, *sizes, 1), names.encode(), index.data, rows.data])


def _interleave(counts: NDArray[Any], offsets: NDArray[Any]) -> NDArray[np.int64]:
    """For each state, the first place where its own row and those at its offsets are free."""
    all_offsets = offsets.tolist()
    places = []
    base = taken = 0  # Bit n of `taken` is row `base + n`.
    for start, end in pairwise([0, *np.cumsum(counts).tolist()]):
        blocked, shape = taken, 1
        for offset in all_offsets[start:end]:
            blocked |= taken >> offset
            shape |= 1 << offset
        place = (~blocked & (blocked + 1)).bit_length() - 1
        places.append(base + place)
        taken |= shape << place
        if place > _WINDOW_ROWS:
            base += place - _WINDOW_ROWS
            taken >>= place - _WINDOW_ROWS
    return np.array(places, np.int64)


def read(cursor: Cursor) -> Transducer:
    _, symbol_count, index_count, row_count, _, _, weighted = cursor.unpack(_HEADER)
    names = {number: decode(cursor.until(b"\0")) for number in range(symbol_count)} | {EPSILON: ""}
    index = cursor.array(_INDEX_ROW, index_count)
    rows = cursor.array(_WEIGHTED_ROW if weighted else _PLAIN_ROW, row_count)
    weights = rows["weight"] if weighted else np.zeros(row_count, np.float32)

    # States are numbered by their blocks. Those with a place in the index get a number after these.
    is_arc = rows["input"] != _NO_SYMBOL
    blocks = np.cumsum(~is_arc)
    block_count = row_count - int(is_arc.sum()) + 1
    pointers = np.flatnonzero(index["input"] != _NO_SYMBOL)
    owners = pointers - 1 - index["input"][pointers]
    pointed = index["target"][pointers].astype(np.int64) - _IN_TRANSITIONS
    addresses = rows["target"][is_arc].astype(np.int64)
    direct = addresses >= _IN_TRANSITIONS
    direct_rows = addresses[direct] - _IN_TRANSITIONS
    places = np.unique(np.concatenate([[0], owners, addresses[~direct]]))
    for numbers, limit in ((pointed, row_count), (direct_rows, row_count), (places, index_count)):
        if len(numbers) and not 0 <= numbers.min() <= numbers.max() < limit:
            raise Unreadable("an arc points outside its tables")
    states = block_count + np.arange(len(places))
    states[np.searchsorted(places, owners)] = blocks[pointed]
    targets = np.empty(len(addresses), np.int64)
    targets[direct] = blocks[direct_rows]
    targets[~direct] = states[np.searchsorted(places, addresses[~direct])]

    final_weights = np.full(block_count + len(places), np.inf, np.float32)
    final_rows = ~is_arc & (rows["target"] == 1)
    final_weights[blocks[final_rows]] = weights[final_rows]
    heads = index[places]
    is_final = (heads["input"] == _NO_SYMBOL) & (heads["target"] != _NO_TARGET)
    head_weights = heads["target"].copy().view("<f4") if weighted else np.float32(0)
    final_weights[states] = np.where(is_final, head_weights, np.inf)
    final_weights = final_weights[: max(block_count, states.max() + 1)]

    sides = Side(rows["input"][is_arc], names), Side(rows["output"][is_arc], names)
    return assemble(blocks[is_arc], targets, *sides, weights[is_arc], final_weights, states[0])
