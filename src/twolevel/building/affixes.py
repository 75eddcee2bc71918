"""Warns of affixes that a word grammar names and the lexicon lacks: their rules never apply."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from twolevel.analysis.folding import fold
from twolevel.compiler.wordgrammar.compiling import named_affixes
from twolevel.errors import GrammarWarning
from twolevel.files.source import Source
from twolevel.fst.symbols import is_mark, parse_flag, parse_morpheme_mark
from twolevel.fst.transducer import Transducer

_SEPARATORS = ("+", "-", " ")


def missing_affixes(word_grammar: Source, transducer: Transducer) -> Iterator[GrammarWarning]:
    morphemes = _Morphemes(transducer)
    for kind, form, offset in named_affixes(word_grammar):
        if not morphemes.has(kind, fold(form)):
            yield word_grammar.warning(offset, f"the lexicon has no {kind} {form!r}")


class _Morphemes:
    """Reads the upper side backwards from the marks."""

    def __init__(self, transducer: Transducer) -> None:
        self._symbols = transducer.symbols
        order = np.argsort(transducer.arcs["target"], kind="stable")
        targets = transducer.arcs["target"][order]
        self._first = np.searchsorted(targets, np.arange(transducer.state_count + 1))
        self._sources, self._uppers = transducer.sources()[order], transducer.arcs["upper"][order]
        self._given: set[tuple[str, str]] = set()
        self._ends: dict[str, set[int]] = defaultdict(set)
        self._steps: dict[frozenset[int], dict[str, set[int]]] = {}
        for number, symbol in enumerate(self._symbols):
            mark = parse_morpheme_mark(symbol)
            if mark and mark.form:
                self._given.add((mark.kind, fold(mark.form)))
            elif mark and mark.kind != "root":
                self._ends[mark.kind].update(self._sources[self._uppers == number].tolist())

    def has(self, kind: str, form: str) -> bool:
        if (kind, form) in self._given:
            return True
        pending = [(form, self._ends[kind])]
        while pending:
            rest, states = pending.pop()
            for text, sources in self._before(frozenset(states)).items():
                if not text and not rest:
                    return True
                if text and rest.endswith(text):
                    pending.append((rest.removesuffix(text), sources))
        return False

    def _before(self, states: frozenset[int]) -> dict[str, set[int]]:
        """The states one symbol earlier, by that symbol. The empty one is a morpheme's start."""
        if states not in self._steps:
            steps = self._steps[states] = defaultdict(set)
            queue, seen = list(states), set(states)
            for state in queue:
                if state == 0:
                    steps[""].add(state)
                for source, symbol in self._arrivals(state):
                    if symbol in _SEPARATORS or is_mark(symbol):
                        steps[""].add(source)
                    elif symbol and not parse_flag(symbol):
                        steps[fold(symbol)].add(source)
                    elif source not in seen:
                        seen.add(source)
                        queue.append(source)
        return self._steps[states]

    def _arrivals(self, state: int) -> Iterable[tuple[int, str]]:
        arcs = slice(self._first[state], self._first[state + 1])
        symbols = (self._symbols[number] for number in self._uppers[arcs].tolist())
        return zip(self._sources[arcs].tolist(), symbols, strict=True)
