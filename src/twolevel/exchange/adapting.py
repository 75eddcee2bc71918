"""Changes to a transducer that let another tool give the same results."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.errors import ModelError
from twolevel.fst.symbols import is_mark, parse_flag
from twolevel.fst.transducer import ARC, EPSILON, IDENTITY, MAX_SYMBOLS, UNKNOWN, Transducer

_TAG_STARTS = ("+", "<", "[", "{", "^", "@")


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


def with_output_spelt(transducer: Transducer) -> Transducer:
    """Write letter by letter the long symbols that are never read, unless they look like tags.

    foma splits its input at the symbols of both sides, so an output `ch` would hide `c h`.
    """
    long = which(transducer, lambda s: len(s) > 1 and not s.startswith(_TAG_STARTS))
    spelt = np.flatnonzero(long & ~in_use(transducer, "lower"))
    if not len(spelt):
        return transducer
    transducer = _knowing(transducer, "".join(transducer.symbols[number] for number in spelt))
    numbers = {symbol: number for number, symbol in enumerate(transducer.symbols)}
    first = transducer.arcs.copy()
    sources: list[NDArray[Any]] = [transducer.sources()]
    arcs, count = [first], transducer.state_count
    for number in spelt:
        letters = [numbers[letter] for letter in transducer.symbols[number]]
        chosen = np.flatnonzero(first["upper"] == number)
        targets, places = np.unique(first["target"][chosen], return_inverse=True)
        for letter in reversed(letters[1:]):
            step = np.zeros(len(targets), ARC)
            step["upper"], step["target"] = letter, targets
            targets = count + np.arange(len(step))
            count += len(step)
            sources.append(targets)
            arcs.append(step)
        first["upper"][chosen], first["target"][chosen] = letters[0], targets[places]
    final_weights = np.full(count, np.inf, np.float32)
    final_weights[: transducer.state_count] = transducer.final_weights
    return without_marks(
        Transducer.from_arcs(
            transducer.symbols, np.concatenate(sources), np.concatenate(arcs), final_weights
        )
    )


def _knowing(transducer: Transducer, letters: str) -> Transducer:
    """Add letters to the alphabet, with arcs that read them wherever a wildcard did."""
    symbols = tuple(dict.fromkeys([*transducer.symbols, *letters]))
    if len(symbols) > MAX_SYMBOLS:
        raise ModelError(f"the export would have more than {MAX_SYMBOLS:,} symbols")
    wild = np.isin(transducer.arcs["lower"], (UNKNOWN, IDENTITY))
    sources, arcs = [transducer.sources()], [transducer.arcs]
    for number in range(len(transducer.symbols), len(symbols)):
        copies = transducer.arcs[wild]
        copies["lower"] = number
        copies["upper"][copies["upper"] == IDENTITY] = number
        sources.append(sources[0][wild])
        arcs.append(copies)
    return Transducer.from_arcs(
        symbols, np.concatenate(sources), np.concatenate(arcs), transducer.final_weights
    )


def flag_symbols(transducer: Transducer) -> NDArray[np.bool_]:
    return which(transducer, parse_flag)
