"""The sets of a rule file, and the values that `where` gives its variables."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from twolevel.compiler.twolc.syntax import (
    ANY,
    Name,
    Pair,
    Rule,
    RuleFile,
    VariableBlock,
    pairs_in,
)

MAX_SUBRULES = 10_000
MAX_SIZE = 100_000
MAX_VARIABLES = 100
# In the whole file, with the variables and the sets written out.
MAX_ALL_SUBRULES = 50_000
MAX_ALL_PARTS = 2_000_000
TOO_MANY_PARTS = f"written out, the rules have over {MAX_ALL_PARTS:,} parts, which is the limit"

_Item = TypeVar("_Item")
Bindings = Mapping[str, str]
Instances = list[tuple[Rule, list[Bindings]]]


class Names:
    """The sets and definitions of a file."""

    def __init__(self, file: RuleFile) -> None:
        self._source = file.source
        self._listed = 0
        self.sets: dict[str, list[str]] = {}
        for name, members in file.sets:
            self.sets[name.spelling] = self._flatten(members)
        self.definitions = {name.spelling for name, _ in file.definitions}

    def _flatten(self, names: Iterable[Name]) -> list[str]:
        spellings: list[str] = []
        for name in names:
            added = self.sets.get(name.spelling, [name.spelling])
            spellings += added
            self._listed += len(added)
            if self._listed > MAX_ALL_PARTS:
                message = (
                    f"the lists have over {MAX_ALL_PARTS:,} symbols in all, which is the limit"
                )
                raise self._source.error(name.offset, message)
            if len(spellings) > MAX_SIZE:
                raise self._source.error(name.offset, f"a list can hold {MAX_SIZE:,} symbols")
        return spellings

    def is_symbol(self, spelling: str) -> bool:
        return spelling != ANY and spelling not in self.sets and spelling not in self.definitions

    def bindings(self, rule: Rule) -> list[Bindings]:
        """Each way to give values to the rule's variables."""
        names = [variable.name.spelling for block in rule.where for variable in block.variables]
        if len(names) > MAX_VARIABLES:
            raise self._source.error(rule.offset, f"a rule can have {MAX_VARIABLES} variables")
        blocks = [itertools.islice(self._choices(block), MAX_SUBRULES + 1) for block in rule.where]
        choices = list(itertools.islice(_combinations(blocks), MAX_SUBRULES + 1))
        if len(choices) > MAX_SUBRULES:
            raise self._source.error(
                rule.offset,
                f"'where' makes over {MAX_SUBRULES:,} rules of this one; is 'matched' missing?",
            )
        return [dict(zip(names, itertools.chain(*choice), strict=True)) for choice in choices]

    def _choices(self, block: VariableBlock) -> Iterator[tuple[str, ...]]:
        values = [self._flatten(variable.values) for variable in block.variables]
        if block.matcher == "freely":
            return _combinations(values)
        if block.matcher == "mixed":
            return _at_different_positions(values)
        for variable, own in zip(block.variables, values, strict=True):
            if len(own) != len(values[0]):
                raise self._source.error(
                    variable.name.offset,
                    f"'matched' needs lists of one length, but {variable.name.spelling} has "
                    f"{len(own)} and {block.variables[0].name.spelling} has {len(values[0])}",
                )
        return zip(*values, strict=True)


def instances_of(file: RuleFile, names: Names) -> Instances:
    instances, subrules, parts = [], 0, 0
    for rule in file.rules:
        bindings = names.bindings(rule)
        instances.append((rule, bindings))
        subrules += len(bindings)
        parts += len(bindings) * len(pairs_of(rule))
        if subrules > MAX_ALL_SUBRULES:
            message = f"the file has over {MAX_ALL_SUBRULES:,} subrules, which is the limit"
            raise file.source.error(rule.offset, message)
        if parts > MAX_ALL_PARTS:
            raise file.source.error(rule.offset, TOO_MANY_PARTS)
    return instances


def pairs_of(rule: Rule) -> list[Pair]:
    parts = itertools.chain([rule.centre], *rule.contexts, *rule.exceptions)
    return [pair for part in parts for pair in pairs_in(part)]


def _combinations(lists: Sequence[Iterable[_Item]]) -> Iterator[tuple[_Item, ...]]:
    """The first varies fastest, as in HFST. How conflicts are resolved depends on this order."""
    return (choice[::-1] for choice in itertools.product(*reversed(lists)))


def _at_different_positions(values: list[list[str]]) -> Iterator[tuple[str, ...]]:
    # Shortest list first, so that no choice of positions is a dead end.
    order = sorted(range(len(values)), key=lambda index: len(values[index]))
    spare = [range(len(values[index]) - taken) for taken, index in enumerate(order)]
    choices = []
    for picks in itertools.islice(itertools.product(*spare), MAX_SUBRULES + 1):
        positions: dict[int, int] = {}
        for index, position in zip(order, picks, strict=True):
            # A pick counts only the positions that are still free.
            for taken in sorted(positions.values()):
                position += taken <= position
            positions[index] = position
        choices.append([positions[index] for index in range(len(values))])
    for choice in sorted(choices, key=lambda choice: choice[::-1]):
        yield tuple(own[position] for own, position in zip(values, choice, strict=True))


def sides_of(pair: Pair, bindings: Bindings) -> tuple[str, str]:
    return bindings.get(pair.lexical, pair.lexical), bindings.get(pair.surface, pair.surface)
