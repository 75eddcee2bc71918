"""What the roots of a class look like, as costs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import log
from string import ascii_lowercase
from typing import TypeVar

_Pattern = TypeVar("_Pattern")
# Each letter's cost at the start (None), after a vowel (True) and after a consonant (False).
LetterCosts = dict[bool | None, dict[str, float]]

_EXTRA_LETTERS = 3
# Only the cheapest ending that fits a root counts, so a longer one, which says more, gets a bonus.
_LETTER_BONUS = 0.7
_RARE_LETTER = 1 / 2000


class Letters:
    """A grammar's letters, and which of them behave as vowels."""

    def __init__(self, roots: Iterable[str]) -> None:
        lowered = [root.lower() for root in roots]
        counts = Counter(letter for root in lowered for letter in root)
        least = _RARE_LETTER * counts.total()
        self.all = {letter for letter, count in counts.items() if count >= least}
        if least < 1 and not self.all.isdisjoint(ascii_lowercase):
            # So few stems cannot have shown the whole alphabet.
            self.all.update(ascii_lowercase)
        self.vowels = _vowels(lowered)

    def rimes(self) -> list[str]:
        """Each letter, alone and after each vowel."""
        return [vowel + letter for vowel in ["", *self.vowels] for letter in self.all]

    def costs_after(self, roots: Sequence[str]) -> LetterCosts:
        counts: dict[bool | None, Counter[str]] = defaultdict(Counter)
        for root in roots:
            counts[None][root[0]] += 1
            for previous, letter in pairwise(root):
                counts[previous.lower() in self.vowels][letter] += 1
        costs = {}
        for context in None, True, False:
            has_capital = context is None and roots[0][0].isupper()
            letters = {letter.title()[0] for letter in self.all} if has_capital else self.all
            total = counts[context].total() + len(letters) / 2
            costs[context] = {
                letter: -log((counts[context][letter] + 0.5) / total) for letter in sorted(letters)
            }
        return costs


def _vowels(words: Iterable[str]) -> set[str]:
    """Sukhotin's method: vowels are the letters that most often stand next to other kinds."""
    beside: dict[str, Counter[str]] = defaultdict(Counter)
    for word in words:
        for one, other in pairwise(word):
            if one != other:
                beside[one][other] += 1
                beside[other][one] += 1
    sums = {letter: beside[letter].total() for letter in sorted(beside)}
    vowels = set()
    while sums and sums[vowel := max(sums, key=sums.__getitem__)] > 0:
        vowels.add(vowel)
        del sums[vowel]
        for letter in sums:
            sums[letter] -= 2 * beside[letter][vowel]
    return vowels


def ending_costs(
    stems: Sequence[tuple[str, _Pattern]], vowels: set[str], total: int
) -> dict[tuple[str, _Pattern], float]:
    """The cost of each pattern with each ending that its roots have.

    An ending starts at the last vowel or before, since the rules see no more of the root. A long
    one is kept only if two roots have it.
    """
    counts: Counter[tuple[str, _Pattern, int]] = Counter()
    for root, pattern in dict.fromkeys(stems):
        last_vowel = max((at for at, letter in enumerate(root) if letter in vowels), default=0)
        for extra in range(min(_EXTRA_LETTERS, last_vowel) + 1):
            counts[root[last_vowel - extra :], pattern, extra] += 1
    return {
        (ending, pattern): -log((count - 0.5) / total) - _LETTER_BONUS * extra
        for (ending, pattern, extra), count in counts.items()
        if count > 1 or extra <= 1
    }
