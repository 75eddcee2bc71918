"""A lexc grammar as data. Every offset is a place in `Lexc.source`."""

import bisect
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from twolevel.compiler.regex.syntax import Expression
from twolevel.errors import Location
from twolevel.files.source import Source

END_OF_WORD = "#"
WILDCARD = "**"
WILDCARD_DEFINITION = "UnknownRoot"

_ESCAPE = re.compile("%(.)")


def unescape(text: str) -> str:
    return _ESCAPE.sub(r"\1", text)


class JoinedSource(Source):
    """Several files read as one, whose places still name the right file."""

    def __init__(self, parts: Sequence[Source]) -> None:
        super().__init__(parts[0].name, "\n".join(part.text for part in parts))
        self._parts = tuple(parts)
        self._starts = [0, *itertools.accumulate(len(part.text) + 1 for part in parts[:-1])]

    def locate(self, offset: int) -> Location:
        index = bisect.bisect_right(self._starts, offset) - 1
        return self._parts[index].locate(offset - self._starts[index])


class Entry(NamedTuple):
    """The sides are as written, with their escapes; `lower` is None if there is no colon.

    A `<...>` entry has an `expression`, and an empty `upper`.
    """

    offset: int
    upper: str
    lower: str | None
    expression: Expression | None
    continuation: str
    continuation_offset: int
    weight: float


class Definition(NamedTuple):
    offset: int
    name: str
    expression: Expression


@dataclass(frozen=True, slots=True)
class Lexicon:
    offset: int
    name: str
    entries: list[Entry]


@dataclass(frozen=True, slots=True)
class Lexc:
    """`multichar_symbols` maps each declared symbol, unescaped, to its offset."""

    source: Source
    multichar_symbols: dict[str, int]
    definitions: tuple[Definition, ...]
    lexicons: dict[str, Lexicon]

    @property
    def root(self) -> Lexicon:
        return self.lexicons.get("Root") or next(iter(self.lexicons.values()))

    @property
    def has_wildcard(self) -> bool:
        """Whether `**` stands for an unknown root, and not for two asterisks."""
        return any(definition.name == WILDCARD_DEFINITION for definition in self.definitions)

    def reachable(self) -> list[Lexicon]:
        """The root, then every lexicon that continuations lead to from it."""
        found = [self.root]
        seen = {self.root.name}
        for lexicon in found:
            for name in dict.fromkeys(entry.continuation for entry in lexicon.entries):
                if name not in seen and name in self.lexicons:
                    seen.add(name)
                    found.append(self.lexicons[name])
        return found
