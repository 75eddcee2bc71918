"""Symbols arranged so that foma's way of splitting its input finds the same words."""

import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.errors import ModelError
from twolevel.exchange.adapting import flag_symbols, in_use, which, without_marks
from twolevel.exchange.graph import leading_to
from twolevel.fst.transducer import ARC, EPSILON, IDENTITY, MAX_SYMBOLS, UNKNOWN, Transducer

MAX_ACCENTS = 3
_TAG_STARTS = ("+", "<", "[", "{", "^", "@")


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
    symbols = _extended(transducer.symbols, letters)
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


def with_accents_joined(transducer: Transducer) -> tuple[Transducer, bool]:
    """Add arcs that read a letter and its combining marks at once, as foma insists on doing.

    Also says whether that covered all words: none has over `MAX_ACCENTS` marks in a row.
    """
    was_read = {transducer.symbols[n] for n in np.flatnonzero(in_use(transducer, "lower"))}
    accents = sorted(filter(_is_accent, was_read))
    for _ in range(MAX_ACCENTS):
        longer: list[str] = []
        for accent in accents:
            transducer, joined = _join(transducer, accent, was_read)
            longer += filter(_is_accent, joined)
        accents = sorted(set(longer))
    return transducer, not accents


def _is_accent(symbol: str) -> bool:
    return bool(symbol) and unicodedata.category(symbol[0]) == "Mn"


def _join(transducer: Transducer, accent: str, was_read: set[str]) -> tuple[Transducer, list[str]]:
    """A joined symbol leads into a copy of the silent way to the accent, which is then skipped."""
    arcs, sources = transducer.arcs, transducer.sources()
    is_silent = (flag_symbols(transducer)[arcs["lower"]]) | (arcs["lower"] == EPSILON)
    is_accent = arcs["lower"] == transducer.symbols.index(accent)
    before = leading_to(transducer, sources[is_accent], is_silent)
    copy_of = transducer.state_count + np.cumsum(before) - 1
    # Where the grammar has the joined symbol itself, our lookup never reads it in two pieces.
    is_base = which(transducer, lambda symbol: symbol + accent not in was_read)
    is_base[: IDENTITY + 1] = False
    enters = before[arcs["target"]] & ~is_silent & is_base[arcs["lower"]]
    stays = before[arcs["target"]] & is_silent
    entering, staying, leaving = arcs[enters], arcs[stays], arcs[is_accent]

    bases, places = np.unique(entering["lower"], return_inverse=True)
    joined = [transducer.symbols[base] + accent for base in bases]
    symbols = _extended(transducer.symbols, joined)
    entering["lower"] = np.array([symbols.index(symbol) for symbol in joined], np.uint16)[places]
    entering["target"], staying["target"] = copy_of[entering["target"]], copy_of[staying["target"]]
    leaving["lower"] = EPSILON
    new_sources = sources[enters], copy_of[sources[stays]], copy_of[sources[is_accent]]
    result = Transducer.from_arcs(
        symbols,
        np.concatenate([sources, *new_sources]),
        np.concatenate([arcs, entering, staying, leaving]),
        np.append(transducer.final_weights, np.full(before.sum(), np.inf, np.float32)),
    )
    return result, joined


def _extended(symbols: tuple[str, ...], more: Iterable[str]) -> tuple[str, ...]:
    symbols = tuple(dict.fromkeys([*symbols, *more]))
    if len(symbols) > MAX_SYMBOLS:
        raise ModelError(f"the export would have more than {MAX_SYMBOLS:,} symbols")
    return symbols
