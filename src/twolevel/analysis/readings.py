"""From a path through the transducer to the analysis that a user sees."""

import unicodedata
from collections.abc import Sequence

from twolevel.analysis.folding import cased_like
from twolevel.fst.symbols import parse_morpheme_mark
from twolevel.results import Analysis, Morpheme

# Start and end in the folded word, start and end in the analysis, mark, and whether it is guessed.
RawLeaf = tuple[int, int, int, int, int, bool]
# Weight, analysis, where its tags start, and its morphemes.
RawPath = tuple[float, str, int, list[RawLeaf]]


class PathReader:
    def __init__(self, symbols: Sequence[str]) -> None:
        marks = ((number, parse_morpheme_mark(symbol)) for number, symbol in enumerate(symbols))
        self._marks = {number: mark for number, mark in marks if mark}

    def analysis(
        self, word: str, folded: str, offsets: list[int] | None, path: RawPath, probability: float
    ) -> Analysis:
        weight, text, tags_start, leaves = path
        morphemes = []
        lemma = pending = ""
        for start, end, form_start, form_end, mark, guessed in leaves:
            kind, category, form = self._marks[mark]
            surface = word[offsets[start] : offsets[end]] if offsets else word[start:end]
            form = form or text[form_start:form_end]
            if guessed and not surface.islower():
                form = cased_like(form, unicodedata.normalize("NFKC", surface))
                text = text[:form_start] + form + text[form_end:]
            morphemes.append(Morpheme(form, surface, kind, not guessed, category))
            if kind != "inflection":
                # Only the last morpheme of the stem is respelt by an inflection.
                lemma = pending + form
                pending += cased_like(folded[start:end], form)
        if morphemes and morphemes[-1].kind == "suffix":
            lemma = pending
        category = text[tags_start + 1 :].partition("+")[0] or None
        return Analysis(
            text, round(weight, 3), lemma, category, probability, None, tuple(morphemes)
        )


def whole_root(word: str, tags: str, weight: float) -> Analysis:
    """The last resort, for letters that the transducer does not know."""
    category = tags[1:].partition("+")[0]
    root = Morpheme(word, word, "root", False, category)
    return Analysis(word + tags, weight, word, category, 1.0, None, (root,))
