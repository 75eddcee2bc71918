"""Takes the names out of a rule file: sets, definitions and the variables of `where`."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from twolevel.compiler.twolc.alphabet import (
    EDGE,
    EDGE_PAIR,
    ZERO,
    Alphabet,
    PairSet,
    spell_pair,
    symbol_of,
)
from twolevel.compiler.twolc.patterns import EMPTY_STRING, Compound, Pattern, combine
from twolevel.compiler.twolc.syntax import (
    ANY,
    Context,
    Expression,
    Name,
    Operator,
    Pair,
    Rule,
    RuleFile,
    VariableBlock,
    pairs_in,
)
from twolevel.errors import GrammarWarning
from twolevel.files.source import Source

MAX_SUBRULES = 10_000
MAX_DEPTH = 100
MAX_SIZE = 100_000
MAX_CHAIN = 1000
MAX_VARIABLES = 100
MAX_PAIRS = 20_000
# In the whole file, with the variables and the sets written out.
MAX_ALL_SUBRULES = 50_000
MAX_ALL_PARTS = 2_000_000
_TOO_MANY_PARTS = f"written out, the rules have over {MAX_ALL_PARTS:,} parts, which is the limit"
_COSTLY = (Operator.INTERSECTION, Operator.DIFFERENCE, Operator.IGNORING)

_Item = TypeVar("_Item")
Bindings = Mapping[str, str]
Contexts = tuple[tuple[Pattern, Pattern], ...]


@dataclass(frozen=True, eq=False)
class Subrule:
    """A rule with one value for each variable. It sees only the diacritics that it names."""

    rule: Rule
    bindings: Bindings
    centre: Pattern
    contexts: Contexts
    exceptions: Contexts
    diacritics: PairSet


@dataclass(frozen=True, eq=False)
class Grammar:
    file: RuleFile
    alphabet: Alphabet
    subrules: tuple[Subrule, ...]
    warnings: tuple[GrammarWarning, ...]


class _Resolved(NamedTuple):
    pattern: Pattern
    diacritics: PairSet = 0
    size: int = 1
    depth: int = 0


def expand(file: RuleFile) -> Grammar:
    names = _Names(file)
    instances = _instances(file, names)
    alphabet, warnings = _feasible_pairs(file, names, instances)
    resolver = _Resolver(file, names, alphabet)
    subrules = []
    for rule, all_bindings in instances:
        own = [resolver.subrule(rule, bindings) for bindings in all_bindings]
        if not any(subrule.centre for subrule in own):
            message = f'rule "{rule.name}" does nothing: no feasible pair matches its centre'
            warnings.append(file.source.warning(rule.offset, message))
        if not rule.contexts:
            warnings.append(file.source.warning(rule.offset, f'rule "{rule.name}" has no context'))
        subrules += own
    warnings += [
        file.source.warning(member.offset, "a bare # in a set matches nothing; write %# or .#.")
        for _, members in file.sets
        for member in members
        if member.spelling == "#"
    ]
    return Grammar(file, alphabet, tuple(subrules), tuple(warnings))


class _Names:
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


def _instances(file: RuleFile, names: _Names) -> list[tuple[Rule, list[Bindings]]]:
    instances, subrules, parts = [], 0, 0
    for rule in file.rules:
        bindings = names.bindings(rule)
        instances.append((rule, bindings))
        subrules += len(bindings)
        parts += len(bindings) * len(_pairs_of(rule))
        if subrules > MAX_ALL_SUBRULES:
            message = f"the file has over {MAX_ALL_SUBRULES:,} subrules, which is the limit"
            raise file.source.error(rule.offset, message)
        if parts > MAX_ALL_PARTS:
            raise file.source.error(rule.offset, _TOO_MANY_PARTS)
    return instances


def _pairs_of(rule: Rule) -> list[Pair]:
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


def _sides(pair: Pair, bindings: Bindings) -> tuple[str, str]:
    return bindings.get(pair.lexical, pair.lexical), bindings.get(pair.surface, pair.surface)


def _written_pairs(
    file: RuleFile, instances: list[tuple[Rule, list[Bindings]]]
) -> dict[tuple[str, str], int]:
    """The pairs in the definitions and rules, each with the offset of its first use."""
    written: dict[tuple[str, str], int] = {}
    for _, expression in file.definitions:
        for pair in pairs_in(expression):
            written.setdefault(_sides(pair, {}), pair.offset)
    for rule, all_bindings in instances:
        for bindings, pair in itertools.product(all_bindings, _pairs_of(rule)):
            written.setdefault(_sides(pair, bindings), pair.offset)
    return written


def _feasible_pairs(
    file: RuleFile, names: _Names, instances: list[tuple[Rule, list[Bindings]]]
) -> tuple[Alphabet, list[GrammarWarning]]:
    """The Alphabet section, and every pair of plain symbols that is written elsewhere."""
    diacritics = {symbol_of(name.spelling) for name in file.diacritics}
    for name in file.diacritics:
        if symbol_of(name.spelling) in (ZERO, EDGE):
            raise file.source.error(name.offset, f"{name.spelling} cannot be a diacritic")
    feasible = {
        _symbol_pair(file.source, pair.lexical, pair.surface, pair.offset) for pair in file.alphabet
    }
    declared = {symbol for pair in feasible for symbol in pair}
    warnings = []
    for (lexical, surface), offset in _written_pairs(file, instances).items():
        if not (names.is_symbol(lexical) and names.is_symbol(surface)):
            continue
        pair = _symbol_pair(file.source, lexical, surface, offset)
        if pair in feasible or pair[0] in diacritics or pair in ((ZERO, ZERO), (EDGE, EDGE)):
            continue
        feasible.add(pair)
        if lexical == surface and len(pair[0]) > 1 and pair[0] not in declared:
            message = f"{lexical} is not a set, a definition or in the Alphabet: taken as a symbol"
            warnings.append(file.source.warning(offset, message))
        elif (lexical, surface) != ("#", "#"):
            message = f"the pair {spell_pair(*pair)} is not in the Alphabet"
            warnings.append(file.source.warning(offset, message))
    if len(feasible) + len(diacritics) > MAX_PAIRS:
        raise file.source.error(0, f"there are over {MAX_PAIRS:,} pairs, which is the limit")
    return Alphabet(feasible, diacritics), warnings


def _symbol_pair(source: Source, lexical: str, surface: str, offset: int) -> tuple[str, str]:
    pair = symbol_of(lexical), symbol_of(surface)
    if pair.count(EDGE) == 1:
        raise source.error(offset, "the word edge .#. cannot be paired with a symbol")
    return pair


class _Resolver:
    """Turns expressions into patterns."""

    def __init__(self, file: RuleFile, names: _Names, alphabet: Alphabet) -> None:
        self._source = file.source
        self._names = names
        self._parts = 0
        self._alphabet = alphabet
        self._matches: dict[tuple[str, str], PairSet] = {}
        self._unnamed_diacritics = alphabet.diacritic_pairs
        self._definitions: dict[str, _Resolved] = {}
        for name, expression in file.definitions:
            self._definitions[name.spelling] = self._resolve(expression, {}, name.offset)

    def subrule(self, rule: Rule, bindings: Bindings) -> Subrule:
        diacritics = 0

        def pattern(expression: Expression) -> Pattern:
            nonlocal diacritics
            resolved = self._resolve(expression, bindings, rule.offset)
            diacritics |= resolved.diacritics
            self._parts += resolved.size
            if self._parts > MAX_ALL_PARTS:
                raise self._source.error(rule.offset, _TOO_MANY_PARTS)
            return resolved.pattern

        def patterns(contexts: tuple[Context, ...]) -> Contexts:
            return tuple((pattern(left), pattern(right)) for left, right in contexts)

        if rule.string_centre:
            centre = pattern(rule.centre)
        else:
            centre = self._centre_pairs(rule, bindings)
            diacritics |= centre & self._alphabet.diacritic_pairs
        contexts, exceptions = patterns(rule.contexts), patterns(rule.exceptions)
        return Subrule(rule, bindings, centre, contexts, exceptions, diacritics)

    def _centre_pairs(self, rule: Rule, bindings: Bindings) -> PairSet:
        pairs = 0
        for pair in pairs_in(rule.centre):
            sides = _sides(pair, bindings)
            if self._names.definitions.intersection(sides):
                raise self._source.error(pair.offset, "a definition cannot be a rule's centre")
            pairs |= self._matching(*sides)
        return pairs

    def _resolve(
        self, expression: Expression, bindings: Bindings, offset: int, level: int = 0
    ) -> _Resolved:
        if isinstance(expression, Pair):
            return self._resolve_pair(expression, bindings)
        too_deep = f"this is nested more than {MAX_DEPTH} deep"
        if level > MAX_DEPTH:
            raise self._source.error(offset, too_deep)
        operands, diacritics, size, depth = [], 0, 1, 0
        for operand in expression.operands:
            part = self._resolve(operand, bindings, offset, level + 1)
            operands.append(part.pattern)
            diacritics |= part.diacritics
            size += part.size
            depth = max(depth, part.depth + 1)
        size *= expression.bounds[1] or 1
        if depth > MAX_DEPTH:
            raise self._source.error(offset, too_deep)
        if size > MAX_SIZE:
            raise self._source.error(offset, f"written out, this has over {MAX_SIZE:,} parts")
        compound = Compound(expression.operator, tuple(operands), expression.bounds)
        pattern = combine(compound, self._alphabet.everything)
        if pattern is compound and compound.operator in _COSTLY and len(operands) > MAX_CHAIN:
            message = f"a chain of '{compound.operator.value}' can have {MAX_CHAIN:,} operands"
            raise self._source.error(offset, message)
        return _Resolved(pattern, diacritics, size, depth)

    def _resolve_pair(self, pair: Pair, bindings: Bindings) -> _Resolved:
        lexical, surface = _sides(pair, bindings)
        for name in (lexical, surface):
            if name in self._definitions and pair.bare:
                return self._definitions[name]
            if name in self._definitions:
                message = f"{name} is a definition, so it cannot be one side of a pair"
                raise self._source.error(pair.offset, message)
            if name in self._names.definitions and name not in self._names.sets:
                raise self._source.error(pair.offset, f"{name} is used before it is defined")
        if lexical == surface == "0":
            return _Resolved(EMPTY_STRING)
        pairs = self._matching(lexical, surface)
        if lexical == surface == ANY:
            return _Resolved(self._alphabet.everything, pairs & self._alphabet.diacritic_pairs)
        if lexical == "#":
            pairs |= 1 << EDGE_PAIR
        if not pairs:
            shown = lexical if pair.bare else f"{lexical}:{surface}"
            raise self._source.error(
                pair.offset, f"no feasible pair matches {shown}; declare one in the Alphabet"
            )
        return _Resolved(pairs, pairs & self._alphabet.diacritic_pairs)

    def _matching(self, lexical: str, surface: str) -> PairSet:
        if (lexical, surface) not in self._matches:
            self._matches[lexical, surface] = self._find_matching(lexical, surface)
        return self._matches[lexical, surface]

    def _find_matching(self, lexical: str, surface: str) -> PairSet:
        alphabet = self._alphabet
        if self._names.is_symbol(lexical) and alphabet.is_diacritic(symbol_of(lexical)):
            pairs = alphabet.with_lexical(symbol_of(lexical)) & alphabet.diacritic_pairs
            if lexical == surface:
                self._unnamed_diacritics &= ~pairs
            return pairs
        pairs = alphabet.everything
        if lexical != ANY:
            pairs &= alphabet.with_lexical(*self._symbols(lexical))
        if surface != ANY:
            pairs &= alphabet.with_surface(*self._symbols(surface))
        # As in HFST, a pair with an open side takes in the diacritics named before its first use.
        return pairs & ~self._unnamed_diacritics if ANY in (lexical, surface) else pairs

    def _symbols(self, name: str) -> list[str]:
        if name not in self._names.sets:
            return [symbol_of(name)]
        return [symbol_of(spelling) for spelling in self._names.sets[name] if spelling != "#"]
