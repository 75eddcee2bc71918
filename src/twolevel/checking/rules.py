"""Doubts about the rules."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import chain

from twolevel.checking.findings import Finding, suggestion
from twolevel.compiler.twolc.alphabet import ZERO, members, spell_pair, symbol_of
from twolevel.compiler.twolc.building import Conflict
from twolevel.compiler.twolc.expansion import Grammar, Subrule
from twolevel.compiler.twolc.syntax import Expression, Name, RuleFile, pairs_in


def check_names(file: RuleFile, lexical: Container[str]) -> Iterator[Finding]:
    """Words that are neither a set, a definition, a variable, nor a symbol known elsewhere."""
    names = {name.spelling for name, _ in chain(file.sets, file.definitions)}
    declared = {symbol_of(side) for pair in file.alphabet for side in (pair.lexical, pair.surface)}
    declared |= {symbol_of(name.spelling) for name in file.diacritics}
    places = defaultdict(set)
    for spelling, offset in _uses(file):
        symbol = symbol_of(spelling)
        is_word = len(symbol) > 1 and symbol[0].isalpha() and symbol[1].isalnum()
        if is_word and not (spelling in names or symbol in declared or symbol in lexical):
            places[spelling].add(offset)
    for spelling, offsets in places.items():
        first, *others = map(file.source.locate, sorted(offsets))
        message = f"{spelling} is not a set, a definition or in the Alphabet"
        fix = suggestion(spelling, names, "define it under Sets, or add it to the Alphabet")
        yield Finding("undefined-set", first, message, fix, others=tuple(others))


def _uses(file: RuleFile) -> Iterator[Name]:
    def sides(expression: Expression) -> Iterator[Name]:
        for pair in pairs_in(expression):
            yield from (Name(side, pair.offset) for side in (pair.lexical, pair.surface))

    for _, own in file.sets:
        yield from own
    for _, expression in file.definitions:
        yield from sides(expression)
    for rule in file.rules:
        variables = [variable for block in rule.where for variable in block.variables]
        bound = {variable.name.spelling for variable in variables}
        for variable in variables:
            yield from variable.values
        for part in chain([rule.centre], *rule.contexts, *rule.exceptions):
            yield from (name for name in sides(part) if name.spelling not in bound)


def check_pairs(grammar: Grammar) -> Iterator[Finding]:
    """The compiler's own warnings, but for those about whole rules."""
    for warning in grammar.warnings:
        if not warning.message.startswith("rule "):
            message, _, fix = warning.message.partition("; ")
            fix = fix or "add it to the Alphabet, or correct it"
            yield Finding("undeclared-pair", warning.location, message, fix)


def check_idle(
    grammar: Grammar, without_context: set[Subrule], lexical: Container[str] | None
) -> Iterator[Finding]:
    """`lexical` holds the symbols of the lexicon's lower side, if they are all known."""
    subrules = defaultdict(list)
    for subrule in grammar.subrules:
        subrules[subrule.rule.offset].append(subrule)
    for rule in grammar.file.rules:
        own = subrules[rule.offset]
        centres = {
            grammar.alphabet.pairs[pair][0]
            for subrule in own
            if isinstance(subrule.centre, int)
            for pair in members(subrule.centre)
        }
        if not any(subrule.centre for subrule in own):
            reason, fix = "no feasible pair matches its centre", "add its pairs to the Alphabet"
        elif not rule.contexts:
            reason, fix = "it has no context", "add one; '_ ;' matches everywhere"
        elif without_context.issuperset(own):
            reason = "no word can match its context"
            fix = "look for an 'except' that takes it all, or a symbol beyond the word's edge"
        elif lexical and centres and not any(s == ZERO or s in lexical for s in centres):
            reason = f"the lexicon's lower side never has {' or '.join(sorted(centres)[:5])}"
            fix = "check the spelling and Multichar_Symbols, or remove the rule"
        else:
            continue
        message = f'rule "{rule.name}" can never apply: {reason}'
        yield Finding("idle-rule", grammar.file.source.locate(rule.offset), message, fix)


def check_conflicts(grammar: Grammar, conflicts: Sequence[Conflict]) -> Iterator[Finding]:
    source, pairs = grammar.file.source, grammar.alphabet.pairs
    for conflict in conflicts:
        earlier, later = (subrule.rule for subrule in conflict.subrules)
        first, second = (spell_pair(*pairs[pair]) for pair in conflict.pairs)
        left, right = ([spell_pair(*pairs[pair]) for pair in side] for side in conflict.example)
        centre = spell_pair(*pairs[conflict.pairs[0]][:1] * 2)
        yield Finding(
            "rule-conflict",
            source.locate(later.offset),
            f'rule "{later.name}" demands {second} where rule "{earlier.name}" '
            f"(line {source.locate(earlier.offset).line}) demands {first}",
            "narrow one context with 'except'; if one lies inside the other, --resolve does that",
            " ".join([*left, f"[{centre}]", *right]),
        )
