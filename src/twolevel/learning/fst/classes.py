"""Groups morphemes into continuation classes, by how their ending predicts what follows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolevel.learning.fst.alternations import Morph, Word
from twolevel.learning.fst.changes import NO_CHANGE, Change, Seam

_MOST_ENDINGS = 32
_LONGEST_ENDING = 2
# In nats: how much better a class must predict than the wider one that it is taken from.
_LEAST_GAIN = 12.0
_MOST_HABITS = 6
_LEAST_MEMBERS = 5
_HABIT_SHARE = 0.25

# The seam and the kind of the next morpheme; None at the end of the word.
_Outcome = tuple[Seam, str] | None


class Class(NamedTuple):
    """Morphemes of one kind with the same `ending`, or with the `habit` of one insertion."""

    kind: str
    ending: str = ""
    habit: Change = NO_CHANGE


class Classes:
    def __init__(self, words: Sequence[Word]) -> None:
        outcomes: defaultdict[Morph, dict[_Outcome, int]] = defaultdict(lambda: defaultdict(int))
        for morphs, joins, _ in words:
            for morph, (seam, _), following in zip(morphs, joins, morphs[1:], strict=False):
                outcomes[morph][seam, following.kind] += 1
            outcomes[morphs[-1]][None] += 1
        # Spelling is a small part of what follows, so it gets its own choice of endings.
        self._endings = _telling_endings(outcomes) | _telling_endings(_only_seams(outcomes))
        self._habits = _habits(outcomes)

    def by_ending(self, kind: str, letters: str) -> Class:
        for size in range(_LONGEST_ENDING, 0, -1):
            if (kind, letters[-size:]) in self._endings:
                return Class(kind, letters[-size:])
        return Class(kind)

    def of(self, morph: Morph) -> Class:
        if morph in self._habits:
            return Class(morph.kind, habit=self._habits[morph])
        return self.by_ending(morph.kind, morph.lexical)


def _only_seams(outcomes: dict[Morph, dict[_Outcome, int]]) -> dict[Morph, dict[_Outcome, int]]:
    seams: defaultdict[Morph, dict[_Outcome, int]] = defaultdict(lambda: defaultdict(int))
    for morph, following in outcomes.items():
        for outcome, count in following.items():
            if outcome:
                seams[morph][outcome[0], ""] += count
    return seams


def _telling_endings(outcomes: dict[Morph, dict[_Outcome, int]]) -> set[tuple[str, str]]:
    counts: defaultdict[tuple[str, str], Counter[_Outcome]] = defaultdict(Counter)
    for (kind, _, lexical), following in outcomes.items():
        for size in range(min(_LONGEST_ENDING, len(lexical)) + 1):
            counts[kind, lexical[len(lexical) - size :]].update(following)
    gains = {
        (kind, ending): sum(_gains(own, counts[kind, ending[1:]]))
        for (kind, ending), own in counts.items()
        if ending
    }
    # Of two equal gains, the one from fewer uses is the sharper regularity.
    worth = {key: gain / math.sqrt(counts[key].total()) for key, gain in gains.items()}
    best = sorted(gains, key=lambda key: (-worth[key], key))[:_MOST_ENDINGS]
    return {key for key in best if gains[key] >= _LEAST_GAIN}


def _gains(own: Counter[_Outcome], wider: Counter[_Outcome]) -> Iterator[float]:
    scale = wider.total() / own.total()
    return (count * math.log(scale * count / wider[outcome]) for outcome, count in own.items())


def _habits(outcomes: dict[Morph, dict[_Outcome, int]]) -> dict[Morph, Change]:
    """Which morphemes take a linker, an umlaut or a doubled letter must be listed."""
    habits: dict[Morph, Change] = {}
    for morph, following in outcomes.items():
        changes = Counter[Change]()
        for outcome, count in following.items():
            if outcome:
                changes[outcome[0].end] += count
        for change, count in changes.most_common(2):
            is_lexical = change != NO_CHANGE and (change.kept or not change.lost)
            if is_lexical and count >= _HABIT_SHARE * changes.total():
                habits.setdefault(morph, change)
    sizes = Counter((morph.kind, change) for morph, change in habits.items())
    kept = {key for key, size in sizes.most_common(_MOST_HABITS) if size >= _LEAST_MEMBERS}
    return {morph: change for morph, change in habits.items() if (morph.kind, change) in kept}
