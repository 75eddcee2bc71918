"""A model learned from a word list, which rescores the analyses that a pack is unsure of."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

from twolevel.files.sections import Sections, prefixed
from twolevel.results import Analysis

if TYPE_CHECKING:
    from twolevel.learned.analyser import LearnedAnalyser

# The scales suit one ranker alone, so they are among its sections, which training replaces.
ADVICE = "ranker/advice"
RESCORED = 5
FLOOR = 0.01  # The probability of what the adviser did not propose.
_MAX_SCALE = 100
_PART = "adviser"


class Advice(NamedTuple):
    """Advice is taken if the first analysis has one of `classes` and a probability under `sure`.
    A seam then costs `scale` times its `seam_doubt`, plus `seam_cost`."""

    classes: list[str]
    sure: float
    scale: float
    seam_cost: float

    @classmethod
    def of(cls, settings: Any) -> "Advice":
        """Raises ValueError if they are malformed."""
        if isinstance(settings, dict) and all(name in settings for name in cls._fields):
            classes, *numbers = (settings[name] for name in cls._fields)
            if (
                isinstance(classes, list)
                and all(isinstance(each, str) for each in classes)
                and all(type(each) in (int, float) and abs(each) <= _MAX_SCALE for each in numbers)
            ):
                return cls(classes, *numbers)
        raise ValueError(
            "the adviser needs a list of classes, and numbers for sure, scale and seam_cost"
        )


class Adviser:
    """Threads may share one."""

    def __init__(self, sections: Sections) -> None:
        """`sections` are those under `morphology`."""
        self._sections = sections
        try:
            self._advice = Advice.of(sections.json(ADVICE))
        except ValueError as error:
            raise sections.damaged(str(error)) from error

    @cached_property
    def _learned(self) -> "LearnedAnalyser":
        from twolevel.learned.analyser import LearnedAnalyser

        blocks = prefixed("learned", self._sections.under("adviser"))
        return LearnedAnalyser(Sections(blocks, self._sections.origin))

    def advised(
        self,
        analyse: Callable[[Sequence[str], int], list[list[Analysis]]],
        words: Sequence[str],
        n: int,
        why: bool,
    ) -> list[list[Analysis]]:
        """`analyse` gives the pack's own n best. The same few are rescored whatever n is."""
        answers = analyse(words, n)
        unsure = [
            index
            for index, found in enumerate(answers)
            if found
            and found[0].category in self._advice.classes
            and (found[0].probability or 0) < self._advice.sure
        ]
        if unsure:
            doubts = [words[index] for index in unsure]
            lists = analyse(doubts, RESCORED) if 0 < n < RESCORED else [answers[i] for i in unsure]
            proposals = self._learned.analyse_batch(doubts, RESCORED, True)
            for index, found, proposed in zip(unsure, lists, proposals, strict=True):
                answers[index] = self._rescored(found, proposed, n)
        return [[*map(_with_part, found)] for found in answers] if why else answers

    def _cost(self, analysis: Analysis, shares: dict[int, float]) -> float:
        """The list marks only compounds, so it can speak for another boundary but not against."""
        members = member_starts(analysis)
        total = 0.0
        for start in morpheme_starts(analysis)[1:]:
            cost = self._advice.scale * seam_doubt(shares.get(start, 0)) + self._advice.seam_cost
            total += cost if start in members else min(cost, 0)
        return total

    def _rescored(self, found: list[Analysis], proposed: list[Analysis], n: int) -> list[Analysis]:
        best = found[:RESCORED]
        shares = seam_shares(proposed)
        costs = [self._cost(each, shares) for each in best]
        if min(costs) == max(costs):
            return found[: n or None]
        # The rest keep their weights, and stay behind because no weight rises.
        shifts = [round(cost - max(costs), 3) for cost in costs]
        ranked = sorted(zip(best, shifts, strict=True), key=lambda pair: pair[0].weight + pair[1])
        least = ranked[0][0].weight + ranked[0][1]
        odds = [math.exp(least - each.weight - shift) for each, shift in ranked]
        unit = min(sum(each.probability or 0 for each in best), 1) / sum(odds)
        rest = [
            (each, 0.0, min(each.probability or 0, unit * math.exp(min(least - each.weight, 0))))
            for each in found[RESCORED:]
        ]
        moved = [(*pair, unit * each) for pair, each in zip(ranked, odds, strict=True)]
        return [_shifted(*each) for each in (moved + rest)[: n or None]]


def _shifted(analysis: Analysis, shift: float, probability: float) -> Analysis:
    return replace(
        analysis,
        weight=round(analysis.weight + shift, 3),
        probability=round(probability, 4),
        why=analysis.why and (*analysis.why, (_PART, shift + 0.0)),
    )


def _with_part(analysis: Analysis) -> Analysis:
    """All of a pack's analyses have the same parts, advised or not."""
    parts = dict(analysis.why or ())
    parts.setdefault(_PART, 0.0)
    return replace(analysis, why=tuple(parts.items()))


def seam_shares(proposals: Sequence[Analysis]) -> dict[int, float]:
    """The probability of a cut at each offset that has one."""
    shares: dict[int, float] = {}
    for proposal in proposals:
        share = 1 if proposal.probability is None else proposal.probability
        for seam in set(morpheme_starts(proposal)[1:]):
            shares[seam] = shares.get(seam, 0) + share
    return shares


def seam_doubt(share: float) -> float:
    """The log odds against a seam."""
    return math.log((max(1 - share, 0) + FLOOR) / (share + FLOOR))


def morpheme_starts(analysis: Analysis) -> list[int]:
    return [0, *accumulate(len(morpheme.surface) for morpheme in analysis.morphemes[:-1])]


def member_starts(analysis: Analysis) -> list[int]:
    """Where each member of a compound begins, after the first: at its prefixes, if it has any."""
    found = []
    has_root = False
    for morpheme, start in zip(analysis.morphemes, morpheme_starts(analysis), strict=True):
        if has_root and morpheme.kind in ("root", "prefix"):
            found.append(start)
            has_root = False
        has_root |= morpheme.kind == "root"
    return found
