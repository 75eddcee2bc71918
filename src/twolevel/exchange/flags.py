"""Builds flag diacritics into the states, for tools that do not know them."""

from collections.abc import Callable, Collection

import numpy as np
from numpy.typing import NDArray

from twolevel.exchange.adapting import erased
from twolevel.exchange.graph import leading_to, ranges
from twolevel.fst.symbols import Flag, parse_flag
from twolevel.fst.transducer import Transducer

MAX_ARCS = 20_000_000
_MAX_CELLS = 1 << 29
_UNSET, _FAILS = 0, -1


def foma_misreads(flags: Collection[Flag]) -> bool:
    """After `@N.F.A@`, foma fails `@D.F.B@`, which HFST lets pass."""
    return {"N", "D"} <= {flag.operator for flag in flags if flag.value}


def eliminate_flags(
    transducer: Transducer, chosen: Callable[[Collection[Flag]], bool] = bool
) -> tuple[Transducer, list[str]]:
    """The same lookups without the flags of the chosen features, by default all.

    Also gives the features that were too costly to build in, and are no longer checked.
    """
    features: dict[str, dict[int, Flag]] = {}
    for number, symbol in enumerate(transducer.symbols):
        if flag := parse_flag(symbol):
            features.setdefault(flag.feature, {})[number] = flag
    ignored = []
    gone = np.zeros(len(transducer.symbols), np.bool_)
    for feature, flags in features.items():
        if not chosen(flags.values()):
            continue
        gone[list(flags)] = True
        unfolded = _unfold(transducer, flags)
        if unfolded is None:
            ignored.append(feature)
        else:
            transducer = unfolded
    return erased(transducer, gone), ignored


def _unfold(transducer: Transducer, flags: dict[int, Flag]) -> Transducer | None:
    """Pair each state with the settings of one feature that reach it."""
    values = list(dict.fromkeys(flag.value for flag in flags.values() if flag.value))
    width = 2 * len(values) + 1
    if width * max(transducer.state_count, len(transducer.symbols)) > _MAX_CELLS:
        return None
    after = np.tile(np.arange(width, dtype=np.int32), (len(transducer.symbols), 1))
    for number, flag in flags.items():
        value = 2 * values.index(flag.value) + 1 if flag.value else _UNSET
        after[number] = [_apply(flag.operator, value, setting) for setting in range(width)]
    matters = _where_it_matters(transducer, flags)
    seen = np.zeros(transducer.state_count * width, np.bool_)
    frontier = np.zeros(1, np.int64)
    steps, size = [], 0
    while len(frontier):
        seen[frontier] = True
        owners, places = ranges(transducer.first_arc, frontier // width)
        size += len(places)
        if size > max(MAX_ARCS, 2 * len(transducer.arcs)):
            return None
        settings = after[transducer.arcs["lower"][places], frontier[owners] % width]
        passes = settings != _FAILS
        arcs = transducer.arcs[places[passes]]
        targets = arcs["target"].astype(np.int64) * width
        targets += settings[passes] * matters[arcs["target"]]
        steps.append((frontier[owners[passes]], arcs, targets))
        frontier = np.unique(targets[~seen[targets]])
    pairs = np.flatnonzero(seen)
    sources, arcs, targets = map(np.concatenate, zip(*steps, strict=True))
    arcs["target"] = np.searchsorted(pairs, targets)
    final_weights = transducer.final_weights[pairs // width]
    return Transducer.from_arcs(
        transducer.symbols, np.searchsorted(pairs, sources), arcs, final_weights
    )


def _apply(operator: str, value: int, setting: int) -> int:
    """A value is an odd number, and the next number is its negation."""
    if operator == "P":
        return value
    if operator == "N" and value:
        return value + 1
    if operator in "NC":
        return _UNSET
    if operator == "U":
        other_negated = setting % 2 == 0 and setting != value + 1
        return value if setting in (_UNSET, value) or other_negated else _FAILS
    holds = setting == value if value else setting != _UNSET
    return setting if holds == (operator == "R") else _FAILS


def _where_it_matters(transducer: Transducer, flags: dict[int, Flag]) -> NDArray[np.bool_]:
    """The states from which the feature may be tested before it is set again."""
    labels, sources = transducer.arcs["lower"], transducer.sources()
    tests = np.isin(labels, [number for number, flag in flags.items() if flag.operator in "RDU"])
    plain = ~np.isin(labels, list(flags))
    return leading_to(transducer, sources[tests], plain)
