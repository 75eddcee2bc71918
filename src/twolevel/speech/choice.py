"""Chooses between a word as put together from its pieces, and as read whole.

Many analyses are accidents, above all those of names (rush+more, dougla+s). The pieces win
unless letter-to-sound finds their sounds less likely than its own reading by more than their
credit, and long listed pieces earn more credit, being seldom accidents.
"""

from collections.abc import Callable
from typing import NamedTuple

from twolevel.speech.assembly import assemble
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.pieces import Piece
from twolevel.speech.symbols import GAP, SEAM

# Credit and doubt are in nats. Less trust suits names, and more suits derived words.
_BASE_CREDIT = 1.0
_CREDIT_PER_LETTER = 1.0
_ACCIDENTAL_LENGTH = 3
_MAX_DOUBT = 12.0
_SURE_LENGTH = 5


class Reading(NamedTuple):
    """`cost` is how much less likely it is than the best reading, in nats."""

    cost: float
    is_guess: bool
    sounds: bytes


class Chooser:
    def __init__(self, model: LetterToSound, finish: Callable[[bytes], list[bytes]]) -> None:
        self._model = model
        self._finish = finish

    def readings(self, stretches: list[list[Piece]], n: int, guess: bool) -> list[Reading]:
        """The best sound strings of a word, for the rules; none if some part has none."""
        if not stretches:
            return []
        readings = self._stretch(stretches[0], n, guess)
        for pieces in stretches[1:]:
            ends = self._stretch(pieces, n, guess)
            readings = sorted(
                Reading(a.cost + b.cost, a.is_guess or b.is_guess, a.sounds + GAP + b.sounds)
                for a in readings[:n]
                for b in ends[:n]
            )
        return readings

    def _stretch(self, pieces: list[Piece], n: int, guess: bool) -> list[Reading]:
        is_guess = any(
            piece.kind == "root" and (piece.is_spelled_out or not piece.readings)
            for piece in pieces
        )
        if is_guess and not guess:
            return []
        joined = [Reading(cost, is_guess, said) for said, cost in assemble(pieces, self._model, n)]
        if not guess or not joined or _is_beyond_doubt(pieces):
            return joined
        spelling = self._with_seams(pieces)
        credit = _BASE_CREDIT + _CREDIT_PER_LETTER * sum(
            max(0, len(piece.surface) - _ACCIDENTAL_LENGTH) for piece in pieces if piece.readings
        )
        if not spelling or not (whole := self._model.guess(spelling, n)):
            return joined
        least = whole[0][1]
        sounds = b"".join(self._finish(joined[0].sounds))
        lead = credit
        if sounds != whole[0][0].replace(SEAM, b""):
            lead -= min(self._model.score(spelling.replace(SEAM, b""), sounds) - least, _MAX_DOUBT)
        readings = [each._replace(cost=each.cost + max(0, -lead)) for each in joined]
        readings += [Reading(cost - least + max(0, lead), True, said) for said, cost in whole]
        return sorted(readings, key=lambda reading: reading.cost)

    def _with_seams(self, pieces: list[Piece]) -> bytes | None:
        """Even read whole, letters do not pair up after a prefix or between roots."""
        spelling = b""
        for piece in pieces:
            if not (letters := self._model.encode(piece.surface)):
                return None
            spelling += SEAM + letters if spelling and not piece.is_ending else letters
        return spelling


def _is_beyond_doubt(pieces: list[Piece]) -> bool:
    """Whether this is one piece, has spelled letters, or has only listed prefixes and
    inflections around listed stems that are long or in capitals."""
    if len(pieces) == 1 or any(piece.is_spelled_out for piece in pieces):
        return True
    return all(piece.readings and piece.kind != "suffix" for piece in pieces) and all(
        piece.in_capitals or len(piece.spelling) >= _SURE_LENGTH
        for piece in pieces
        if piece.kind == "root"
    )
