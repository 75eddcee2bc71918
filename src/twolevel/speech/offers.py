"""What a word's analyses offer the judge: readings put together from pieces, and seams.

Many analyses are accidents, above all those of names (rush+more, dougla+s). So an offer competes
with letter-to-sound, unless its pieces leave no doubt.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from twolevel.results import Morpheme
from twolevel.speech.assembly import assemble
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.pieces import Divider, Piece
from twolevel.speech.symbols import GAP, STRESS_LEVELS

Segmentation = tuple[float, tuple[Morpheme, ...]]

# Added to the probability of a seam or an offer that no reading may go against.
FIRM = 1.0

_VARIANTS = 2
_ACCIDENTAL_LENGTH = 3
_LONG_ROOT = 5
# Letters of listed pieces, beyond the accidental length of each.
_SURE_LETTERS = 2
_SURE_PROBABILITY = 0.55
_SURE_SEAM = 0.95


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
    """`sounds` have been through the rules. `cost` is in nats."""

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
    def __init__(
        self, divider: Divider, model: LetterToSound, finish: Callable[[bytes], bytes]
    ) -> None:
        self._divider = divider
        self._model = model
        self._finish = finish

    def case(self, segmentations: Sequence[Segmentation], n: int) -> Case:
        case = Case(False, [], [], [])
        for rank, (probability, morphemes) in enumerate(segmentations):
            if len(morphemes) == 1 and self._divider.is_plain(morphemes[0]):
                continue
            stretches = self._divider.divide(morphemes)
            if not rank and (
                _is_beyond_doubt(stretches)
                or (
                    probability >= _SURE_PROBABILITY
                    and self._divider.is_decisive(stretches[0])
                    and all(morpheme.known for morpheme in morphemes)
                )
            ):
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
        shortest = 2 * _LONG_ROOT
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
                before = pieces[index - 1]
                odds = probability + FIRM * _is_firm(before, piece, probability)
                case.seams.append((position, odds))
                if self._ends_in_vowel(before):
                    case.seams.append((position - 1, odds))
            position += size
        if is_guess and (len(pieces) == 1 or probability < _SURE_PROBABILITY):
            return
        # A stem counts with the letters that it has lost: noble, nobly.
        lost = (
            sum(len(piece.spelling[len(piece.surface) :]) for piece in pieces)
            if len(pieces) == 2
            else 0
        )
        if (
            probability >= _SURE_PROBABILITY
            and listed + lost >= _SURE_LETTERS
            and shortest + lost > _ACCIDENTAL_LENGTH
            and not (is_guess or shifts)
            and all(piece.readings for piece in pieces)
        ):
            probability += FIRM
        for sounds, cost in assemble(pieces, self._model, _VARIANTS)[:_VARIANTS]:
            if said := self._finish(sounds):
                traits = Traits(
                    probability,
                    min(listed, 8) / 4,
                    shortest / _LONG_ROOT,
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

    def _ends_in_vowel(self, piece: Piece) -> bool:
        """Whether this is a prefix whose last letter must be heard: de+ice."""
        return (
            piece.kind == "prefix"
            and piece.surface[-1] in self._divider.vowel_letters
            and any(sounds[-1:] in STRESS_LEVELS for sounds in piece.readings)
        )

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


def _is_beyond_doubt(stretches: list[list[Piece]]) -> bool:
    """Whether the word has hyphens, is spelled out, or is an inflected word in capitals."""
    if len(stretches) != 1:
        return True
    pieces = stretches[0]
    roots = [piece for piece in pieces if piece.kind == "root"]
    if any(root.is_spelled_out and root.in_capitals for root in roots):
        return True
    if len(roots) != 1 or not roots[0].readings:
        return False
    return len(pieces) == 1 or roots[0].is_spelled_out or roots[0].in_capitals


def _is_guess(pieces: list[Piece]) -> bool:
    return any(
        piece.kind == "root" and (piece.is_spelled_out or not piece.readings) for piece in pieces
    )


def _is_firm(before: Piece, after: Piece, probability: float) -> bool:
    """Whether a seam is sure, or likely and between pieces too well known to be an accident."""
    if not 0.5 <= probability < _SURE_SEAM:
        return probability >= _SURE_SEAM
    known = sum(len(piece.surface) for piece in (before, after) if piece.readings)
    return known > 2 * _ACCIDENTAL_LENGTH + 1 or (
        before.kind == "prefix" and known >= _ACCIDENTAL_LENGTH
    )
