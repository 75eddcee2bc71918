"""The spelling of a lexical string that breaks the fewest rules."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twolevel.compiler.twolc.alphabet import EDGE, OTHER_PAIR, ZERO, members
from twolevel.compiler.twolc.ruleset import REJECT, RuleSet
from twolevel.compiler.twolc.syntax import Rule

_MAX_STEPS = 400


class Spelling(NamedTuple):
    surface: list[str]
    broken: list[Rule]


class Speller:
    """Runs all tables in step. One that has rejected the word stays in cell 0."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._tables = rules.tables
        self._known = {*rules.alphabet.symbols, EDGE}
        size = len(rules.alphabet.pairs) + 1
        cells, finals, starts = [np.zeros(size, np.int64)], [np.zeros(size, bool)], []
        for table in self._tables:
            width = table.moves.shape[1]
            cells.append(np.where(table.moves == REJECT, 0, size + table.moves * width).ravel())
            finals.append(np.repeat(table.final, width))
            starts.append(size)
            size += table.moves.size
        self._cells, self._finals = np.concatenate(cells), np.concatenate(finals)
        self._starts = np.array(starts, np.int64)
        classes = np.array([table.class_of for table in self._tables], np.int64)
        self._classes = classes.reshape(len(starts), len(rules.alphabet.pairs)).T.copy()

    def pairs(self, symbol: str) -> list[int]:
        if symbol != ZERO and symbol not in self._known:
            return [OTHER_PAIR]
        return list(members(self._rules.alphabet.with_lexical(symbol)))

    def spell(self, lexical: Sequence[str]) -> Spelling | None:
        """None if the search is cut short, or a symbol has no pair."""
        word = [EDGE, *lexical, EDGE]
        queue: list[tuple[int, int, int, tuple[str, ...], bytes]]
        queue = [(0, 0, 0, (), self._starts.tobytes())]
        seen: set[tuple[int, bytes]] = set()
        while queue and len(seen) < _MAX_STEPS:
            _, left, _, surface, packed = heapq.heappop(queue)
            position, states = -left, np.frombuffer(packed, np.int64)
            if position == len(word):
                return Spelling(list(surface[1:-1]), self._owners(np.flatnonzero(states == 0)))
            if (position, packed) in seen:
                continue
            seen.add((position, packed))
            for step, symbol in [(1, word[position]), (0, ZERO)][: 2 if position else 1]:
                for pair in self.pairs(symbol):
                    after = self._cells[states + self._classes[pair]]
                    if position + step == len(word):
                        after *= self._finals[after]
                    shown = symbol if pair == OTHER_PAIR else self._rules.alphabet.pairs[pair][1]
                    broken = len(after) - int(np.count_nonzero(after))
                    item = broken, left - step, len(surface), (*surface, shown), after.tobytes()
                    heapq.heappush(queue, item)
        return None

    def _owners(self, numbers: Sequence[int] | np.ndarray) -> list[Rule]:
        failed = {self._tables[number] for number in numbers}
        return [rule.syntax for rule in self._rules.rules if failed.intersection(rule.tables)]
