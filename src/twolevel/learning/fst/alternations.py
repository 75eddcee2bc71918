"""Decides which spelling changes become rules, and which are listed as allomorphs."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from twolevel.learning.examples import Example, Examples
from twolevel.learning.fst.changes import NO_CHANGE, PLAIN, Describer, Seam
from twolevel.learning.fst.contexts import Context, Site, Sites
from twolevel.learning.fst.notation import PLAIN_SEAM, is_writable, unused
from twolevel.learning.vowels import find_vowels

_MOST_ALTERNATIONS = 64
# A change is productive once this many different pairs of morphemes show it.
_LEAST_PAIRS = 3
_WORDS_FOR_A_PAIR = 4000


class Morph(NamedTuple):
    """A lexicon entry. `lexical` is what the rules read: the form, or a listed allomorph."""

    kind: str
    form: str
    lexical: str


class Word(NamedTuple):
    """`joins` has a seam and a type of boundary for each morph but the last."""

    morphs: list[Morph]
    joins: list[tuple[Seam, int]]
    weight: float


class Alternation(NamedTuple):
    name: str
    context: Context
    uses: int
    example: str


class Spelling:
    """The list's words as lexicon entries, and the alternations that join them."""

    def __init__(self, examples: Examples) -> None:
        written = {letter for example in examples.words for letter in example.word}
        forms = {piece.form for example in examples.words for piece in example.pieces}
        reserved = {PLAIN_SEAM, *examples.boundaries}
        self.letters = set(filter(is_writable, written.union(*forms) - reserved))
        usable = [example for example in examples.words if self._can_write(example)]
        roots = {piece.form for each in usable for piece in each.pieces if piece.kind == "root"}
        self.vowels = find_vowels(sorted(roots))
        self._boundaries = examples.boundaries
        describer = Describer(usable, self.vowels)
        seams = [_seams(example, describer) for example in usable]
        self.alternations = self._choose(usable, seams)
        self.words = list(map(self._word, usable, seams))

    def _can_write(self, example: Example) -> bool:
        forms = "".join([piece.form for piece in example.pieces])
        return self.letters.issuperset(example.word + forms)

    def _sites(self, example: Example, seams: list[Seam]) -> Iterator[Site]:
        """A morpheme whose change is left to neither seam is seen as its allomorph."""
        vowel = ""
        lexical = _lexical(example, seams)
        for piece, left, right in zip(example.pieces, lexical, lexical[1:], strict=False):
            vowel = next(filter(self.vowels.__contains__, reversed(piece.surface)), vowel)
            yield Site(left, right, vowel)

    def _choose(self, examples: list[Example], seams: list[list[Seam]]) -> dict[Seam, Alternation]:
        """The productive alternations. Every seam that none covers is made plain in `seams`."""
        uses: defaultdict[Seam, Counter[Site]] = defaultdict(Counter)
        for example, of_word in zip(examples, seams, strict=True):
            if of_word:
                for seam, site in zip(of_word, self._sites(example, of_word), strict=True):
                    uses[seam][site] += 1
        sites = Sites(uses.pop(PLAIN, Counter()), self.vowels)
        least = _LEAST_PAIRS + len(examples) // _WORDS_FOR_A_PAIR
        ranked = sorted(uses, key=lambda seam: (-len(uses[seam]), seam))
        productive = [seam for seam in ranked if _is_productive(seam, uses[seam], least)]
        contexts = {
            seam: sites.context(seam, uses[seam]) for seam in productive[:_MOST_ALTERNATIONS]
        }
        counts = Counter[Seam]()
        shown: dict[Seam, Example] = {}
        for example, of_word in zip(examples, seams, strict=True):
            if of_word.count(PLAIN) == len(of_word):
                continue
            for index, site in enumerate(self._sites(example, of_word)):
                seam = of_word[index]
                if seam in contexts and sites.admits(seam, contexts[seam], site):
                    counts[seam] += 1
                    shown[seam] = min(shown.get(seam, example), example, key=_obscurity)
                else:
                    of_word[index] = PLAIN
        names: set[str] = set()
        return {
            seam: Alternation(
                unused(seam.name(), names), contexts[seam], count, self._show(shown[seam])
            )
            for seam, count in counts.most_common()
        }

    def _show(self, example: Example) -> str:
        analysis = "".join(each.form + self._boundaries[each.boundary] for each in example.pieces)
        return f"{analysis[:-1]} > {example.word}"

    def _word(self, example: Example, seams: list[Seam]) -> Word:
        pieces = example.pieces
        morphs = [
            Morph(piece.kind, piece.form, lexical)
            for piece, lexical in zip(pieces, _lexical(example, seams), strict=True)
        ]
        joins = [(seam, piece.boundary) for seam, piece in zip(seams, pieces, strict=False)]
        return Word(morphs, joins, example.weight)


def _seams(example: Example, describer: Describer) -> list[Seam]:
    last = len(example.pieces) - 1
    changes = [
        describer.changes(piece, index == 0, index == last)
        for index, piece in enumerate(example.pieces)
    ]
    return [
        PLAIN if left is right is PLAIN else Seam(left.end, right.start)
        for left, right in pairwise(changes)
    ]


def _lexical(example: Example, seams: list[Seam]) -> list[str]:
    around = [PLAIN, *seams, PLAIN]
    return [
        piece.surface
        if piece.form == piece.surface or around[index].start == around[index + 1].end == NO_CHANGE
        else piece.form
        for index, piece in enumerate(example.pieces)
    ]


def _is_productive(seam: Seam, uses: Counter[Site], least: int) -> bool:
    """What only one morpheme does is its allomorph, unless it does so very often."""
    return len(uses) >= least and (len({site.left for site in uses}) > 1 or len(uses) >= 4 * least)


def _obscurity(example: Example) -> tuple[int, float, int]:
    """A good example has few morphemes, is common, and has a first one of a usual length."""
    return len(example.pieces), -example.weight, abs(len(example.pieces[0].form) - 5)
