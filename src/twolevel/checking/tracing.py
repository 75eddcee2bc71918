"""A lexicon whose paths tell which entries they go through."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.compiler.lexc.building import EntryGroup, LexiconBuilder
from twolevel.compiler.lexc.syntax import END_OF_WORD, Entry, Lexc, Lexicon
from twolevel.fst.transducer import EPSILON, Transducer
from twolevel.progress import Progress


class TracedLexicon(LexiconBuilder):
    """Only the arc that ends an entry has a weight: its place in `entries`, counted from 1.

    Composition keeps weights, so those that it leaves show which entries give words.
    """

    def __init__(self, lexc: Lexc, progress: Progress, max_states: int) -> None:
        self.lexicons = _leading_to_words(lexc)
        super().__init__(lexc, self.lexicons, max_states)
        self.entries = [entry for lexicon in self.lexicons for entry in lexicon.entries]
        self.expressions: dict[int, Transducer] = {}
        first = self._state_count
        self._exits = {entry.offset: state for state, entry in enumerate(self.entries, first)}
        self._state_count += len(self.entries)
        self._joints += [
            (state, (EPSILON, EPSILON, self._entrances[entry.continuation], 0.0))
            for state, entry in enumerate(self.entries, first)
        ]
        machine = self.build(progress)
        machine.arcs["weight"] = 0
        exits = machine.first_arc[first : first + len(self.entries)]
        machine.arcs["weight"][exits] = np.arange(1, len(self.entries) + 1)
        self.machine = machine

    def _target(self, entry: Entry) -> int:
        return self._exits[entry.offset]

    def _embed(
        self, group: EntryGroup, mark: str, machine: Transducer, entries: Sequence[Entry]
    ) -> None:
        self.expressions.update((entry.offset, machine) for entry in entries)
        super()._embed(group, mark, machine, entries)


def _leading_to_words(lexc: Lexc) -> list[Lexicon]:
    """The root and what it reaches, less the entries from which no path leads to `#`."""
    sources: dict[str, list[str]] = {}
    for lexicon in lexc.lexicons.values():
        for name in {entry.continuation for entry in lexicon.entries}:
            sources.setdefault(name, []).append(lexicon.name)
    ending, queue = {END_OF_WORD}, [END_OF_WORD]
    for name in queue:
        new = set(sources.get(name, ())) - ending
        ending |= new
        queue += new
    kept = {
        name: replace(lexicon, entries=[e for e in lexicon.entries if e.continuation in ending])
        for name, lexicon in lexc.lexicons.items()
    }
    return replace(lexc, lexicons=kept).reachable()


class Paths:
    """A short path through any arc of a trimmed machine."""

    def __init__(self, machine: Transducer) -> None:
        self._sources, self._targets = machine.sources(), machine.arcs["target"]
        finals = np.flatnonzero(np.isfinite(machine.final_weights))
        count = machine.state_count
        self._before = _spanning_arcs(np.zeros(1, np.int64), self._sources, self._targets, count)
        self._after = _spanning_arcs(finals, self._targets, self._sources, count)

    def through(self, arc: int) -> list[int]:
        path = [arc]
        while (arc := int(self._before[self._sources[path[-1]]])) >= 0:
            path.append(arc)
        path.reverse()
        return path + self.to_end(int(self._targets[path[-1]]))

    def to_end(self, state: int) -> list[int]:
        path = []
        while (arc := int(self._after[state])) >= 0:
            path.append(arc)
            state = self._targets[arc]
        return path


def _spanning_arcs(
    starts: NDArray[Any], tails: NDArray[Any], heads: NDArray[Any], count: int
) -> NDArray[np.int64]:
    """For each state, the arc by which a breadth-first search finds it; negative if none."""
    unseen = -2
    order = np.argsort(tails, kind="stable")
    degrees = np.bincount(tails, minlength=count)
    firsts = np.cumsum(degrees) - degrees
    found = np.full(count, unseen, np.int64)
    found[starts] = -1
    while len(starts):
        own = degrees[starts]
        arcs = order[np.repeat(firsts[starts] - np.cumsum(own) + own, own) + np.arange(own.sum())]
        arcs = arcs[found[heads[arcs]] == unseen]
        starts, first = np.unique(heads[arcs], return_index=True)
        found[starts] = arcs[first]
    return found
