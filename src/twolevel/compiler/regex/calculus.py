"""The operators of the xfst notation, on pynini machines over one fixed alphabet.

The whole alphabet is known before any machine is built, so `?` is spelt out at once and no two
machines need harmonising. Symbols outside the alphabet are played by three stand-ins: the fewest
with which composing two changes of an unknown symbol can still give a third one. They become
UNKNOWN and IDENTITY on the way out.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pynini
from numpy.typing import NDArray

from twolevel.compiler.algebra import from_fst, optimise, to_fst
from twolevel.compiler.effort import Budget, Fst, concatenate, size
from twolevel.compiler.limits import check, share
from twolevel.fst.transducer import ARC, EPSILON, IDENTITY, UNKNOWN, Transducer

_STAND_INS = 3
SPARE_SYMBOLS = _STAND_INS + 1
# One expression may have a tenth of --max-states.
_SHARES = 10


class OperandError(Exception):
    """An operator cannot be applied. The caller knows where it stands in the source."""


def path(labels: Sequence[int]) -> Fst:
    fst = pynini.Fst()
    fst.add_states(len(labels) + 1)
    fst.set_start(0)
    fst.set_final(len(labels))
    for state, label in enumerate(labels):
        fst.add_arc(state, pynini.Arc(label, label, 0, state + 1))
    return fst


def one_of(pairs: Iterable[tuple[int, int]]) -> Fst:
    fst = pynini.Fst()
    fst.add_states(2)
    fst.set_start(0)
    fst.set_final(1)
    for upper, lower in pairs:
        fst.add_arc(0, pynini.Arc(upper, lower, 0, 1))
    return fst


def union(*parts: Fst) -> Fst:
    return pynini.Fst().union(*parts)


def weigh(fst: Fst, weight: float) -> Fst:
    ending = path([])
    ending.set_final(0, weight)
    return concatenate(fst, ending)


def _labels(machine: Transducer) -> NDArray[np.uint16]:
    return np.union1d(machine.arcs["upper"], machine.arcs["lower"])


def _has(fst: Fst, quality: Any) -> bool:
    return bool(fst.properties(quality, True) == quality)


class Calculus:
    """No method changes its operands. `letters` are the symbols that `?` matches."""

    def __init__(self, symbols: tuple[str, ...], letters: Iterable[int], max_states: int) -> None:
        self._max_size = share(max_states, _SHARES)
        self._budget = Budget(max_states)
        self._symbols = symbols
        self._first_stand_in = len(symbols)
        self._marker = len(symbols) + _STAND_INS
        self._letters = [*letters, *range(self._first_stand_in, self._marker)]

    @cached_property
    def any_symbol(self) -> Fst:
        return one_of((letter, letter) for letter in self._letters)

    @cached_property
    def _anything(self) -> Fst:
        return self.optimise(pynini.closure(self.any_symbol))

    def check_size(self, parts: float) -> None:
        check(parts, self._max_size, "states and arcs")

    def _product(self, first: Fst, second: Fst) -> Fst:
        self._budget.check_product(first, second, self._max_size)
        return pynini.compose(first, second.copy().arcsort("ilabel"))

    def _optimised(self, fst: Fst) -> Transducer:
        machine = optimise(self._flat(fst), self._budget)
        self.check_size(machine.state_count + len(machine.arcs))
        return machine

    def _flat(self, fst: Fst) -> Transducer:
        return from_fst(fst, self._symbols)

    def _rebuilt(
        self, machine: Transducer, sources: NDArray[Any], arcs: NDArray[Any]
    ) -> Transducer:
        return Transducer.from_arcs(self._symbols, sources, arcs, machine.final_weights)

    def optimise(self, fst: Fst) -> Fst:
        return to_fst(self._optimised(fst))

    def finish(self, fst: Fst) -> Transducer:
        """The optimised machine, without stand-ins."""
        machine = self._flat(fst)
        upper, lower = machine.arcs["upper"], machine.arcs["lower"]
        kept_as_is = (upper == lower) & (upper >= self._first_stand_in)
        for side in (upper, lower):
            side[side >= self._first_stand_in] = UNKNOWN
            side[kept_as_is] = IDENTITY
        return optimise(self._rebuilt(machine, machine.sources(), machine.arcs), self._budget)

    def _language(self, fst: Fst, operation: str) -> Fst:
        fst = self.optimise(fst)
        if not _has(fst, pynini.ACCEPTOR):
            raise OperandError(f"{operation} needs plain strings, but here are pairs such as a:b")
        return fst

    def repeat(self, fst: Fst, least: int, most: int | None = None) -> Fst:
        if most is None and least <= 1:
            return pynini.closure(fst) if least == 0 else fst.plus
        fst = self.optimise(fst)
        self.check_size(size(fst) * (most or least))
        if most is None:
            return concatenate(*[fst] * least, pynini.closure(fst))
        if most == 0:
            return path([])
        # Each optional copy may end the whole; skipping copies one by one would be quadratic.
        stop = path([self._marker])
        machine = self._flat(concatenate(*[fst] * least, *[stop, fst] * (most - least), stop))
        arcs, sources = machine.arcs, machine.sources()
        stops = arcs["upper"] == self._marker
        machine.final_weights[sources[stops]] = 0
        arcs["upper"][stops] = arcs["lower"][stops] = EPSILON
        return to_fst(machine)

    def cross(self, upper: Fst, lower: Fst) -> Fst:
        """Pair the strings symbol by symbol from the left, padding the shorter at its end."""
        padding = pynini.closure(path([self._marker]))
        sides = [
            self.optimise(concatenate(self._language(side, "pairing"), padding))
            for side in (upper, lower)
        ]
        above, below = (np.unique(self._flat(side).arcs["upper"]) for side in sides)
        self.check_size(len(above) * len(below))
        pairs = np.zeros(len(above) * len(below), ARC)
        pairs["upper"], pairs["lower"] = np.repeat(above, len(below)), np.tile(below, len(above))
        pairs = pairs[(pairs["upper"] != self._marker) | (pairs["lower"] != self._marker)]
        any_pairs = Transducer.from_arcs(
            self._symbols, np.zeros(len(pairs), np.int64), pairs, np.zeros(1, np.float32)
        )
        paired = self._product(sides[0], to_fst(any_pairs))
        return self._without_marker(self._product(paired, sides[1]))

    def _without_marker(self, fst: Fst) -> Fst:
        erasure = [(self._marker, EPSILON)]
        return fst.relabel_pairs(erasure, erasure)

    def intersect(self, first: Fst, second: Fst) -> Fst:
        encoder = pynini.EncodeMapper(encode_labels=True)
        first, second = (self.optimise(fst).encode(encoder) for fst in (first, second))
        return self._product(first, second).decode(encoder)

    def subtract(self, first: Fst, second: Fst) -> Fst:
        encoder = pynini.EncodeMapper(encode_labels=True)
        second = self.optimise(pynini.arcmap(second, map_type="rmweight")).encode(encoder)
        if not _has(second, pynini.I_DETERMINISTIC | pynini.ACCEPTOR):
            # Optimising gave up at a lower limit, but there is no other way here.
            second = self._budget.determinised(second, self._max_size)
        first = self.optimise(first).encode(encoder)
        self._budget.check_product(first, second, self._max_size)
        return pynini.difference(first, second.arcsort()).decode(encoder)

    def complement(self, fst: Fst) -> Fst:
        return self.subtract(self._anything, self._language(fst, "'~'"))

    def other_symbol(self, fst: Fst) -> Fst:
        return self.subtract(self.any_symbol, fst)

    def contains(self, fst: Fst) -> Fst:
        """As in HFST, a language loses its weights here, and a relation keeps them."""
        if _has(fst, pynini.ACCEPTOR):
            fst = pynini.arcmap(fst, map_type="rmweight")
        return concatenate(self._anything, fst, self._anything)

    def contains_weighted(self, fst: Fst, weight: float) -> Fst:
        """Strings that contain `fst`, weighing `weight` for each place where it begins."""
        fst = pynini.arcmap(self._language(fst, "'$::'"), map_type="rmweight")
        marker = path([self._marker])
        marked = pynini.closure(union(self.any_symbol, marker))
        match = concatenate(self.ignore(fst, marker), marked)
        after_letter = union(path([]), concatenate(marked, self.any_symbol))
        faults = union(
            concatenate(marked, marker, self.subtract(marked, match)),
            concatenate(after_letter, self.subtract(match, concatenate(marker, marked))),
            concatenate(marked, marker, marker, marked),
        )
        charged = pynini.closure(union(self.any_symbol, weigh(marker, weight)))
        with_match = concatenate(charged, weigh(marker, weight), charged)
        return self._without_marker(self.subtract(with_match, faults))

    def contains_once(self, fst: Fst) -> Fst:
        something = self.any_symbol.plus
        begins_again = self.intersect(
            concatenate(something, fst, self._anything), concatenate(fst, self._anything)
        )
        ends_again = self.intersect(concatenate(fst, something), fst)
        return self.subtract(self.contains(fst), self.contains(union(begins_again, ends_again)))

    def contains_at_most_once(self, fst: Fst) -> Fst:
        return union(self.contains_once(fst), self.subtract(self._anything, self.contains(fst)))

    def ignore(self, fst: Fst, noise: Fst) -> Fst:
        host, guest = self._optimised(fst), self._optimised(noise)
        self.check_size(host.state_count * (len(guest.arcs) + guest.state_count))
        states = np.arange(host.state_count)
        starts = host.state_count + guest.state_count * states  # Each has its own copy of `noise`.
        ends = np.flatnonzero(np.isfinite(guest.final_weights))
        copies = np.tile(guest.arcs, len(states))
        copies["target"] = np.add.outer(starts, guest.arcs["target"]).ravel()
        entries, exits = np.zeros(len(states), ARC), np.zeros(len(states) * len(ends), ARC)
        entries["target"], exits["target"] = starts, np.repeat(states, len(ends))
        exits["weight"] = np.tile(guest.final_weights[ends], len(states))
        sources = [
            host.sources(),
            np.add.outer(starts, guest.sources()).ravel(),
            states,
            np.add.outer(starts, ends).ravel(),
        ]
        final_weights = np.full(starts[-1] + guest.state_count, np.inf, np.float32)
        final_weights[states] = host.final_weights
        arcs = np.concatenate([host.arcs, copies, entries, exits])
        return to_fst(
            Transducer.from_arcs(self._symbols, np.concatenate(sources), arcs, final_weights)
        )

    def compose(self, first: Fst, second: Fst) -> Fst:
        above, below = self._optimised(first), self._optimised(second)
        return self._product(self._admitting(above, below), self._admitting(below, above))

    def _admitting(self, machine: Transducer, other: Transducer) -> Fst:
        """In a composition `?` also passes the flags that only the other side has, as in HFST."""
        flags = np.setdiff1d(_labels(other), [EPSILON, *self._letters, *_labels(machine)])
        arcs, sources = machine.arcs, machine.sources()
        wild = (arcs["upper"] == self._first_stand_in) & (arcs["lower"] == self._first_stand_in)
        self.check_size(int(wild.sum()) * len(flags))
        passes = np.repeat(arcs[wild], len(flags))
        passes["upper"] = passes["lower"] = np.tile(flags, np.count_nonzero(wild))
        sources = np.concatenate([sources, np.repeat(sources[wild], len(flags))])
        return to_fst(self._rebuilt(machine, sources, np.concatenate([arcs, passes])))

    def upper_priority(self, first: Fst, second: Fst) -> Fst:
        uncovered = self.subtract(pynini.project(second, "input"), pynini.project(first, "input"))
        return union(first, self.compose(pynini.arcmap(uncovered, map_type="rmweight"), second))

    def lower_priority(self, first: Fst, second: Fst) -> Fst:
        return self.upper_priority(pynini.invert(first), pynini.invert(second)).invert()

    def lenient_compose(self, first: Fst, second: Fst) -> Fst:
        return self.upper_priority(self.compose(first, second), first)

    def substitute(self, fst: Fst, old: int, replacements: Sequence[int]) -> Fst:
        machine = self._flat(fst)
        arcs, sources = machine.arcs, machine.sources()
        hit = (arcs["upper"] == old) | (arcs["lower"] == old)
        self.check_size(int(hit.sum()) * len(replacements))
        variants = np.repeat(arcs[hit], len(replacements))
        new = np.tile(np.array(replacements, np.uint16), np.count_nonzero(hit))
        for side in ("upper", "lower"):
            variants[side] = np.where(variants[side] == old, new, variants[side])
        sources = np.concatenate([sources[~hit], np.repeat(sources[hit], len(replacements))])
        return to_fst(self._rebuilt(machine, sources, np.concatenate([arcs[~hit], variants])))

    def substitute_pair(self, fst: Fst, old: Sequence[int], new: Sequence[int]) -> Fst:
        machine = self._flat(fst)
        upper, lower = machine.arcs["upper"], machine.arcs["lower"]
        hit = (upper == old[0]) & (lower == old[1])
        upper[hit], lower[hit] = new
        return to_fst(machine)
