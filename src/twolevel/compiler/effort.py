"""OpenFst cannot be stopped once it has begun, so what may explode is first counted."""

from typing import Any, TypeAlias

import pynini

from twolevel.compiler._effort import Shape
from twolevel.compiler.limits import TooLargeError, check, share

Fst: TypeAlias = Any  # pynini.Fst

# Before the states, in the vector format of a machine over standard arcs with no symbol tables.
_HEADER_BYTES = 66
# Work that keeps in step with the size of a machine is no explosion.
_FREE_STEPS_PER_PART = 10


def size(fst: Fst) -> int:
    """States and arcs together."""
    return int(fst.num_states() + sum(map(fst.num_arcs, fst.states())))


def concatenate(*parts: Fst) -> Fst:
    if len(parts) == 1:
        return parts[0].copy()
    # By halves, since each step goes through every state on its left.
    middle = len(parts) // 2
    return concatenate(*parts[:middle]).concat(concatenate(*parts[middle:]))


def _shape(fst: Fst, *, output: bool = False) -> Shape:
    if fst.start() == pynini.NO_STATE_ID:
        fst = pynini.accep("")
    body = memoryview(fst.write_to_string())[_HEADER_BYTES:]
    return Shape(body, fst.num_states(), fst.start(), output)


class Budget:
    """The steps that one operation may take, and that all of one stage's may take together."""

    def __init__(self, max_states: int) -> None:
        self._each = share(max_states, 1)
        self._total = 10 * max_states
        self._spent = 0

    def without_epsilons(self, fst: Fst, **options: float) -> Fst:
        """The machine is changed in place."""
        shape = _shape(fst)
        free = _FREE_STEPS_PER_PART * shape.size
        steps = shape.closure_steps(self._each + free) - free
        check(steps, self._each, "arcs to skip its optional parts")
        self._spend(steps)
        del shape
        return fst.rmepsilon(**options)

    def count_subsets(self, fst: Fst, state_limit: int, delta: float = 1) -> int:
        """The states that determinising would make.

        The machine must be an acceptor with no epsilons. Weights are rounded to `delta`.
        """
        shape = _shape(fst)
        free, limit = _FREE_STEPS_PER_PART * shape.size, 2 * self._each
        states, steps = shape.subset_steps(state_limit, limit + free, delta)
        self._spend(steps - free)
        check(steps - free, limit, "steps to be made deterministic")
        if states >= state_limit:
            raise TooLargeError(state_limit, "states")
        return int(states)

    def determinised(self, fst: Fst, state_limit: int, delta: float = 1) -> Fst:
        """OpenFst gets the limit too, since it may round weights otherwise than the count."""
        self.count_subsets(fst, state_limit, delta)
        # It heeds the limit while it runs only once it knows of the acceptor.
        fst.properties(pynini.ACCEPTOR, True)
        fst = pynini.determinize(fst, nstate=state_limit, delta=delta)
        if fst.num_states() >= state_limit:
            raise TooLargeError(state_limit, "states")
        return fst

    def check_product(self, first: Fst, second: Fst, limit: int) -> None:
        """Before a composition or an intersection."""
        steps = _shape(first, output=True).product_steps(_shape(second), limit)
        check(steps, limit, "states and arcs")
        self._spend(steps)

    def _spend(self, steps: int) -> None:
        self._spent += max(0, steps)
        check(self._spent, self._total, "steps, with all that comes before it")
