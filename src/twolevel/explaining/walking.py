"""The paths through the lexicons that spell an analysis, or a word."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from twolevel.compiler.lexc.syntax import END_OF_WORD, Entry
from twolevel.compiler.twolc.alphabet import ZERO
from twolevel.explaining.network import Arc, Network, Place
from twolevel.explaining.rules import Rules
from twolevel.explaining.search import Graph
from twolevel.explaining.symbols import Flags, apply_flag, is_silent
from twolevel.fst.symbols import parse_flag


@dataclass(frozen=True)
class Path:
    entries: tuple[Entry, ...]
    analysis: str
    lexical: tuple[str, ...]

    @classmethod
    def of(cls, arcs: tuple[Arc, ...]) -> "Path":
        return cls(
            tuple(arc.entry for arc in arcs if arc.entry),
            "".join(arc.upper for arc in arcs if not is_silent(arc.upper)),
            tuple(arc.lower for arc in arcs if not is_silent(arc.lower)),
        )


@dataclass(frozen=True)
class DeadEnd:
    """The path that got furthest: to `position` in `text`, where `lexicons` had nothing to offer.

    `flag` is set if that flag diacritic, in the path's last entry, stopped it.
    """

    path: Path
    text: str
    position: int
    lexicons: tuple[str, ...]
    flag: str | None = None


class _Node(NamedTuple):
    place: Place
    position: int
    rule_state: int
    flags: Flags


class Walk:
    """Reads `text` on the upper side; or, given rules, as a word that breaks `tolerance` tables."""

    def __init__(
        self, network: Network, text: str, rules: Rules | None = None, tolerance: int = 0
    ) -> None:
        self._network = network
        self._text = text
        self._rules = rules
        self._tolerance = tolerance
        self._letters = frozenset(text)
        self._blocked: list[tuple[_Node, str]] = []
        self._hopeless: set[tuple[Place, int, int]] = set()
        # For the first letter of each surface, the first characters of its lexical symbols.
        self._openings: dict[str, set[str]] = {}
        if rules:
            for symbol in rules.symbols:
                for surface, _ in rules.choices(symbol):
                    self._openings.setdefault(surface[:1], set()).add(symbol[0])
        start = _Node(network.lexc.root.name, 0, rules.start if rules else 0, frozenset())
        self._graph = Graph(start, self._moves)

    @property
    def cut(self) -> bool:
        return self._graph.cut

    @property
    def size(self) -> int:
        return len(self._graph.arrivals)

    def paths(self) -> Iterator[Path]:
        return map(Path.of, self._graph.paths(filter(self._is_goal, self._graph.arrivals)))

    def dead_end(self) -> DeadEnd:
        entrances = [node for node in self._graph.arrivals if isinstance(node.place, str)]
        furthest = max(node.position for node in entrances)
        last = [node for node in entrances if node.position == furthest]
        node, flag = last[0], None
        for blocked, symbol in self._blocked:
            if blocked.position >= furthest and self._would_go_on(blocked):
                node, flag = blocked, symbol
                break
        path = Path.of(next(self._graph.paths([node]), ()))
        names = tuple(dict.fromkeys(str(node.place) for node in last))
        return DeadEnd(path, self._text, node.position, names, flag)

    def _would_go_on(self, blocked: _Node) -> bool:
        """Whether the text could be read to its end from here, if there were no flags."""
        if blocked[:3] not in self._hopeless:
            start = blocked._replace(flags=frozenset())
            reached = Graph(start, lambda node: self._moves(node, obey_flags=False)).arrivals
            if any(map(self._is_goal, reached)):
                return True
            self._hopeless.update(node[:3] for node in reached)
        return False

    def _is_goal(self, node: _Node) -> bool:
        if node.place != END_OF_WORD or node.position < len(self._text):
            return False
        rules = self._rules
        return not rules or rules.broken_tables[rules.finish(node.rule_state)] <= self._tolerance

    def _moves(self, node: _Node, obey_flags: bool = True) -> Iterator[tuple[Arc, _Node]]:
        place, position, state, flags = node
        if self._rules:
            for after in self._realise(self._rules, ZERO, position, state):
                yield Arc("", "", place), _Node(place, *after, flags)
        if isinstance(place, str):
            arcs = self._network.entrances(
                place, bool(self._rules), lambda first: self._may_open(first, position)
            )
        else:
            arcs = self._network.arcs(*place, self._letters)
        for arc in arcs:
            symbol = arc.lower if self._rules else arc.upper
            if is_silent(symbol):
                flag = parse_flag(symbol) if symbol and obey_flags else None
                new_flags = apply_flag(flag, flags) if flag else flags
                if new_flags is None:
                    self._blocked.append((node, symbol))
                else:
                    yield arc, _Node(arc.target, position, state, new_flags)
            elif self._rules:
                for after in self._realise(self._rules, symbol, position, state):
                    yield arc, _Node(arc.target, *after, flags)
            elif self._text.startswith(symbol, position):
                yield arc, _Node(arc.target, position + len(symbol), state, flags)

    def _may_open(self, first: str, position: int) -> bool:
        letter = self._text[position : position + 1]
        return (
            first == letter
            or first in self._openings.get(letter, ())
            or first in self._openings.get(ZERO, ())
        )

    def _realise(
        self, rules: Rules, symbol: str, position: int, state: int
    ) -> Iterator[tuple[int, int]]:
        for surface, pair in rules.choices(symbol):
            if self._text.startswith(surface, position):
                after = rules.step(state, pair)
                if rules.broken_tables[after] <= self._tolerance:
                    yield position + len(surface), after
