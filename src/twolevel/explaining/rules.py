"""All the rules run in step over one word, going on past those that reject it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.compiler.limits import MAX_STATES
from twolevel.compiler.twolc.alphabet import EDGE_PAIR, OTHER_PAIR, ZERO
from twolevel.compiler.twolc.building import build_rules
from twolevel.compiler.twolc.expansion import expand
from twolevel.compiler.twolc.parsing import parse
from twolevel.compiler.twolc.ruleset import REJECT
from twolevel.compiler.twolc.syntax import Rule
from twolevel.explaining.contexts import places
from twolevel.files.source import Source
from twolevel.progress import no_progress

Pair = tuple[str, str]

_BROKEN = 0  # The row of cells in which a table stays once it has rejected.


class RuleAt(NamedTuple):
    """`position` counts pairs; one past the last is the end of the word."""

    position: int
    rule: Rule


@dataclass(frozen=True)
class Alignment:
    """`applied` has the rules whose centre stands in their context, `broken` those that reject.

    `infeasible` has the positions of pairs outside the alphabet; the rules are then not asked.
    """

    pairs: tuple[Pair, ...]
    applied: tuple[RuleAt, ...] = ()
    broken: tuple[RuleAt, ...] = ()
    infeasible: tuple[int, ...] = ()

    @property
    def faults(self) -> int:
        return len(self.broken) + len(self.infeasible)

    @property
    def surface(self) -> str:
        return "".join(surface for _, surface in self.pairs)


class Rules:
    """A state is a number that stands for the states of all the tables."""

    def __init__(
        self, source: Source | None, resolve: bool = False, max_states: int = MAX_STATES
    ) -> None:
        self.source = source or Source("", "Rules\n")
        self._grammar = expand(parse(self.source))
        self._compiled = build_rules(
            self._grammar, resolve=resolve, progress=no_progress, max_states=max_states
        )
        self.named = self._grammar.file.rules
        alphabet = self._grammar.alphabet
        self.symbols = frozenset(alphabet.symbols)
        self._numbers = {pair: number for number, pair in enumerate(alphabet.pairs)}
        self._choices: dict[str, list[tuple[str, int]]] = {}
        for (lexical, surface), number in self._numbers.items():
            self._choices.setdefault(lexical, []).append((surface, number))
        self._tables = self._compiled.tables
        self._states: list[NDArray[np.int32]] = []
        self._state_numbers: dict[bytes, int] = {}
        self._steps: dict[tuple[int, int], int] = {}
        self.broken_tables: list[int] = []
        self._outset = self._number(self._lay_out(len(alphabet.pairs)))
        self.start = self.step(self._outset, EDGE_PAIR)

    def _lay_out(self, pair_count: int) -> NDArray[np.int32]:
        """Put all rows in one array, each ending in whether it is final. Gives the first rows."""
        blocks, starts = [np.full(pair_count + 1, _BROKEN)], []
        size = pair_count + 1
        self._class_of = np.zeros((pair_count, len(self._tables)), np.int32)
        self._widths = np.array([table.moves.shape[1] for table in self._tables], np.int32)
        for index, table in enumerate(self._tables):
            rows = size + table.moves * (table.moves.shape[1] + 1)
            block = np.column_stack([np.where(table.moves == REJECT, _BROKEN, rows), table.final])
            self._class_of[:, index] = table.class_of
            blocks.append(block.ravel())
            starts.append(size)
            size += block.size
        self._cells = np.concatenate(blocks).astype(np.int32)
        return np.array(starts, np.int32)

    def _number(self, rows: NDArray[np.int32]) -> int:
        number = self._state_numbers.setdefault(rows.tobytes(), len(self._states))
        if number == len(self._states):
            self._states.append(rows)
            self.broken_tables.append(len(rows) - int(np.count_nonzero(rows)))
        return number

    def step(self, state: int, pair: int) -> int:
        if (state, pair) not in self._steps:
            rows = self._cells[self._states[state] + self._class_of[pair]]
            self._steps[state, pair] = self._number(rows)
        return self._steps[state, pair]

    def finish(self, state: int) -> int:
        """The state after the end of the word."""
        rows = self._states[self.step(state, EDGE_PAIR)]
        return self._number(rows * self._cells[rows + self._widths])

    def choices(self, lexical: str) -> Sequence[tuple[str, int]]:
        """The surfaces that a symbol may have, each with the number of the pair."""
        if lexical == ZERO or lexical in self.symbols:
            return self._choices.get(lexical, ())
        return ((lexical, OTHER_PAIR),)

    def number_of(self, pair: Pair) -> int | None:
        """None if the pair is not feasible."""
        if pair[0] == pair[1] and pair[0] not in self.symbols:
            return OTHER_PAIR
        return self._numbers.get(pair)

    def judge(self, pairs: Iterable[Pair]) -> Alignment:
        word = tuple(pairs)
        numbers = [number for pair in word if (number := self.number_of(pair)) is not None]
        if len(numbers) < len(word):
            outside = (at for at, pair in enumerate(word) if self.number_of(pair) is None)
            return Alignment(word, infeasible=tuple(outside))
        diacritics = self._grammar.alphabet.diacritic_pairs
        applied = {
            (position, subrule.rule.offset): RuleAt(position, subrule.rule)
            for subrule in self._grammar.subrules
            for position in places(subrule, numbers, diacritics)
        }
        in_order = tuple(applied[key] for key in sorted(applied))
        broken = sorted(self._broken(numbers), key=lambda found: found.position)
        return Alignment(word, in_order, tuple(broken))

    def _broken(self, numbers: list[int]) -> Iterator[RuleAt]:
        states = [self.start]
        for number in numbers:
            states.append(self.step(states[-1], number))
        states.append(self.finish(states[-1]))
        # A table stays broken, so the steps that it survived say where it broke.
        survived = np.count_nonzero([self._states[state] for state in states[1:]], axis=0)
        positions = dict(zip(self._tables, survived.tolist(), strict=True))
        for rule in self._compiled.rules:
            for position in {positions[table] for table in rule.tables} - {len(numbers) + 1}:
                yield RuleAt(position, rule.syntax)
