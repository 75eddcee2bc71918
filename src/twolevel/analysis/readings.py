"""From a scored path through the transducer to the analysis that a user sees."""

import unicodedata
from collections.abc import Sequence

from twolevel.analysis.conventions import Conventions, category_of
from twolevel.analysis.folding import cased_like
from twolevel.fst.symbols import FUSED, parse_morpheme_mark
from twolevel.ranking.parts import PARTS
from twolevel.results import Analysis, Morpheme

# Start and end in the folded word, start and end in the analysis, mark, and whether it is guessed.
RawLeaf = tuple[int, int, int, int, int, bool]
# The transducer's weight, the analysis, where its tags start, and its morphemes.
RawPath = tuple[float, str, int, list[RawLeaf]]
# A path, its score and probability, its tree with a gap for each morpheme, a bit for each morpheme
# that takes the word's capitals, and the parts of the score if they were asked for.
RawCandidate = tuple[RawPath, float, float, str, int, tuple[float, ...] | None]


class PathReader:
    def __init__(self, symbols: Sequence[str], conventions: Conventions) -> None:
        self._conventions = conventions
        marks = ((number, parse_morpheme_mark(symbol)) for number, symbol in enumerate(symbols))
        self._marks = {number: mark for number, mark in marks if mark}

    def analysis(
        self, word: str, folded: str, offsets: list[int] | None, candidate: RawCandidate
    ) -> Analysis:
        (_, text, tags_start, leaves), score, probability, tree, open_cases, parts = candidate
        morphemes = []
        forms = []
        lemma = stem = ""
        for start, end, form_start, form_end, mark, guessed in leaves:
            kind, category, features, form = self._marks[mark]
            surface = word[offsets[start] : offsets[end]] if offsets else word[start:end]
            form = form or text[form_start:form_end]
            if open_cases & 1 and not surface.islower():
                form = cased_like(form, unicodedata.normalize("NFKC", surface))
                text = text[:form_start] + form + text[form_end:]
            open_cases >>= 1
            forms.append(folded[start:end] if FUSED in features else form)
            morphemes.append(Morpheme(forms[-1], surface, kind, not guessed, category))
            if kind != "inflection":
                # Only the last morpheme of the stem is respelt by an inflection.
                lemma = stem + form
            stem += folded[start:end]
        category = category_of(text[tags_start:])
        lemma = stem if morphemes[-1].kind == "suffix" else lemma.lower()
        return Analysis(
            text,
            round(score, 3),
            self._conventions.cased(lemma, text[:tags_start], category),
            category,
            round(probability, 4),
            tree.format(*forms),
            tuple(morphemes),
            _named(parts) if parts else None,
        )

    def morphemes(
        self, word: str, folded: str, offsets: list[int] | None, path: RawPath
    ) -> tuple[Morpheme, ...]:
        """Those of `analysis`, but that only a guessed root takes the word's capitals."""
        _, text, _, leaves = path
        morphemes = []
        for start, end, form_start, form_end, mark, guessed in leaves:
            kind, category, features, form = self._marks[mark]
            surface = word[offsets[start] : offsets[end]] if offsets else word[start:end]
            form = folded[start:end] if FUSED in features else form or text[form_start:form_end]
            if guessed:
                form = cased_like(form, surface)
            morphemes.append(Morpheme(form, surface, kind, not guessed, category))
        return tuple(morphemes)


def _named(parts: Sequence[float]) -> tuple[tuple[str, float], ...]:
    return tuple((name, round(part, 3) + 0.0) for name, part in zip(PARTS, parts, strict=True))


def whole_root(word: str, tags: str, weight: float, why: bool) -> Analysis:
    """The last resort, for a word that the transducer cannot read."""
    category = category_of(tags)
    root = Morpheme(word, word, "root", False, category)
    parts = _named([weight * (name == "whole") for name in PARTS]) if why else None
    return Analysis(word + tags, weight, word, category, 0.5, f"[{word}]{category}", (root,), parts)
