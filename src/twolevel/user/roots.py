"""Finds a user's roots in words, without a change to the transducer.

The analyser reads the word, and those analyses count that have the root. Where it finds none,
because the root breaks the phonotactics or is too unlikely, a stand-in takes the root's place.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from twolevel.analysis.folding import fold
from twolevel.analysis.morphology import Morphology
from twolevel.results import Analysis, Morpheme
from twolevel.user.lexicon import Entry

# Spelling rules may change this many letters at the end of a root.
_CHANGEABLE = 2
# Roots of up to this length are found inside other words by accident.
_SHORT = 3
_MAX_ROOTS_TRIED = 6
_LONGEST_INITIALISM = 4
# How far an analysis with a user's root is put ahead of the others, in nats.
_LEAD = 5.0


class Division(NamedTuple):
    """`place` is the index of the entry's morpheme."""

    analysis: Analysis
    place: int
    entry: Entry


class UserRoots:
    def __init__(
        self,
        entries: Iterable[Entry],
        morphology: Morphology,
        stand_ins: Mapping[str, Sequence[str]],
        is_listed: Callable[[str], bool],
    ) -> None:
        """`is_listed` tells whether the pack's dictionary has a folded word."""
        self._morphology = morphology
        self._stand_ins = stand_ins
        self._is_listed = is_listed
        self._entries: dict[str, list[Entry]] = {}
        for entry in entries:
            self._entries.setdefault(fold(entry.word), []).append(entry)
        self._by_head: dict[str, list[str]] = {}
        for root in self._entries:
            self._by_head.setdefault(root[: max(_SHORT, len(root) - _CHANGEABLE)], []).append(root)
        self._head_lengths = sorted({len(head) for head in self._by_head})

    def entries(self, word: str) -> list[Entry]:
        """Those with the same capitals, if any. An entry for US leaves us alone."""
        entries = self._entries.get(folded := fold(word), [])
        return [entry for entry in entries if entry.word == word] or [
            entry
            for entry in entries
            if not (entry.word.isupper() and len(folded) <= _LONGEST_INITIALISM)
            or not self._is_listed(folded)
        ]

    def divisions(self, word: str) -> list[Division]:
        """The analyses that have the longest root that fits, best first."""
        folded = fold(word)
        word = word if len(word) == len(folded) else folded
        places = [
            (root, start)
            for length in self._head_lengths
            for start in range(len(folded) - length + 1)
            for root in self._by_head.get(folded[start : start + length], ())
        ]
        if not places:
            return []
        places.sort(key=lambda place: (-len(place[0]), not folded.startswith(*place)))
        own = self._morphology.analyse_batch([word], 0, True, True)[0]
        for root, start in places[:_MAX_ROOTS_TRIED]:
            written = word[start : start + len(root)]
            found = [
                division
                for entry in self.entries(written if fold(written) == root else root)
                for division in self._with_root(word, start, entry, own)
                if not self._is_accident(word, start, division, own)
            ]
            if found:
                return sorted(found, key=_preference)
        return []

    def _with_root(
        self, word: str, start: int, entry: Entry, own: list[Analysis]
    ) -> list[Division]:
        root = fold(entry.word)
        category = entry.category.partition("+")[0]
        found = list(_divisions(own, root, word, start, 0, entry))
        stand_ins = [
            stand_in
            for name, roots in self._stand_ins.items()
            if category in ("", name)
            for stand_in in roots
        ]
        # The stand-in replaces the whole root, or else all but the end that may have changed.
        cuts = [len(root), *range(len(root) - _CHANGEABLE - 1, len(root) - 1)]
        for cut in cuts:
            if found or cut < 1 or fold(word[start : start + cut]) != root[:cut]:
                continue
            for stand_in in stand_ins:
                probe = fold(word[:start]) + stand_in + fold(word[start + cut :])
                analyses = self._morphology.analyse_batch([probe], 0, cut < len(root), True)[0]
                probed = stand_in + root[cut:]
                found += _divisions(analyses, probed, word, start, cut - len(stand_in), entry)
        return found

    def _is_accident(self, word: str, start: int, division: Division, own: list[Analysis]) -> bool:
        """Herr is not in herring, nor Al in also."""
        morphemes = division.analysis.morphemes
        root = morphemes[division.place]
        others = [each for each in morphemes if each is not root]
        if not others or (own and _place_of(own[0], fold(root.form), start) is not None):
            return False
        is_short = len(root.form) <= _SHORT
        if any(each.kind == "root" and (is_short or len(each.form) < _SHORT) for each in others):
            return True
        is_inflected = root.category == division.analysis.category and all(
            each.kind == "inflection" for each in others
        )
        if is_inflected and not root.form.islower() and word.startswith(root.form):
            return False
        return self._is_listed(fold(word)) or any(
            each.kind == "root"
            and each.known
            and len(each.form) > len(root.form)
            and (is_short or self._is_listed(fold(each.form)))
            for analysis in own[:1]
            for each in analysis.morphemes
        )

    def analyse_batch(
        self, words: Sequence[str], n: int, guess: bool, why: bool = False
    ) -> list[list[Analysis]]:
        """As the pack's, with those that have a user's root first."""
        answers = self._morphology.analyse_batch(words, n, guess, why)
        for index, word in enumerate(words):
            if divisions := self.divisions(word):
                # All the rivals, so that neither n nor guess changes a weight.
                rivals = self._morphology.analyse_batch([word], 0, True, why)[0]
                analyses = [
                    analysis
                    for analysis in _ahead([each.analysis for each in divisions], rivals, why)
                    if guess or all(each.known for each in analysis.morphemes)
                ]
                answers[index] = analyses[: n or None]
        return answers


