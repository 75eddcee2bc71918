"""Changes to a transducer that let another tool give the same results."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from twolevel.exchange.graph import reached_from_start
from twolevel.fst.symbols import is_mark, parse_flag
from twolevel.fst.transducer import ARC, EPSILON, IDENTITY, UNKNOWN, Transducer


def in_use(transducer: Transducer, *sides: str) -> NDArray[np.bool_]:
    """Which symbols stand on an arc, on the named sides or else on either."""
    used = np.zeros(len(transducer.symbols), np.bool_)
    for side in sides or ("upper", "lower"):
        used[transducer.arcs[side]] = True
    return used


def which(transducer: Transducer, test: Callable[[str], object]) -> NDArray[np.bool_]:
    return np.array([bool(test(symbol)) for symbol in transducer.symbols])


def has_wildcards(transducer: Transducer) -> bool:
    return bool(in_use(transducer)[[UNKNOWN, IDENTITY]].any())


def erased(transducer: Transducer, unwanted: NDArray[np.bool_]) -> Transducer:
    """The unwanted symbols become epsilon, and leave the alphabet."""
    numbers = np.where(unwanted, EPSILON, np.cumsum(~unwanted) - 1)
    arcs = transducer.arcs.copy()
    arcs["upper"], arcs["lower"] = numbers[arcs["upper"]], numbers[arcs["lower"]]
    symbols = tuple(s for s, gone in zip(transducer.symbols, unwanted, strict=True) if not gone)
    return Transducer.from_arcs(symbols, transducer.sources(), arcs, transducer.final_weights)


def without_marks(transducer: Transducer) -> Transducer:
    """Unused long symbols go too, lest a tool split its input at them.

    Unused letters stay, since wildcards must not match them.
    """
    unused = ~in_use(transducer) & which(transducer, lambda symbol: len(symbol) > 1)
    unused[: IDENTITY + 1] = False
    return erased(transducer, unused | which(transducer, is_mark))


def without_arcs_of(transducer: Transducer, unwanted: NDArray[np.bool_]) -> Transducer:
    arcs = transducer.arcs
    kept = ~(unwanted[arcs["upper"]] | unwanted[arcs["lower"]])
    return Transducer.from_arcs(
        transducer.symbols, transducer.sources()[kept], arcs[kept], transducer.final_weights
    )


def with_alphabet_on_arcs(transducer: Transducer) -> Transducer:
    """Put unused letters on arcs to a dead end, for a format that has no alphabet."""
    unused = np.flatnonzero(~in_use(transducer) & which(transducer, lambda s: len(s) == 1))
    if not (len(unused) and has_wildcards(transducer)):
        return transducer
    arcs = np.zeros(len(unused), ARC)
    arcs["upper"] = arcs["lower"] = unused
    arcs["target"] = transducer.state_count
    return Transducer.from_arcs(
        transducer.symbols,
        np.concatenate([transducer.sources(), np.zeros(len(arcs), np.uint32)]),
        np.concatenate([transducer.arcs, arcs]),
        np.append(transducer.final_weights, np.float32(np.inf)),
    )


def without_blank_starts(transducer: Transducer) -> Transducer:
    """Refuse the empty input and any that starts with a space. If none is read, nothing changes.

    The states in which nothing has been read yet are copied, and the copies come first.
    """
    arcs, sources = transducer.arcs, transducer.sources()
    is_silent = arcs["lower"] == EPSILON
    early = reached_from_start(transducer, is_silent)
    is_blank = which(transducer, lambda symbol: symbol.startswith(" "))[arcs["lower"]]
    if not (np.isfinite(transducer.final_weights[early]).any() or is_blank[early[sources]].any()):
        return transducer
    copy_of, count = np.cumsum(early) - 1, int(early.sum())
    moved = arcs.copy()
    moved["target"] += count
    copied = early[sources] & ~is_blank
    copies = moved[copied]
    copies["target"][is_silent[copied]] = copy_of[arcs["target"][copied & is_silent]]
    return Transducer.from_arcs(
        transducer.symbols,
        np.concatenate([copy_of[sources[copied]], sources + count]),
        np.concatenate([copies, moved]),
        np.append(np.full(count, np.inf, np.float32), transducer.final_weights),
    )


def flag_symbols(transducer: Transducer) -> NDArray[np.bool_]:
    return which(transducer, parse_flag)
