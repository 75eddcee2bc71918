"""Finding the entries of a capitalised word by looking up several spellings of it."""

from operator import itemgetter
from typing import TYPE_CHECKING

from twolevel.cutlist import CutList

if TYPE_CHECKING:
    from twolevel.fst.lookup import Lookup

_Results = list[tuple[str, float]]


def spellings(word: str) -> list[str]:
    """The word, then what it may be in a lexicon. No small letter becomes a capital."""
    if word == word.lower():
        return [word]
    small = _lowered(word)
    # NEW YORK may be New York.
    name = "".join(
        small[index] if index and word[index - 1].isalpha() else letter
        for index, letter in enumerate(word)
    )
    candidates = [word, small[0] + word[1:], name, word[0] + small[1:], small]
    return list(dict.fromkeys(candidates))


def look_up_spellings(lookup: "Lookup", words: list[str], n: int, guess: bool) -> list[_Results]:
    """Like `lookup_batch`, for all spellings. Among ties, the word as written comes first."""
    groups = [spellings(word) for word in words]
    found = iter(lookup.lookup_batch([one for group in groups for one in group], n, guess))
    return [_merged([next(found) for _ in group], n) for group in groups]


def _merged(lists: list[_Results], n: int) -> _Results:
    if len(lists) == 1:
        return lists[0]
    weights: dict[str, float] = {}
    for text, weight in sorted((pair for pairs in lists for pair in pairs), key=itemgetter(1)):
        weights.setdefault(text, weight)
    results = list(weights.items())[: n or None]
    return CutList(results) if any(isinstance(pairs, CutList) for pairs in lists) else results


def _lowered(text: str) -> str:
    """As long as `text`: İ is the one capital that `lower` makes two characters of."""
    return text.replace("İ", "i").lower()
