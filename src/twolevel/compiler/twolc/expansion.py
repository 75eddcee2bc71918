"""Takes the names out of a rule file: sets, definitions and the variables of `where`."""

from dataclasses import dataclass
from typing import NamedTuple

from twolevel.compiler.twolc.alphabet import (
    EDGE_PAIR,
    Alphabet,
    PairSet,
    symbol_of,
)
from twolevel.compiler.twolc.feasible import feasible_pairs
from twolevel.compiler.twolc.names import (
    MAX_ALL_PARTS,
    MAX_SIZE,
    TOO_MANY_PARTS,
    Bindings,
    Names,
    instances_of,
    sides_of,
)
from twolevel.compiler.twolc.patterns import EMPTY_STRING, Compound, Pattern, combine
from twolevel.compiler.twolc.syntax import (
    ANY,
    Context,
    Expression,
    Operator,
    Pair,
    Rule,
    RuleFile,
    pairs_in,
)
from twolevel.errors import GrammarWarning

MAX_DEPTH = 100
MAX_CHAIN = 1000
_COSTLY = (Operator.INTERSECTION, Operator.DIFFERENCE, Operator.IGNORING)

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
    names = Names(file)
    instances = instances_of(file, names)
    alphabet, warnings = feasible_pairs(file, names, instances)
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


class _Resolver:
    """Turns expressions into patterns."""

    def __init__(self, file: RuleFile, names: Names, alphabet: Alphabet) -> None:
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
                raise self._source.error(rule.offset, TOO_MANY_PARTS)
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
            sides = sides_of(pair, bindings)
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
        lexical, surface = sides_of(pair, bindings)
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