def _preference(division: Division) -> tuple[bool, float]:
    """An entry that is inflected in its own class comes before one that had to change class."""
    analysis, place, entry = division
    endings = analysis.morphemes[place + 1 :]
    is_own_form = entry.category.partition("+")[0] == analysis.category and all(
        each.kind == "inflection" for each in endings
    )
    return not is_own_form, analysis.weight


def _place_of(analysis: Analysis, root: str, start: int) -> int | None:
    for place, morpheme in enumerate(analysis.morphemes):
        if start == 0 and morpheme.kind == "root" and fold(morpheme.form) == root:
            return place
        start -= len(morpheme.surface)
    return None


def _divisions(
    analyses: list[Analysis], root: str, word: str, start: int, growth: int, entry: Entry
) -> Iterator[Division]:
    """Analyses with `root` as analyses of `word`, where the entry is `growth` letters longer."""
    category = entry.category.partition("+")[0]
    for analysis in analyses:
        place = _place_of(analysis, root, start)
        if place is None or category not in ("", analysis.morphemes[place].category):
            continue
        morphemes: list[Morpheme] = []
        offset = 0
        for index, each in enumerate(analysis.morphemes):
            end = offset + len(each.surface) + growth * (index == place)
            each = replace(each, surface=word[offset:end])
            morphemes.append(replace(each, form=entry.word, known=True) if index == place else each)
            offset = end
        if all(each.known for each in morphemes):
            old = analysis.morphemes[place].form
            lemma = analysis.lemma or ""
            if (at := fold(lemma).find(root, start)) == start:
                lemma = lemma[:at] + entry.word + lemma[at + len(root) :]
            else:
                # A suffix has changed the root's end.
                kept = start + len(analysis.morphemes[place].surface)
                lemma = word[: kept + growth] + lemma[kept:]
            renamed = replace(
                analysis,
                analysis=analysis.analysis.replace(old, entry.word, 1),
                lemma=lemma,
                tree=analysis.tree and analysis.tree.replace(f"[{old}]", f"[{entry.word}]", 1),
                morphemes=tuple(morphemes),
            )
            yield Division(renamed, place, entry)


def _ahead(firsts: list[Analysis], others: list[Analysis], why: bool) -> list[Analysis]:
    """Both as one ranking. The part `user` holds what the first have gained."""
    unique: dict[str, Analysis] = {}
    for analysis in sorted(firsts, key=lambda each: each.weight):
        unique.setdefault(fold(analysis.analysis), analysis)
    others = [each for each in others if fold(each.analysis) not in unique]
    firsts = list(unique.values())
    gain = min(0.0, others[0].weight - _LEAD - firsts[0].weight) if others else 0.0
    shifted = [(each, gain) for each in firsts] + [(each, 0.0) for each in others]
    shifted.sort(key=lambda pair: pair[0].weight + pair[1])
    least = firsts[0].weight + gain
    odds = [math.exp(least - each.weight - shift) for each, shift in shifted]
    return [
        replace(
            each,
            weight=round(each.weight + shift, 3),
            probability=round(share / sum(odds), 4),
            why=(*(each.why or ()), ("user", round(shift, 3))) if why else None,
        )
        for (each, shift), share in zip(shifted, odds, strict=True)
    ]
