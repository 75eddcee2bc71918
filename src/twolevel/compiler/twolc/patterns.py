"""Regular expressions over sets of feasible pairs, with no names left in them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, cast

from twolevel.compiler.twolc.alphabet import PairSet
from twolevel.compiler.twolc.syntax import Operator


class Compound(NamedTuple):
    operator: Operator
    operands: tuple["Pattern", ...]
    bounds: tuple[int, int | None] = (1, 1)


Pattern = PairSet | Compound

EMPTY_STRING = Compound(Operator.SEQUENCE, ())


def combine(compound: Compound, everything: PairSet) -> Pattern:
    """Work out at once what yields a set of single pairs: fewer sets make fewer classes."""
    if not all(isinstance(operand, int) for operand in compound.operands):
        return compound
    sets = cast("tuple[PairSet, ...]", compound.operands)
    if compound.operator is Operator.OTHER_PAIR:
        return everything & ~sets[0]
    if compound.operator not in (Operator.UNION, Operator.INTERSECTION, Operator.DIFFERENCE):
        return compound
    result = sets[0]
    for pairs in sets[1:]:
        if compound.operator is Operator.UNION:
            result |= pairs
        else:
            result &= pairs if compound.operator is Operator.INTERSECTION else ~pairs
    return result


def sets_in(patterns: Iterable[Pattern]) -> list[PairSet]:
    """The distinct sets, in an order that depends only on the shape of the patterns."""
    found: dict[PairSet, None] = {}
    pending = list(patterns)
    while pending:
        pattern = pending.pop()
        if isinstance(pattern, int):
            found[pattern] = None
        else:
            pending.extend(pattern.operands)
    return list(found)


def replace_sets(pattern: Pattern, replacements: Mapping[PairSet, int]) -> Pattern:
    if isinstance(pattern, int):
        return replacements[pattern]
    operands = tuple([replace_sets(operand, replacements) for operand in pattern.operands])
    return Compound(pattern.operator, operands, pattern.bounds)
