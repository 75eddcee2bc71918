"""Which letters of a word list are vowels."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from unicodedata import category

from twolevel.guessing.shapes import Letters

# A script with more letters than this has no vowels worth finding.
_LARGEST_ALPHABET = 400
_MOST_VOWELS_BESIDE_A_VOWEL = 0.4


def find_vowels(roots: Sequence[str]) -> frozenset[str]:
    """Sukhotin's vowels, less those that often stand beside one: parts of digraphs, and signs."""
    if len(set().union(*roots)) > _LARGEST_ALPHABET:
        return frozenset()
    candidates = Letters(roots).vowels
    neighbours, vowels = Counter[str](), Counter[str]()
    for pair, count in Counter(pair for root in roots for pair in pairwise(root)).items():
        for letter, other in (pair, pair[::-1]) if pair[0] != pair[1] else ():
            neighbours[letter] += count
            vowels[letter] += count * (other in candidates)
    return frozenset(
        letter
        for letter, count in neighbours.items()
        if letter in candidates
        and category(letter)[0] in "LM"
        and vowels[letter] <= _MOST_VOWELS_BESIDE_A_VOWEL * count
    )
