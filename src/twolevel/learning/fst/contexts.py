"""Learns where an alternation may apply, and where it must."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Set
from typing import NamedTuple

from twolevel.learning.fst.changes import NO_CHANGE, Change, Seam, runs, swaps_vowel

# A letter is left out of a context if the change is this much rarer beside it than elsewhere.
_LEAST_RATE = 0.1
# A side is restricted when new letters have become this unlikely there.
_MOST_NOVELTY = 0.02
_LEAST_USES_TO_RESTRICT = 12
_LEAST_USES_TO_OBLIGE = 12
_REACH = 6


class Site(NamedTuple):
    """The morphemes around a seam, and the last vowel written before it."""

    left: str
    right: str
    vowel: str


class Context(NamedTuple):
    """The letters that may stand before and after an alternation; None allows any.

    With `harmony`, what stands before is the last written vowel, however far back. `obligatory`
    has pairs of sets of letters between which the list never fails to make the change.
    """

    harmony: bool
    before: frozenset[str] | None
    after: frozenset[str] | None
    obligatory: list[tuple[frozenset[str], frozenset[str]]]


class Sites:
    """The seams at which nothing changes, as evidence against each alternation."""

    def __init__(self, plain: Counter[Site], vowels: Set[str]) -> None:
        self._plain = plain
        self._vowels = vowels
        self._shortened: dict[tuple[int, int, bool], Counter[Site]] = {}

    def context(self, seam: Seam, uses: Counter[Site]) -> Context:
        made = self._neighbours(seam, uses.items())
        missed = self._neighbours(seam, self._near(seam).items())
        before, after = (_allowed(made, missed, side) for side in (0, 1))
        if seam.end.doubles:
            before = frozenset(letter for letter, _ in made)
        is_simple = not (seam.end.doubles or seam.end.kept)
        obligatory = _obligatory(made, missed, before, after) if is_simple else []
        return Context(self._is_harmony(seam), before, after, obligatory)

    def admits(self, seam: Seam, context: Context, site: Site) -> bool:
        before, after = self._around(seam, site) or ("", "")
        return _holds(context.before, before) and _holds(context.after, after)

    def _is_harmony(self, seam: Seam) -> bool:
        swaps = swaps_vowel(seam.start, self._vowels)
        return swaps and seam.end == NO_CHANGE

    def _near(self, seam: Seam) -> Counter[Site]:
        """The plain sites, cut down to what the seam can see, which leaves far fewer."""
        left, right = (_REACH if change.kept else len(change.lost) + 1 for change in seam)
        key = left, right, self._is_harmony(seam)
        if key not in self._shortened:
            counts: dict[tuple[str, str, str], int] = defaultdict(int)
            for (one, other, vowel), count in self._plain.items():
                counts[one[-left:], other[:right], vowel if key[2] else ""] += count
            self._shortened[key] = Counter({Site(*site): n for site, n in counts.items()})
        return self._shortened[key]

    def _neighbours(
        self, seam: Seam, sites: Iterable[tuple[Site, int]]
    ) -> Counter[tuple[str, str]]:
        found = Counter[tuple[str, str]]()
        for site, count in sites:
            may_apply = seam.end.lost in site.left and seam.start.lost in site.right
            if may_apply and (around := self._around(seam, site)):
                found[around] += count
        return found

    def _around(self, seam: Seam, site: Site) -> tuple[str, str] | None:
        """The letters on each side of the seam's changes, if the site has what they replace."""
        end = seam.end._replace(lost=seam.end.lost[::-1], kept=seam.end.kept[::-1])
        before, after = self._beyond(end, site.left[::-1]), self._beyond(seam.start, site.right)
        if before is None or after is None:
            return None
        return site.vowel if self._is_harmony(seam) else before, after

    def _beyond(self, change: Change, letters: str) -> str | None:
        for place in range(1, len(letters)) if change.kept else (0,):
            fits = letters.startswith(change.lost, place)
            if fits and runs(letters[:place], self._vowels) == change.kept:
                return letters[place + len(change.lost) :][:1]
        return None


def _holds(letters: frozenset[str] | None, letter: str) -> bool:
    return letters is None or letter in letters


def _allowed(
    made: Counter[tuple[str, str]], missed: Counter[tuple[str, str]], side: int
) -> frozenset[str] | None:
    uses, misses = Counter[str](), Counter[str]()
    for totals, counts in ((uses, made), (misses, missed)):
        for letters, count in counts.items():
            totals[letters[side]] += count
    total = uses.total()
    least = _LEAST_RATE * total / (total + sum(misses[letter] for letter in uses))
    kept = {letter for letter, n in uses.items() if n >= least * (n + misses[letter])}
    novelty = sum(uses[letter] == 1 for letter in kept) / max(1, total)
    if total < _LEAST_USES_TO_RESTRICT or novelty > _MOST_NOVELTY or "" in kept:
        return None
    excluded = misses.keys() - kept - {""}
    return frozenset(kept) if excluded else None


def _obligatory(
    made: Counter[tuple[str, str]],
    missed: Counter[tuple[str, str]],
    allowed_before: frozenset[str] | None,
    allowed_after: frozenset[str] | None,
) -> list[tuple[frozenset[str], frozenset[str]]]:
    """An empty string among the letters after stands for the end of the morpheme."""
    before_each = defaultdict(set)
    for (before, after), count in made.items():
        is_allowed = before and _holds(allowed_before, before) and _holds(allowed_after, after)
        if is_allowed and count >= _LEAST_USES_TO_OBLIGE and not missed[before, after]:
            before_each[after].add(before)
    grouped = defaultdict(set)
    for after, letters in sorted(before_each.items()):
        grouped[frozenset(letters)].add(after)
    return [(before, frozenset(after)) for before, after in grouped.items()]
