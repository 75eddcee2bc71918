"""A twolc file as it was written. Offsets count characters in its source."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from twolevel.files.source import Source

ANY = "?"


class Name(NamedTuple):
    """A symbol, set, definition or variable, spelt as in the file, with its `%` escapes."""

    spelling: str
    offset: int


class Operator(Enum):
    SEQUENCE = " "
    UNION = "|"
    INTERSECTION = "&"
    DIFFERENCE = "-"
    IGNORING = "/"
    REPETITION = "^"
    COMPLEMENT = "~"
    OTHER_PAIR = "\\"
    CONTAINING = "$"
    CONTAINING_ONCE = "$."

    __hash__ = object.__hash__  # Enum's own is written in Python, and patterns are hashed a lot.


class Arrow(Enum):
    RESTRICTS = "=>"
    COERCES = "<="
    BOTH = "<=>"
    FORBIDS = "/<="


@dataclass(frozen=True, slots=True)
class Pair:
    """`a:b`. A side that is left out is `ANY`; a bare `a` has it on both sides."""

    lexical: str
    surface: str
    offset: int
    bare: bool


@dataclass(frozen=True, slots=True)
class Operation:
    """`bounds` are the least and the most copies in a repetition; None is no limit."""

    operator: Operator
    operands: tuple["Expression", ...]
    bounds: tuple[int, int | None] = (1, 1)


Expression = Pair | Operation


class Context(NamedTuple):
    left: Expression
    right: Expression


class Variable(NamedTuple):
    name: Name
    values: tuple[Name, ...]


class VariableBlock(NamedTuple):
    """The part of a `where` clause up to `matched`, `mixed` or `freely`."""

    variables: tuple[Variable, ...]
    matcher: str


@dataclass(frozen=True, slots=True)
class Rule:
    """The centre is a choice of pairs, or with `string_centre` any expression: `<[ a:b c ]>`."""

    name: str
    offset: int
    centre: Expression
    string_centre: bool
    arrow: Arrow
    contexts: tuple[Context, ...]
    exceptions: tuple[Context, ...]
    where: tuple[VariableBlock, ...]


@dataclass(frozen=True, slots=True)
class RuleFile:
    source: Source
    alphabet: tuple[Pair, ...] = ()
    diacritics: tuple[Name, ...] = ()
    sets: tuple[tuple[Name, tuple[Name, ...]], ...] = ()
    definitions: tuple[tuple[Name, Expression], ...] = ()
    rules: tuple[Rule, ...] = ()


def pairs_in(expression: Expression) -> list[Pair]:
    """The pairs of an expression, from left to right."""
    found = []
    pending = [expression]
    while pending:
        part = pending.pop()
        if isinstance(part, Pair):
            found.append(part)
        else:
            pending.extend(reversed(part.operands))
    return found
