"""What a word's analyses offer the judge: readings put together from pieces, and seams.

Many analyses are accidents, above all those of names (rush+more, dougla+s). So an offer competes
with letter-to-sound, unless its pieces leave no doubt.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from twolevel.results import Morpheme
from twolevel.speech.assembly import assemble
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.pieces import Divider, Listing, Piece
from twolevel.speech.symbols import GAP

Segmentation = tuple[float, tuple[Morpheme, ...]]

# Added to the probability of a seam that no reading may cross.
FIRM = 1.0

_VARIANTS = 2
_ACCIDENTAL_LENGTH = 3
_SURE_LENGTH = 5
_SURE_PROBABILITY = 0.8


class Traits(NamedTuple):
    """What the judge knows of an offer, each from 0 to about 2. Trained weights depend on them."""

    probability: float
    listed_letters: float
    shortest_root: float
    is_guess: bool
    has_prefix: bool
    is_compound: bool
    has_suffix: bool
    is_inflected: bool
    shifts: bool
    cost: float


class Offer(NamedTuple):
    """`sounds` are finished. `cost` is how much less likely it is than its analysis's best."""

    sounds: bytes
    cost: float
    is_guess: bool
    morphemes: tuple[Morpheme, ...]


class Case(NamedTuple):
    """If it `is_settled` the offers are the answer, and otherwise they have traits."""

    is_settled: bool
    offers: list[Offer]
    traits: list[tuple[bytes, Traits]]
    seams: list[tuple[int, float]]


class Advocate:
    """`own` is the pack's lexicon. What `lexicon` says otherwise is the user's, and is trusted."""

    def __init__(
        self,
        divider: Divider,
        model: LetterToSound,
        own: Listing,
        finish: Callable[[bytes], bytes],
    ) -> None:
        self._divider = divider
        self._model = model
        self._own = own
        self._finish = finish

    def case(self, segmentations: Sequence[Segmentation], n: int) -> Case:
        case = Case(False, [], [], [])
        for rank, (probability, morphemes) in enumerate(segmentations):
            if len(morphemes) == 1 and self._divider.is_plain(morphemes[0]):
                continue
            stretches = self._divider.divide(morphemes)
            if not rank and self._is_beyond_doubt(stretches, probability):
                if offers := self._assembled(stretches, morphemes, n):
                    return Case(True, offers, [], [])
            elif len(stretches) == 1:
                self._plead(case, stretches[0], probability, morphemes)
        return case

    def settled(self, segmentations: Sequence[Segmentation], n: int, guess: bool) -> list[Offer]:
        """The offers in the order of their analyses, for when there is nothing to compete with."""
        offers: list[Offer] = []
        for _, morphemes in segmentations:
            stretches = self._divider.divide(morphemes)
            if guess or not any(map(_is_guess, stretches)):
                floor = offers[-1].cost if offers else 0
                found = self._assembled(stretches, morphemes, n)
                offers += [offer._replace(cost=floor + offer.cost) for offer in found]
        return offers

    def _plead(
        self, case: Case, pieces: list[Piece], probability: float, morphemes: tuple[Morpheme, ...]
    ) -> None:
        listed = position = roots = 0
        shortest = 2 * _SURE_LENGTH
        kinds = set()
        shifts = is_guess = False
        for index, piece in enumerate(pieces):
            size = len(piece.surface)
            kinds.add(piece.kind)
            shifts |= piece.shifts
            if piece.kind == "root":
                roots += 1
                shortest = min(shortest, size)
                is_guess |= piece.is_spelled_out or not piece.readings
            if piece.readings:
                listed += max(0, size - _ACCIDENTAL_LENGTH)
            if index and not piece.is_ending:
                is_firm = probability >= 0.5 and _is_firm(pieces[index - 1], piece)
                case.seams.append((position, probability + FIRM * is_firm))
            position += size
        if is_guess and not listed and len(pieces) == 1:
            return
        for sounds, cost in assemble(pieces, self._model, _VARIANTS)[:_VARIANTS]:
            if said := self._finish(sounds):
                traits = Traits(
                    probability,
                    min(listed, 8) / 4,
                    shortest / _SURE_LENGTH,
                    is_guess,
                    "prefix" in kinds,
                    roots > 1,
                    "suffix" in kinds,
                    "inflection" in kinds,
                    shifts,
                    min(cost, 4) / 2,
                )
                case.offers.append(Offer(said, cost, is_guess, morphemes))
                case.traits.append((said, traits))

    def _assembled(
        self, stretches: list[list[Piece]], morphemes: tuple[Morpheme, ...], n: int
    ) -> list[Offer]:
        """Best first; none if some part cannot be said."""
        readings = assemble(stretches[0], self._model, n) if stretches else []
        for pieces in stretches[1:]:
            ends = assemble(pieces, self._model, n)[:n]
            both = [(a + GAP + b, cost + more) for a, cost in readings[:n] for b, more in ends]
            readings = sorted(both, key=lambda reading: reading[1])
        is_guess = any(map(_is_guess, stretches))
        return [
            Offer(said, cost, is_guess, morphemes)
            for sounds, cost in readings
            if (said := self._finish(sounds))
        ]

    def _is_beyond_doubt(self, stretches: list[list[Piece]], probability: float) -> bool:
        """Whether the word has hyphens, is spelled out, has a stem of the user's or in capitals,
        or is surely a long listed stem with listed inflections."""
        if len(stretches) != 1:
            return True
        pieces = stretches[0]
        roots = [piece for piece in pieces if piece.kind == "root"]
        for root in roots:
            if root.is_spelled_out:
                if root.in_capitals or len(roots) == 1:
                    return True
            elif root.readings and (
                len(pieces) == 1
                or (root.in_capitals and not pieces[-1].in_capitals and len(roots) == 1)
                or root.readings != self._own.lookup(root.spelling)
            ):
                return True
        return (
            probability >= _SURE_PROBABILITY
            and len(roots) == 1
            and len(roots[0].spelling) >= _SURE_LENGTH
            and all(piece.readings and piece.kind in ("root", "inflection") for piece in pieces)
        )


def _is_guess(pieces: list[Piece]) -> bool:
    return any(
        piece.kind == "root" and (piece.is_spelled_out or not piece.readings) for piece in pieces
    )


def _is_firm(before: Piece, after: Piece) -> bool:
    """Whether the pieces at a seam are too long, or too well known, to be an accident."""
    known = sum(len(piece.surface) for piece in (before, after) if piece.readings)
    return known > 2 * _ACCIDENTAL_LENGTH + 1 or (before.kind == "prefix" and known >= 3)
