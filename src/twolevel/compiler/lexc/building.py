"""Turns parsed lexc into a transducer.

Each lexicon has one entrance state. Epsilon arcs lead from there to the trie of its plain entries,
to its expressions and to its wildcard, and from the end of each to the entrance of a continuation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.compiler.lexc import barriers
from twolevel.compiler.lexc._tries import Tries
from twolevel.compiler.lexc.forms import Forms, side_bounds
from twolevel.compiler.lexc.syntax import (
    END_OF_WORD,
    WILDCARD,
    WILDCARD_DEFINITION,
    Entry,
    Lexc,
    Lexicon,
)
from twolevel.compiler.limits import MAX_STATES
from twolevel.compiler.regex.building import ExpressionBuilder
from twolevel.compiler.regex.calculus import SPARE_SYMBOLS
from twolevel.compiler.regex.syntax import Expression
from twolevel.fst.symbols import GUESS_MARK, is_mark, parse_flag
from twolevel.fst.transducer import ARC, EPSILON, MAX_SYMBOLS, RESERVED_SYMBOLS, Transducer
from twolevel.progress import Progress, no_progress


def build_lexicon(
    lexc: Lexc, progress: Progress = no_progress, max_states: int = MAX_STATES
) -> Transducer:
    """The lexicon, not yet optimised and with its barriers."""
    return LexiconBuilder(lexc, lexc.reachable(), max_states).build(progress)


@dataclass
class EntryGroup:
    """The entries of one lexicon that lead somewhere, by kind."""

    name: str
    plain: list[Entry] = field(default_factory=list)
    links: list[Entry] = field(default_factory=list)
    wildcards: list[Entry] = field(default_factory=list)
    expressions: list[tuple[Expression, Entry]] = field(default_factory=list)


class LexiconBuilder:
    def __init__(self, lexc: Lexc, lexicons: Sequence[Lexicon], max_states: int) -> None:
        self._max_states = max_states
        self._lexc = lexc
        names = [*(lexicon.name for lexicon in lexicons), END_OF_WORD]
        self._entrances = {name: state for state, name in enumerate(names)}
        self._groups = [self._group(lexicon) for lexicon in lexicons]
        self._barriers = barriers.choose_barriers(lexicons)
        self._is_large = sum(len(group.plain) for group in self._groups) >= barriers.LARGE_LEXICON
        self._numbers: dict[str, int] = {}
        self._state_count = len(names)
        self._blocks: list[tuple[NDArray[Any], NDArray[Any]]] = []
        self._joints: list[tuple[int, tuple[int, int, int, float]]] = []

    def _group(self, lexicon: Lexicon) -> EntryGroup:
        group = EntryGroup(lexicon.name)
        wildcard = WILDCARD if self._lexc.has_wildcard else None
        for entry in lexicon.entries:
            if entry.continuation not in self._entrances:
                continue
            if entry.expression:
                group.expressions.append((entry.expression, entry))
            elif entry.upper == wildcard and entry.lower is None:
                group.wildcards.append(entry)
            elif barriers.is_link(entry):
                group.links.append(entry)
            else:
                group.plain.append(entry)
        return group

    def build(self, progress: Progress) -> Transducer:
        forms = Forms(self._lexc.multichar_symbols)
        codes = {group.name: forms.split(group.plain) for group in self._groups if group.plain}
        symbols = self._symbols(forms)
        self._numbers = {symbol: number for number, symbol in enumerate(symbols)}
        self._add_tries(codes, forms.numbering(self._numbers), progress)
        self._add_expressions(symbols, progress)
        for group in self._groups:
            for entry in group.links:
                self._leave(self._entrances[group.name], entry, 0.0)

        joint_sources = np.array([source for source, _ in self._joints], np.uint32)
        self._blocks.append((joint_sources, np.array([arc for _, arc in self._joints], ARC)))
        sources, arcs = (np.concatenate(column) for column in zip(*self._blocks, strict=True))
        final_weights = np.full(self._state_count, np.inf, np.float32)
        final_weights[self._entrances[END_OF_WORD]] = 0
        return Transducer.from_arcs(symbols, sources, arcs, final_weights)

    def _symbols(self, forms: Forms) -> tuple[str, ...]:
        found = {*forms.symbols(), *self._barriers.values(), barriers.EXPRESSION_BARRIER}
        defined: set[str] = set()
        for definition in self._lexc.definitions:
            found |= definition.expression.alphabet(defined)
            defined.add(definition.name)
        for group in self._groups:
            for expression, _ in group.expressions:
                found |= expression.alphabet(defined)
            if group.wildcards:
                found.add(GUESS_MARK)
        return symbol_table(self._lexc, found)

    def _add_tries(
        self, codes: dict[str, NDArray[np.uint32]], numbers: NDArray[np.uint16], progress: Progress
    ) -> None:
        tries = Tries(self._state_count)
        done, total = 0, sum(len(group.plain) for group in self._groups)
        for group in self._groups:
            if not group.plain:
                continue
            progress("building the lexicon", done, total)
            sides = codes.pop(group.name)
            start, weight = tries.add(
                numbers[sides],
                side_bounds(sides),
                np.array([self._target(entry) for entry in group.plain], np.uint32),
                np.array([entry.weight for entry in group.plain], np.float32),
            )
            self._enter(group, self._barriers.get(group.name, ""), start, weight)
            done += len(group.plain)
        self._state_count = tries.next_state
        self._blocks.append(tries.to_arrays())

    def _add_expressions(self, symbols: tuple[str, ...], progress: Progress) -> None:
        builder = ExpressionBuilder(self._lexc.source, symbols, _is_letter, self._max_states)
        for definition in self._lexc.definitions:
            builder.define(definition.name, definition.expression)
        unknown_root = builder.defined(WILDCARD_DEFINITION) if self._lexc.has_wildcard else None
        done, total = 0, sum(len(group.expressions) for group in self._groups)
        for group in self._groups:
            if unknown_root and group.wildcards:
                builder.count_copy(WILDCARD_DEFINITION, unknown_root, len(group.wildcards))
                self._embed(group, GUESS_MARK, unknown_root, group.wildcards)
            for expression, entry in group.expressions:
                progress("building expressions", done, total)
                machine = builder.build(expression)
                apart = self._is_large and _is_broad(machine)
                self._embed(group, barriers.EXPRESSION_BARRIER if apart else "", machine, [entry])
                done += 1

    def _embed(
        self, group: EntryGroup, mark: str, machine: Transducer, entries: Sequence[Entry]
    ) -> None:
        """Add one copy of `machine`, entered by `mark` and left for each entry's continuation."""
        start = self._state_count
        self._state_count += machine.state_count
        arcs = machine.arcs.copy()
        arcs["target"] += start
        self._blocks.append((machine.sources() + start, arcs))
        self._enter(group, mark, start, 0.0)
        for state in np.flatnonzero(np.isfinite(machine.final_weights)).tolist():
            for entry in entries:
                self._leave(start + state, entry, float(machine.final_weights[state]))

    def _enter(self, group: EntryGroup, mark: str, target: int, weight: float) -> None:
        arc = (self._numbers[mark], EPSILON, target, weight)
        self._joints.append((self._entrances[group.name], arc))

    def _target(self, entry: Entry) -> int:
        return self._entrances[entry.continuation]

    def _leave(self, state: int, entry: Entry, weight: float) -> None:
        arc = (EPSILON, EPSILON, self._target(entry), weight + entry.weight)
        self._joints.append((state, arc))


def symbol_table(lexc: Lexc, found: set[str]) -> tuple[str, ...]:
    symbols = (*RESERVED_SYMBOLS, *sorted(found.difference(RESERVED_SYMBOLS)))
    if len(symbols) > MAX_SYMBOLS - SPARE_SYMBOLS:
        raise lexc.source.error(
            lexc.root.offset,
            f"the lexicon has {len(symbols):,} different symbols, and the limit is "
            f"{MAX_SYMBOLS - SPARE_SYMBOLS:,}",
        )
    return symbols


def _is_letter(symbol: str) -> bool:
    """Whether `?` matches the symbol."""
    return not (parse_flag(symbol) or is_mark(symbol) or barriers.is_barrier(symbol))


def _is_broad(machine: Transducer) -> bool:
    """Whether a machine branches or loops enough to run beside many stems.

    One that accepts the empty string is never put behind a barrier, as that could leave a loop
    of epsilons.
    """
    return len(machine.arcs) > 2 * machine.state_count and bool(np.isinf(machine.final_weights[0]))
