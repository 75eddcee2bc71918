"""Acceptors over classes of pairs, on pynini. Class `c` has the label `FIRST_CLASS + c`."""

from collections.abc import Iterable

import pynini

from twolevel.compiler.twolc.alphabet import members
from twolevel.compiler.twolc.patterns import Compound, Pattern
from twolevel.compiler.twolc.syntax import Operator

# A context is a set of words with one GAP, where the centre of its rule goes.
EPSILON, GAP, FIRST_CLASS = range(3)
MAX_STATES = 50_000

_SAFE_PRODUCT = 1_000_000


class TooManyStatesError(Exception):
    """An automaton reached `MAX_STATES`."""


def minimal(acceptor: pynini.Fst) -> pynini.Fst:
    """The minimal deterministic equal of `acceptor`, which is used up."""
    acceptor.rmepsilon()
    # Determinisation heeds its limit while it runs only once it knows that this is an acceptor.
    wanted = pynini.ACCEPTOR | pynini.I_DETERMINISTIC
    if acceptor.properties(wanted, True) != wanted:
        acceptor = pynini.determinize(acceptor, nstate=MAX_STATES)
    if acceptor.num_states() >= MAX_STATES:
        raise TooManyStatesError
    return acceptor.minimize().arcsort()


def product_is_small(first: pynini.Fst, second: pynini.Fst) -> bool:
    return bool(first.num_states() * second.num_states() <= _SAFE_PRODUCT)


def _check_product(first: pynini.Fst, second: pynini.Fst) -> None:
    """A product cannot be given a limit, but determinising the union visits the same states."""
    if not product_is_small(first, second):
        minimal(first.copy().union(second))


def intersection(first: pynini.Fst, second: pynini.Fst) -> pynini.Fst:
    """Both must be deterministic, as is the result."""
    _check_product(first, second)
    return pynini.intersect(first, second)


def difference(kept: pynini.Fst, removed: pynini.Fst) -> pynini.Fst:
    """Both must be deterministic, as is the result."""
    _check_product(kept, removed)
    return pynini.difference(kept, removed)


def step(labels: Iterable[tuple[int, int]], *, looped: bool = False) -> pynini.Fst:
    """One of these pairs of labels; if `looped`, any number of them."""
    fst = pynini.Fst()
    start = fst.add_state()
    end = start if looped else fst.add_state()
    fst.set_start(start).set_final(end)
    free = pynini.Weight.one(fst.weight_type())
    for upper, lower in labels:
        fst.add_arc(start, pynini.Arc(upper, lower, free, end))
    return fst


def image(acceptor: pynini.Fst, relation: pynini.Fst) -> pynini.Fst:
    return pynini.compose(acceptor, relation).project("output")


class Algebra:
    """Builds patterns whose sets hold the numbers of classes. Results are shared: copy them."""

    def __init__(self, class_count: int) -> None:
        self._all_classes = (1 << class_count) - 1
        self._anything = step(self._labels(self._all_classes), looped=True)
        self._gap = step([(GAP, GAP)])
        self._acceptors: dict[Pattern, pynini.Fst] = {}
        self._contexts: dict[tuple[Pattern, Pattern], pynini.Fst] = {}

    @staticmethod
    def _labels(classes: int) -> list[tuple[int, int]]:
        return [(FIRST_CLASS + number, FIRST_CLASS + number) for number in members(classes)]

    def context(self, left: Pattern, right: Pattern) -> pynini.Fst:
        if (left, right) not in self._contexts:
            parts = self.acceptor(left), self._gap, self.acceptor(right)
            self._contexts[left, right] = minimal(self._within(*parts))
        return self._contexts[left, right]

    def any_context(self) -> pynini.Fst:
        return self._within(self._gap).rmepsilon()

    def filled(self, context: pynini.Fst, centre: pynini.Fst) -> pynini.Fst:
        """The words of `context`, with a string of `centre` in the gap."""
        filling = self._anything.copy().concat(pynini.cross(self._gap, centre))
        return image(context, filling.concat(self._anything).rmepsilon())

    def acceptor(self, pattern: Pattern) -> pynini.Fst:
        found = self._acceptors.get(pattern)
        if found is None:
            found = (
                step(self._labels(pattern)) if isinstance(pattern, int) else self._build(pattern)
            )
            self._acceptors[pattern] = found
        return found

    def _within(self, *parts: pynini.Fst) -> pynini.Fst:
        result = self._anything.copy()
        for part in parts:
            result.concat(part)
        return result.concat(self._anything)

    def _build(self, pattern: Compound) -> pynini.Fst:
        operands = [self.acceptor(operand) for operand in pattern.operands]
        if not operands:
            return step([], looped=True)
        result = operands[0].copy()
        match pattern.operator:
            case Operator.REPETITION:
                least, most = pattern.bounds
                return step([], looped=True) if most == 0 else result.closure(least, most or 0)
            case Operator.COMPLEMENT:
                return difference(self._anything, minimal(result))
            case Operator.OTHER_PAIR:
                return difference(self.acceptor(self._all_classes), minimal(result))
            case Operator.CONTAINING:
                return self._within(result)
            case Operator.CONTAINING_ONCE:
                twice = minimal(self._within(result, self._anything, result))
                return difference(minimal(self._within(result)), twice)
        for operand in operands[1:]:
            result = self._join(pattern.operator, result, operand)
        return result

    def _join(self, operator: Operator, left: pynini.Fst, right: pynini.Fst) -> pynini.Fst:
        match operator:
            case Operator.SEQUENCE:
                return left.concat(right)
            case Operator.UNION:
                return left.union(right)
            case Operator.INTERSECTION:
                return minimal(intersection(minimal(left), minimal(right.copy())))
            case Operator.DIFFERENCE:
                return minimal(difference(minimal(left), minimal(right.copy())))
        inserting = pynini.cross(step([], looped=True), right).union(self._anything).closure()
        return minimal(image(minimal(left), inserting.rmepsilon()))
