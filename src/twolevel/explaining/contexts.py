"""Where in one word a rule applies. A table cannot tell: it only accepts or rejects."""

from collections.abc import Iterable, Sequence

from twolevel.compiler.twolc.alphabet import EDGE_PAIR, PairSet
from twolevel.compiler.twolc.expansion import Contexts, Subrule
from twolevel.compiler.twolc.patterns import Pattern
from twolevel.compiler.twolc.syntax import Operator

_Ignored = tuple[Pattern, ...]


def places(subrule: Subrule, pairs: Sequence[int], diacritics: PairSet) -> set[int]:
    """The positions at which the centre stands in one of the contexts."""
    if isinstance(subrule.centre, int) and not any(subrule.centre >> pair & 1 for pair in pairs):
        return set()
    unseen = diacritics & ~subrule.diacritics
    seen = [position for position, pair in enumerate(pairs) if not unseen >> pair & 1]
    word = _Word([EDGE_PAIR, *(pairs[position] for position in seen), EDGE_PAIR])
    found: set[int] = set()
    for start in range(1, len(seen) + 1):
        for end in word.ends(subrule.centre, start):
            if word.has(subrule.contexts, start, end) and not word.has(
                subrule.exceptions, start, end
            ):
                found.update(seen[start - 1 : end - 1])
    return found


class _Word:
    def __init__(self, pairs: list[int]) -> None:
        self._pairs = pairs
        self._known: dict[tuple[int, int, tuple[int, ...]], set[int]] = {}

    def has(self, contexts: Contexts, start: int, end: int) -> bool:
        return any(
            self.ends(right, end) and start in self._after(left, range(start + 1), ())
            for left, right in contexts
        )

    def ends(self, pattern: Pattern, start: int, ignored: _Ignored = ()) -> set[int]:
        """Where the matches that begin at `start` end."""
        key = id(pattern), start, tuple(map(id, ignored))
        if key not in self._known:
            self._known[key] = self._match(pattern, start, ignored)
        return self._known[key]

    def _after(self, pattern: Pattern, starts: Iterable[int], ignored: _Ignored) -> set[int]:
        return {end for start in starts for end in self.ends(pattern, start, ignored)}

    def _closure(self, starts: set[int], patterns: _Ignored, ignored: _Ignored = ()) -> set[int]:
        found, new = set(starts), starts
        while new:
            new = {end for part in patterns for end in self._after(part, new, ignored)} - found
            found |= new
        return found

    def _match(self, pattern: Pattern, start: int, ignored: _Ignored) -> set[int]:
        size = len(self._pairs)
        here = self._closure({start}, ignored)
        if isinstance(pattern, int):
            ends = {at + 1 for at in here if at < size and pattern >> self._pairs[at] & 1}
            return self._closure(ends, ignored)
        operator, operands = pattern.operator, pattern.operands
        if operator is Operator.SEQUENCE:
            for operand in operands:
                here = self._after(operand, here, ignored)
            return here
        if operator is Operator.IGNORING:
            return self.ends(operands[0], start, (*ignored, *operands[1:]))
        if operator is Operator.REPETITION:
            least, most = pattern.bounds
            for _ in range(min(least, size + 1)):
                here = self._after(operands[0], here, ignored)
            if most is None:
                return self._closure(here, operands, ignored)
            for _ in range(min(most - least, size)):
                here = here | self._after(operands[0], here, ignored)
            return here
        rest = range(start, size + 1)
        if operator in (Operator.CONTAINING, Operator.CONTAINING_ONCE):
            ends_ = [end for at in rest for end in self.ends(operands[0], at, ignored)]
            most = 1 if operator is Operator.CONTAINING_ONCE else len(ends_)
            return {at for at in rest if 1 <= sum(end <= at for end in ends_) <= most}
        parts = [self.ends(operand, start, ignored) for operand in operands]
        if operator is Operator.UNION:
            return set().union(*parts)
        if operator is Operator.INTERSECTION:
            return parts[0].intersection(*parts[1:])
        if operator is Operator.DIFFERENCE:
            return parts[0].difference(*parts[1:])
        return set(rest if operator is Operator.COMPLEMENT else rest[1:2]) - parts[0]
