"""Acceptors over classes of pairs, on pynini. Class `c` has the label `FIRST_CLASS + c`."""

from collections.abc import Iterable

import pynini

from twolevel.compiler.effort import Budget, concatenate, size
from twolevel.compiler.limits import check, share
from twolevel.compiler.twolc.alphabet import members
from twolevel.compiler.twolc.patterns import Compound, Pattern
from twolevel.compiler.twolc.syntax import Operator

# A context is a set of words with one GAP, where the centre of its rule goes.
EPSILON, GAP, FIRST_CLASS = range(3)

# What one automaton may have of --max-states: a 200th in states, and half in states and arcs.
_STATE_SHARES, _SIZE_SHARES = 200, 2
_SAFE_PRODUCT = 10_000


class Bounded:
    """The operations that may explode. Each raises TooLargeError instead."""

    def __init__(self, max_states: int) -> None:
        self._state_limit = share(max_states, _STATE_SHARES)
        self._size_limit = share(max_states, _SIZE_SHARES)
        self._budget = Budget(max_states)

    def check_size(self, parts: int) -> None:
        check(parts, self._size_limit, "states and arcs")

    def check_states(self, states: int) -> None:
        check(states, self._state_limit, "states")

    def without_epsilons(self, fst: pynini.Fst) -> pynini.Fst:
        return self._budget.without_epsilons(fst)

    def minimal(self, acceptor: pynini.Fst) -> pynini.Fst:
        """The minimal deterministic equal of `acceptor`, which is used up."""
        acceptor = self.without_epsilons(acceptor)
        if acceptor.properties(pynini.I_DETERMINISTIC, True) != pynini.I_DETERMINISTIC:
            acceptor = self._budget.determinised(acceptor, self._state_limit)
        self.check_states(acceptor.num_states())
        return acceptor.minimize().arcsort()

    def _check_product(self, first: pynini.Fst, second: pynini.Fst) -> None:
        if first.num_states() * second.num_states() > _SAFE_PRODUCT:
            self._budget.check_product(first, second, self._size_limit)

    def composition(self, first: pynini.Fst, second: pynini.Fst) -> pynini.Fst:
        self._check_product(first, second)
        return pynini.compose(first, second)

    def image(self, acceptor: pynini.Fst, relation: pynini.Fst) -> pynini.Fst:
        return self.composition(acceptor, relation).project("output")

    def intersection(self, first: pynini.Fst, second: pynini.Fst) -> pynini.Fst:
        """Both must be deterministic, as is the result."""
        self._check_product(first, second)
        return pynini.intersect(first, second)

    def difference(self, kept: pynini.Fst, removed: pynini.Fst) -> pynini.Fst:
        """Both must be deterministic, as is the result."""
        self._check_product(kept, removed)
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


class Algebra:
    """Builds patterns whose sets hold the numbers of classes. Results are shared: copy them."""

    def __init__(self, class_count: int, bounded: Bounded) -> None:
        self._bounded = bounded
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
            self._contexts[left, right] = self._bounded.minimal(self._within(*parts))
        return self._contexts[left, right]

    def any_context(self) -> pynini.Fst:
        return self._within(self._gap).rmepsilon()

    def filled(self, context: pynini.Fst, centre: pynini.Fst) -> pynini.Fst:
        """The words of `context`, with a string of `centre` in the gap."""
        filling = self._anything.copy().concat(pynini.cross(self._gap, centre))
        filling = self._bounded.without_epsilons(filling.concat(self._anything))
        return self._bounded.image(context, filling)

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
        operands, parts = [], 0
        for operand in pattern.operands:
            operands.append(self.acceptor(operand))
            parts += size(operands[-1])
            self._bounded.check_size(parts * (pattern.bounds[1] or 1))
        if not operands:
            return step([], looped=True)
        minimal, difference = self._bounded.minimal, self._bounded.difference
        if pattern.operator is Operator.SEQUENCE:
            return concatenate(*operands)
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
        bounded, minimal = self._bounded, self._bounded.minimal
        match operator:
            case Operator.UNION:
                return left.union(right)
            case Operator.INTERSECTION:
                return minimal(bounded.intersection(minimal(left), minimal(right.copy())))
            case Operator.DIFFERENCE:
                return minimal(bounded.difference(minimal(left), minimal(right.copy())))
        inserting = pynini.cross(step([], looped=True), right).union(self._anything).closure()
        return minimal(bounded.image(minimal(left), bounded.without_epsilons(inserting)))
