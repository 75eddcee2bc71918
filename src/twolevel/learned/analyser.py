"""Ranked analyses from a learned model."""

from collections.abc import Sequence

from twolevel.analysis.analyser import LAST_RESORT_WEIGHT, MAX_LETTERS, fold_unless_huge
from twolevel.analysis.folding import cased_like
from twolevel.files.sections import Sections
from twolevel.learned._proposals import Words
from twolevel.learned.kinds import kinds_of
from twolevel.learned.methods import proposals_of, read_proposers
from twolevel.learned.ranker import MEASURES, Ranker
from twolevel.learned.settings import Settings
from twolevel.results import Analysis, Morpheme

PARTS = (*MEASURES, "features", "whole")
_MAX_N = 1 << 30
# How far a listed analysis stands before the ranker's best, and what is left for its rivals.
_LISTED_LEAD, _UNLISTED_SHARE = 4.6, 0.01

# A score, a probability, each morpheme's form, end, boundary and whether it is known, and the
# parts of the score.
_Answer = tuple[float, float | None, list[tuple[str, int, int, bool]], list[float] | None]


class LearnedAnalyser:
    """Threads may share one."""

    def __init__(self, sections: Sections) -> None:
        self.settings = settings = Settings.from_sections(sections)
        self._proposers = read_proposers(settings.method, sections, settings.boundaries)
        self.ranker: Ranker | None = None
        if settings.method != "patterns":
            self.ranker = Ranker.from_sections(sections.under("learned/ranker"))

    def analyse_batch(
        self, words: Sequence[str], n: int, guess: bool, why: bool = False
    ) -> list[list[Analysis]]:
        foldings = list(map(fold_unless_huge, words))
        readable = [folded if len(folded) <= MAX_LETTERS else "" for folded, _ in foldings]
        capitals = bytes(word[:1].isupper() for word in words)
        results = []
        for word, (folded, offsets), answers in zip(
            words, foldings, self.answers(readable, capitals, n, guess, why), strict=True
        ):
            if folded in self.settings.listed:
                answers = self._listed_first(folded, answers)[: n or None]
            elif guess and not answers and folded.strip():
                answers = [(LAST_RESORT_WEIGHT, None, [(folded, len(folded), 0, False)], None)]
            results.append([self._analysis(word, offsets, answer, why) for answer in answers])
        return results

    def answers(
        self, folded: Sequence[str], capitals: bytes, n: int, guess: bool = True, why: bool = False
    ) -> Sequence[Sequence[_Answer]]:
        words = Words(folded)
        proposals = proposals_of(self._proposers, words, guess)
        if self.ranker:
            return self.ranker.chooser(words, capitals, proposals).best(min(n, _MAX_N), guess, why)
        # Patterns know no morphemes, so all that they give is a guess.
        (cuts,) = filter(None, proposals)
        return [
            [(0.0, None, [(*cut, False) for cut in pieces], None) for _, pieces in found if guess]
            for found in cuts.as_lists()
        ]

    def _listed_first(self, folded: str, answers: Sequence[_Answer]) -> list[_Answer]:
        cuts = self.settings.listed[folded]
        forms = [form for form, _, _ in cuts]
        lead = (answers[0][0] if answers else 0) - _LISTED_LEAD
        known = [(form, end, boundary, True) for form, end, boundary in cuts]
        return [(lead, 1 - _UNLISTED_SHARE, known, None)] + [
            (score, (share or 0) * _UNLISTED_SHARE, pieces, parts)
            for score, share, pieces, parts in answers
            if [piece[0] for piece in pieces] != forms
        ]

    def _analysis(
        self, word: str, offsets: list[int] | None, answer: _Answer, why: bool
    ) -> Analysis:
        score, probability, pieces, parts = answer
        marks = self.settings.boundaries
        kinds = kinds_of([piece[0] for piece in pieces], self.settings.roles)
        morphemes = []
        text = ""
        start = 0
        is_cased = not word.islower()
        for (form, end, boundary, known), kind in zip(pieces, kinds, strict=True):
            end = offsets[end] if offsets else end
            surface = word[start:end]
            form = cased_like(form, surface) if is_cased else form
            morphemes.append(Morpheme(form, surface, kind, known))
            text += form + marks[boundary]
            start = end
        if probability is not None and self.ranker:
            probability = round(probability * self.ranker.coverage, 4)
        return Analysis(
            text[:-1],
            round(score, 3),
            None,
            None,
            probability,
            # A word list does not say in which order the affixes were added.
            f"[{' '.join([part.form for part in morphemes])}]",
            tuple(morphemes),
            _named(parts, score) if why else None,
        )


def _named(parts: Sequence[float] | None, score: float) -> tuple[tuple[str, float], ...]:
    """An answer that was not ranked has its whole score in the last part."""
    values = [*parts, 0] if parts else [0] * (len(PARTS) - 1) + [score]
    return tuple((name, round(part, 3) + 0.0) for name, part in zip(PARTS, values, strict=True))
