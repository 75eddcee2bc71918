"""Transducers written out arc by arc, for tests that need no compiler."""

import numpy as np

from twolevel.fst.transducer import ARC, RESERVED_SYMBOLS, Transducer


def machine(arcs, finals, symbols=()):
    """From (source, target, input, output[, weight]) and {state: weight}; input is lower."""
    names = list(dict.fromkeys([*RESERVED_SYMBOLS, *symbols, *(s for a in arcs for s in a[2:4])]))
    count = max([0, *finals, *(state for arc in arcs for state in arc[:2])]) + 1
    rows = [(names.index(a[3]), names.index(a[2]), a[1], a[4] if len(a) > 4 else 0) for a in arcs]
    weights = np.array([finals.get(state, np.inf) for state in range(count)], np.float32)
    sources = np.array([arc[0] for arc in arcs], np.uint32)
    return Transducer.from_arcs(tuple(names), sources, np.array(rows, ARC), weights)


def paths(*entries):
    """From entries that each list the (input, output[, weight]) of one path's arcs."""
    arcs, finals = [], {}
    for entry in entries:
        state = 0
        for arc in entry:
            arcs.append((state, len(arcs) + 1, *arc))
            state = len(arcs)
        finals[state] = 0
    return machine(arcs, finals)


def entry(word, analysis, weight=0):
    """A path for `paths` that reads the letters of a word, then gives its analysis."""
    return [
        *((letter, "") for letter in word),
        *(("", letter) for letter in analysis),
        ("", "", weight),
    ]
