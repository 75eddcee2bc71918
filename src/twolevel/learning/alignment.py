"""Finds the stretch of a word that each of its morphemes is written as."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise

Surfaces = tuple[str, ...]

_MOST_LETTERS_LOST = 8
_MOST_LETTERS_GAINED = 4
# A morpheme that shares no letter with its surface is believed once the pair has recurred.
_LEAST_RECURRENCES = 3
_LIKENESS = 0.8  # Or if the word and its morphemes are this much alike as a whole.
_OWNER_SHARE = 0.6


def align(rows: Sequence[tuple[str, Sequence[str]]]) -> list[Surfaces | None]:
    """The surfaces for each pair of a word and its morphemes, or None where none are credible."""
    aligned = [_cheapest(word, forms) for word, forms in rows]
    pairs = Counter(
        pair
        for (_, forms), surfaces in zip(rows, aligned, strict=True)
        if surfaces
        for pair in zip(forms, surfaces, strict=True)
        if pair[0] != pair[1]
    )
    credible = [
        surfaces if surfaces and _is_credible(forms, surfaces, pairs) else None
        for (_, forms), surfaces in zip(rows, aligned, strict=True)
    ]
    return _with_insertions_settled([forms for _, forms in rows], credible)


def difference(form: str, surface: str) -> tuple[int, str, str, int]:
    """How many letters both start with, what each has next, and how many both end with."""
    head = _shared(form, surface)
    tail = _shared(form[head:][::-1], surface[head:][::-1])
    return head, form[head : len(form) - tail], surface[head : len(surface) - tail], tail


def _shared(one: str, other: str) -> int:
    count = min(len(one), len(other))
    if one[:count] == other[:count]:
        return count
    return next(index for index in range(count) if one[index] != other[index])


def _cost(form: str, surface: str) -> float:
    head, lost, gained, tail = difference(form, surface)
    fewer, more = sorted((len(lost), len(gained)))
    # Ties go to a change at the end of a morpheme, where most languages make theirs.
    cost = more + 0.3 * fewer + 0.4 * (not head) + 0.1 * bool(tail)
    return cost - 0.7 * len(Counter(lost) & Counter(gained)) if fewer > 1 else cost


def _cheapest(word: str, forms: Sequence[str]) -> Surfaces | None:
    if "".join(forms) == word:
        return tuple(forms)
    queue: list[tuple[float, int, Surfaces]] = [(0.0, 0, ())]
    settled = set()
    while queue:
        cost, start, surfaces = heapq.heappop(queue)
        index = len(surfaces)
        if index == len(forms):
            return surfaces
        if (index, start) in settled:
            continue
        settled.add((index, start))
        form, still_to_come = forms[index], len(forms) - index - 1
        shortest = max(1, len(form) - _MOST_LETTERS_LOST) if still_to_come else len(word) - start
        longest = min(len(form) + _MOST_LETTERS_GAINED, len(word) - start - still_to_come)
        for end in range(start + shortest, start + longest + 1):
            surface = word[start:end]
            step = 0 if surface == form else _cost(form, surface)
            heapq.heappush(queue, (cost + step, end, (*surfaces, surface)))
    return None


def _is_credible(forms: Sequence[str], surfaces: Surfaces, pairs: Counter[tuple[str, str]]) -> bool:
    joined, word = "".join(forms), "".join(surfaces)
    return (
        all(
            form == surface
            or pairs[form, surface] >= _LEAST_RECURRENCES
            or _are_alike(form, surface)
            for form, surface in zip(forms, surfaces, strict=True)
        )
        or SequenceMatcher(None, joined, word).ratio() >= _LIKENESS
    )


def _are_alike(form: str, surface: str) -> bool:
    head, _, _, tail = difference(form, surface)
    needed = min(len(form), len(surface)) / 2
    if head + tail >= needed:
        return True
    blocks = SequenceMatcher(None, form, surface).get_matching_blocks()
    return sum(block.size for block in blocks) >= needed


def _with_insertions_settled(
    all_forms: Sequence[Sequence[str]], aligned: Sequence[Surfaces | None]
) -> list[Surfaces | None]:
    """Letters added at a seam lie to its left, unless they mostly come before one morpheme."""
    followers: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for forms, surfaces in zip(all_forms, aligned, strict=True):
        if surfaces:
            for (form, following), surface in zip(pairwise(forms), surfaces, strict=False):
                added = surface[len(form) :]
                if added.isalpha() and surface.startswith(form) and not form.endswith(added):
                    followers[added][following] += 1
    owned: defaultdict[str, list[str]] = defaultdict(list)
    for added in sorted(followers, key=lambda letters: (-len(letters), letters)):
        ((owner, count),) = followers[added].most_common(1)
        if count >= max(_LEAST_RECURRENCES, _OWNER_SHARE * followers[added].total()):
            owned[owner].append(added)
    return [
        surfaces and _moved(forms, surfaces, owned)
        for forms, surfaces in zip(all_forms, aligned, strict=True)
    ]


def _moved(forms: Sequence[str], surfaces: Surfaces, owned: dict[str, list[str]]) -> Surfaces:
    moved = list(surfaces)
    for index, (form, following) in enumerate(pairwise(forms)):
        if moved[index] == form or moved[index + 1] != following or following not in owned:
            continue
        _, _, gained, tail = difference(form, moved[index])
        added = next((letters for letters in owned[following] if gained.endswith(letters)), "")
        if added and not tail and len(added) < len(moved[index]):
            moved[index] = moved[index].removesuffix(added)
            moved[index + 1] = added + following
    return tuple(moved)
