"""Compiled rules: dense tables that a word's pairs must pass together."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from twolevel.compiler.twolc.alphabet import EDGE_PAIR, Alphabet
from twolevel.compiler.twolc.syntax import Rule
from twolevel.errors import GrammarWarning

REJECT = -1


@dataclass(frozen=True, eq=False)
class Table:
    """A deterministic automaton that starts in state 0 and reads a word between two edges.

    Pair number `p` of the alphabet leads from state `s` to `moves[s, class_of[p]]`, or `REJECT`.
    """

    class_of: NDArray[np.int32]
    moves: NDArray[np.int32]
    final: NDArray[np.bool_]

    def accepts(self, pairs: Iterable[int]) -> bool:
        state = 0
        for pair in (EDGE_PAIR, *pairs, EDGE_PAIR):
            state = self.moves[state, self.class_of[pair]]
            if state == REJECT:
                return False
        return bool(self.final[state])


@dataclass(frozen=True, eq=False)
class CompiledRule:
    """A named rule holds if all its tables do: one for each direction of each subrule.

    Rules that restrict the same pair with `=>` share the table of their pooled contexts.
    """

    syntax: Rule
    tables: tuple[Table, ...]

    def accepts(self, pairs: Iterable[int]) -> bool:
        word = tuple(pairs)
        return all(table.accepts(word) for table in self.tables)


@dataclass(frozen=True, eq=False)
class RuleSet:
    alphabet: Alphabet
    rules: tuple[CompiledRule, ...]
    warnings: tuple[GrammarWarning, ...]

    @property
    def tables(self) -> list[Table]:
        """Every table, once."""
        return list(dict.fromkeys(table for rule in self.rules for table in rule.tables))
