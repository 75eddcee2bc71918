"""What analysing, generating and pronouncing return."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Morpheme:
    """One part of a word.

    `form` is its own spelling (happy) and `surface` its stretch of the word (happi), which is
    empty for the ending of an irregular form. `kind` is root, prefix, suffix, inflection or
    linker. `category` is the word class that a root has or an affix makes, if any.
    """

    form: str
    surface: str
    kind: str
    known: bool
    category: str | None = None


@dataclass(frozen=True, slots=True)
class Analysis:
    """One reading of a word. A plain grammar gives only `analysis` and `weight`.

    `why`, if it was asked for, has the named parts whose sum is `weight`.
    """

    analysis: str
    weight: float
    lemma: str | None = None
    category: str | None = None
    probability: float | None = None
    tree: str | None = None
    morphemes: tuple[Morpheme, ...] = ()
    why: tuple[tuple[str, float], ...] | None = None

    def _repr_svg_(self) -> str | None:
        from twolevel.drawing.graph import notebook_svg
        from twolevel.drawing.words import draw_analysis

        return notebook_svg(lambda: draw_analysis(self))


@dataclass(frozen=True, slots=True)
class Form:
    """One way to write an analysis."""

    form: str
    weight: float


@dataclass(frozen=True, slots=True)
class Pronunciation:
    """One way to say a word.

    `source` is lexicon (the whole word is listed), morphemes (all its parts are) or guess.
    `phones` are in the phone set that was asked for; `ipa` is always IPA, as one string.
    `morphemes` are the parts that it was put together from, if any.
    `categories` are the word classes that a homograph has in this reading.
    `words` has the spelling and phones of each word, if it is said as several.
    """

    phones: tuple[str, ...]
    ipa: str
    source: str
    weight: float
    morphemes: tuple[Morpheme, ...] = ()
    categories: tuple[str, ...] = ()
    words: tuple[tuple[str, tuple[str, ...]], ...] = ()
