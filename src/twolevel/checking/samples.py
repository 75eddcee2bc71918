"""A short word through a given entry, which its flag diacritics allow."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from twolevel.checking.tracing import Paths, TracedLexicon
from twolevel.compiler.lexc.barriers import is_barrier
from twolevel.compiler.lexc.forms import Forms
from twolevel.compiler.lexc.syntax import END_OF_WORD, Entry, Lexc
from twolevel.fst.symbols import is_mark, parse_flag
from twolevel.fst.transducer import RESERVED_SYMBOLS

_MAX_VISITS = 5_000
_MAX_WAYS_IN = 8
_FLAG = re.compile(r"@[PNRDCU]\.[^@]+@")

# Each feature that is set, with its value and whether it is set to that or to anything else.
Settings = frozenset[tuple[str, tuple[str | None, bool]]]
Route = tuple[Entry, ...]


class Word(NamedTuple):
    upper: list[str]
    lower: list[str]


def visible(symbols: Iterable[str]) -> list[str]:
    return [s for s in symbols if s and not (parse_flag(s) or is_mark(s) or is_barrier(s))]


def show(symbols: Iterable[str]) -> str:
    return "".join("?" if symbol in RESERVED_SYMBOLS else symbol for symbol in visible(symbols))


def after_flags(settings: Settings, symbols: Iterable[str]) -> Settings | None:
    """The settings after the flags among `symbols`, or None if one of them fails."""
    values = dict(settings)
    for operator, feature, value in filter(None, map(parse_flag, symbols)):
        now = values.get(feature)
        matches = now is not None if value is None else now == (value, True)
        if (operator == "R" and not matches) or (operator == "D" and matches):
            return None
        if operator == "U" and now and (now[0] == value) != now[1]:
            return None
        if operator == "C":
            values.pop(feature, None)
        elif operator in "PNU":
            values[feature] = value, operator != "N"
    return frozenset(values.items())


class Sampler:
    def __init__(self, lexc: Lexc, traced: TracedLexicon) -> None:
        self._traced = traced
        self._forms = Forms(lexc.multichar_symbols)
        self._sides: dict[int, Word] = {}
        self._owners: dict[int, str] = {}
        # One entry stands for all of its lexicon that have the same flags and continuation.
        self._steps: dict[str, dict[tuple[str, ...], Entry]] = defaultdict(dict)
        for lexicon in traced.lexicons:
            for entry in lexicon.entries:
                self._owners[entry.offset] = lexicon.name
                self._steps[lexicon.name].setdefault(
                    (entry.continuation, *self._flags(entry)), entry
                )
        self._ways_in: dict[str, list[tuple[Settings, Route]]] = defaultdict(list)
        for name, settings, route in self._explore(traced.lexicons[0].name, frozenset()):
            self._ways_in[name].append((settings, route))
        self._ways_out: dict[tuple[str, Settings], Route | None] = {}

    def word(self, entry: Entry) -> Word | None:
        for before, route in self._ways_in[self._owners[entry.offset]]:
            settings = after_flags(before, self._flags(entry))
            rest = None if settings is None else self._way_out(entry.continuation, settings)
            if rest is not None:
                parts = [self.sides(step) for step in (*route, entry, *rest)]
                upper, lower = ([s for part in parts for s in part[side]] for side in (0, 1))
                return Word(visible(upper), visible(lower))
        return None

    def sides(self, entry: Entry) -> Word:
        if entry.offset not in self._sides:
            if machine := self._traced.expressions.get(entry.offset):
                arcs = machine.arcs[np.array(Paths(machine).to_end(0), np.int64)]
                sides = [[machine.symbols[n] for n in arcs[side]] for side in ("upper", "lower")]
            else:
                symbols = list(map(self._forms.symbol, self._forms.split([entry]).tolist()))
                middle = symbols.index("\n")
                sides = [symbols[:middle], symbols[middle + 1 : -1]]
            self._sides[entry.offset] = Word(*sides)
        return self._sides[entry.offset]

    def _flags(self, entry: Entry) -> list[str]:
        if entry.expression:
            return [symbol for symbol in self.sides(entry).upper if parse_flag(symbol)]
        if "@" not in entry.upper and "@" not in (entry.lower or ""):
            return []
        return _FLAG.findall(entry.upper) or _FLAG.findall(entry.lower or "")

    def _way_out(self, name: str, settings: Settings) -> Route | None:
        if (name, settings) not in self._ways_out:
            routes = (
                route for end, _, route in self._explore(name, settings) if end == END_OF_WORD
            )
            self._ways_out[name, settings] = next(routes, None)
        return self._ways_out[name, settings]

    def _explore(self, start: str, settings: Settings) -> Iterator[tuple[str, Settings, Route]]:
        queue: list[tuple[str, Settings, Route]] = [(start, settings, ())]
        seen: dict[str, set[Settings]] = defaultdict(set, {start: {settings}})
        yield queue[0]
        for name, before, route in queue:
            for (target, *flags), entry in self._steps[name].items():
                if len(seen[target]) >= (_MAX_WAYS_IN if len(queue) < _MAX_VISITS else 1):
                    continue
                after = after_flags(before, flags) if flags else before
                if after is not None and after not in seen[target]:
                    seen[target].add(after)
                    queue.append((target, after, (*route, entry)))
                    yield queue[-1]
