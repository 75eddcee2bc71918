"""What the rules do to the lexicon's words: entries lost, and abstract symbols left."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from twolevel.checking.blame import Speller
from twolevel.checking.findings import Finding
from twolevel.checking.samples import Sampler, after_flags, show, visible
from twolevel.checking.tracing import Paths, TracedLexicon
from twolevel.compiler.compose import blaming_rules, compose_intersect
from twolevel.compiler.lexc.syntax import Entry, Lexc
from twolevel.compiler.twolc.alphabet import spell
from twolevel.compiler.twolc.ruleset import RuleSet
from twolevel.files.source import Source
from twolevel.progress import Progress

_MAX_DIAGNOSES = 100
_MAX_TRIES = 30
_ABSTRACT = re.compile(r"\{.+\}|<.+>|\[.+\]|[+^].*\w.*|[^\W\d]+\d+")


class WordCheck:
    def __init__(
        self,
        lexc: Lexc,
        traced: TracedLexicon,
        rules: RuleSet,
        source: Source,
        progress: Progress,
        max_states: int,
    ) -> None:
        self._lexc, self._traced, self._rules, self._rule_source = lexc, traced, rules, source
        with blaming_rules(source, max_states):
            self._machine = compose_intersect(traced.machine, rules, progress, max_states)
        self._speller = Speller(rules)
        self._alive = np.zeros(len(traced.entries) + 1, bool)
        self._alive[self._machine.arcs["weight"].astype(np.int64)] = True

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self._lexc, self._traced)

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._machine)

    def lost_entries(self) -> Iterator[Finding]:
        """One finding for each cause. Entries that only continue come last, as mere victims."""
        lost = [self._traced.entries[n] for n in np.flatnonzero(~self._alive[1:])]
        lost.sort(key=lambda entry: (not (entry.upper or entry.lower), entry.offset))
        groups: dict[tuple[str, str], list[tuple[Entry, str]]] = defaultdict(list)
        diagnoses = 0
        for entry in lost:
            # With no sample, it is the flags that bar the entry, not the rules.
            if word := self._sampler.word(entry):
                diagnoses += 1
                cause = self._cause(word.lower if diagnoses <= _MAX_DIAGNOSES else None)
                groups[cause].append((entry, f"{show(word.upper)} : {show(word.lower)}"))
        for (reason, fix), found in groups.items():
            first, *others = (self._lexc.source.locate(entry.offset) for entry, _ in found)
            message = f"the rules allow no word with this entry{reason}"
            yield Finding("lost-entry", first, message, fix, found[0][1], tuple(others))

    def _cause(self, lexical: list[str] | None) -> tuple[str, str]:
        for symbol in lexical or ():
            if not self._speller.pairs(symbol):
                return (
                    f": {symbol} is on the lexical side of no pair",
                    f"add {spell(symbol)} to the Alphabet",
                )
        spelling = None if lexical is None else self._speller.spell(lexical)
        if not (spelling and spelling.broken):
            return "", "see which rule rejects the example with 'twolevel explain'"
        names = " and ".join(
            f'"{rule.name}" (line {self._rule_source.locate(rule.offset).line})'
            for rule in spelling.broken[:3]
        )
        return (
            f": the nearest spelling breaks {names}",
            "correct the entry, change that rule's context, or add a default pair to the Alphabet",
        )

    def leftover_symbols(self) -> Iterator[Finding]:
        """One finding for the symbols that one entry leaves for one reason."""
        symbols, known = self._machine.symbols, set(self._rules.alphabet.symbols)
        groups: dict[tuple[int, str, bool], list[str]] = defaultdict(list)
        for number in np.flatnonzero(np.bincount(self._machine.arcs["lower"])):
            symbol = symbols[number]
            if _ABSTRACT.fullmatch(symbol) and visible([symbol]):
                sample = self._from_entries(symbol) or self._from_paths(int(number))
                if sample:
                    groups[sample[0].offset, sample[1], symbol in known].append(symbol)
        for (offset, example, is_known), left in groups.items():
            first = spell(left[0])
            if is_known:
                reason = "the rules let it stay"
                fix = f"widen a rule, or remove the pairs with {first} on the surface side"
            else:
                reason = "the rules do not know it"
                fix = f"correct the entry, or add a pair such as {first}:0 to the Alphabet"
            message = f"{' '.join(left)} is left in a surface form: {reason}"
            place = self._lexc.source.locate(offset)
            yield Finding("leftover-symbol", place, message, fix, example)

    @cached_property
    def _lower_sides(self) -> list[tuple[str, Entry]]:
        return [
            ((entry.upper if entry.lower is None else entry.lower).replace("%", ""), entry)
            for entry, alive in zip(self._traced.entries, self._alive[1:].tolist(), strict=True)
            if alive
        ]

    def _from_entries(self, symbol: str) -> tuple[Entry, str] | None:
        holders = (entry for lower, entry in self._lower_sides if symbol in lower)
        for entry in islice(holders, _MAX_TRIES // 6):
            word = self._sampler.word(entry)
            spelling = word and self._speller.spell(word.lower)
            if word and spelling and not spelling.broken and symbol in spelling.surface:
                return entry, f"{show(word.upper)} -> {show(spelling.surface)}"
        return None

    def _from_paths(self, number: int) -> tuple[Entry, str] | None:
        """For a symbol that is left only in some contexts."""
        arcs, symbols = self._machine.arcs, self._machine.symbols
        places = np.flatnonzero(arcs["lower"] == number)
        for arc in places[:: 1 + len(places) // _MAX_TRIES].tolist():
            path = self._paths.through(arc)
            upper, lower = ([symbols[n] for n in arcs[side][path]] for side in ("upper", "lower"))
            if all(after_flags(frozenset(), side) is not None for side in (upper, lower)):
                ends = [end for end in arcs["weight"][path[path.index(arc) :]] if end]
                entry = self._traced.entries[
                    int(ends[0] if ends else max(arcs["weight"][path])) - 1
                ]
                return entry, f"{show(upper)} -> {show(lower)}"
        return None
