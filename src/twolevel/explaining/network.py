"""The entries of a lexicon as arcs. Only those that a search comes near are ever split or built."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from twolevel.compiler.lexc.building import symbol_table
from twolevel.compiler.lexc.syntax import WILDCARD, WILDCARD_DEFINITION, Entry, Lexc
from twolevel.compiler.limits import MAX_STATES
from twolevel.compiler.regex.building import ExpressionBuilder
from twolevel.explaining.symbols import Splitter, is_silent
from twolevel.fst.transducer import IDENTITY, UNKNOWN, Transducer

# The name of a lexicon, at its entrance; or an entry's offset, and a state within the entry.
Place = str | tuple[int, int]

_ALWAYS = ""
_UNSEEN_OPENINGS = "%0@"


class Arc(NamedTuple):
    """`entry` is set on the arc that enters one."""

    upper: str
    lower: str
    target: Place
    entry: Entry | None = None


class Network:
    def __init__(self, lexc: Lexc, max_states: int = MAX_STATES) -> None:
        self._max_states = max_states
        self.lexc = lexc
        self.splitter = Splitter(lexc.multichar_symbols)
        self._has_wildcard = lexc.has_wildcard
        self._openings: dict[tuple[str, bool], dict[str, list[Entry]]] = {}
        self._entered: dict[int, Entry] = {}
        self._pairs: dict[int, list[tuple[str, str]]] = {}
        self._machines: dict[int, Transducer] = {}

    def entrances(self, name: str, lower: bool, may_open: Callable[[str], bool]) -> Iterator[Arc]:
        """Into the entries of a lexicon, but for those whose first character rules them out."""
        if name not in self.lexc.lexicons:
            return
        if (name, lower) not in self._openings:
            openings = self._openings[name, lower] = {}
            for entry in self.lexc.lexicons[name].entries:
                first = (entry.lower if lower and entry.lower is not None else entry.upper)[:1]
                unknown = first in _UNSEEN_OPENINGS or entry.upper == WILDCARD
                openings.setdefault(_ALWAYS if unknown else first, []).append(entry)
        for first, entries in self._openings[name, lower].items():
            if first == _ALWAYS or may_open(first):
                for entry in entries:
                    self._entered[entry.offset] = entry
                    yield Arc("", "", (entry.offset, 0), entry)

    def arcs(self, offset: int, state: int, letters: frozenset[str]) -> Iterator[Arc]:
        """The arcs within an entry. `letters` are what a `?` may stand for."""
        entry = self._entered[offset]
        if entry.expression or (self._has_wildcard and entry[1:3] == (WILDCARD, None)):
            yield from self._machine_arcs(entry, state, letters)
            return
        if offset not in self._pairs:
            upper = self.splitter.split(entry.upper)
            lower = upper if entry.lower is None else self.splitter.split(entry.lower)
            self._pairs[offset] = list(zip_longest(upper, lower, fillvalue="")) or [("", "")]
        pairs = self._pairs[offset]
        yield Arc(
            *pairs[state], (offset, state + 1) if state + 1 < len(pairs) else entry.continuation
        )

    def _machine_arcs(self, entry: Entry, state: int, letters: frozenset[str]) -> Iterator[Arc]:
        if entry.offset not in self._machines:
            self._machines[entry.offset] = (
                self._builder.build(entry.expression)
                if entry.expression
                else self._builder.defined(WILDCARD_DEFINITION)
            )
        machine = self._machines[entry.offset]
        if np.isfinite(machine.final_weights[state]):
            yield Arc("", "", entry.continuation)
        arcs = machine.arcs[machine.first_arc[state] : machine.first_arc[state + 1]]
        for upper, lower, target, _ in arcs.tolist():
            uppers, lowers = (
                sorted(letters.difference(machine.symbols))
                if number in (UNKNOWN, IDENTITY)
                else [machine.symbols[number]]
                for number in (upper, lower)
            )
            for above in uppers:
                for below in [above] if upper == IDENTITY else lowers:
                    if above != below or upper != UNKNOWN:
                        yield Arc(above, below, (entry.offset, target))

    @cached_property
    def _builder(self) -> ExpressionBuilder:
        found: set[str] = set()
        defined: set[str] = set()
        for definition in self.lexc.definitions:
            found |= definition.expression.alphabet(defined)
            defined.add(definition.name)
        for lexicon in self.lexc.lexicons.values():
            for entry in lexicon.entries:
                if entry.expression:
                    found |= entry.expression.alphabet(defined)
        symbols = symbol_table(self.lexc, found)
        builder = ExpressionBuilder(
            self.lexc.source, symbols, lambda name: not is_silent(name), self._max_states
        )
        for definition in self.lexc.definitions:
            builder.define(definition.name, definition.expression)
        return builder
