"""Joins a word's pieces into sound strings for the rules, guessing what is not listed."""

import re

from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.pieces import Piece
from twolevel.speech.symbols import GAP, JOINT, PRIMARY, SEAM, STRESS_LEVELS, UNSTRESSED

# Sounds, and how much less likely they are than the best, in nats.
Reading = tuple[bytes, float]

VARIANT_COST = 1.0

_BOUNDARY = re.compile(b"[%b]" % (SEAM + JOINT))
_VOWEL = re.compile(b"(.[%b])" % STRESS_LEVELS, re.DOTALL)


def assemble(stretches: list[list[Piece]], model: LetterToSound, n: int) -> list[Reading]:
    """The n best sound strings, with marks between the pieces; none if a piece has none."""
    readings: list[Reading] = [(b"", 0.0)]
    for index, pieces in enumerate(stretches):
        readings = _joined(readings, GAP if index else b"", _stretch(pieces, model, n), n)
    return readings


def _joined(starts: list[Reading], mark: bytes, ends: list[Reading], n: int) -> list[Reading]:
    both = [(start + mark + end, cost + more) for start, cost in starts for end, more in ends]
    return sorted(both, key=lambda reading: reading[1])[:n] if len(both) > 1 else both


def _stretch(pieces: list[Piece], model: LetterToSound, n: int) -> list[Reading]:
    # The last piece that needs the model, for its own sounds or for those of its stem.
    last = max((i for i, each in enumerate(pieces) if each.shifts or not each.readings), default=-1)
    if last < 0:
        return _with_guess(pieces, [], 0.0, n)
    while last + 1 < len(pieces) and pieces[last].kind == "prefix":
        last += 1
    guesses = _guesses(pieces[: last + 1], model, n)
    if not guesses and all(piece.readings for piece in pieces):
        return _with_guess(pieces, [], 0.0, n)
    readings = [
        reading
        for sounds, cost in guesses
        for reading in _with_guess(pieces, sounds, cost - guesses[0][1], n)
    ]
    return sorted(readings, key=lambda reading: reading[1])


def _guesses(pieces: list[Piece], model: LetterToSound, n: int) -> list[tuple[list[bytes], float]]:
    """Letter-to-sound for the pieces in one another's context, cut at their boundaries."""
    spelling = b""
    for piece in pieces:
        letters = model.encode(piece.spelling if piece is pieces[-1] else piece.surface)
        if not letters:
            return []
        if spelling:
            spelling += JOINT if piece.kind == "suffix" else SEAM
        spelling += letters
    guesses = [(_BOUNDARY.split(sounds), cost) for sounds, cost in model.guess(spelling, n)]
    return [(sounds, cost) for sounds, cost in guesses if len(sounds) == len(pieces)]


def _with_guess(pieces: list[Piece], guess: list[bytes], cost: float, n: int) -> list[Reading]:
    readings = [(b"", cost)]
    for index, piece in enumerate(pieces):
        choices = piece.readings[:n] or [guess[index]]
        if piece.kind == "prefix" and guess[index + 1 :] and _holds_stress(pieces, guess, index):
            choices = [guess[index]]
        elif piece.readings and piece.kind == "root" and guess[index + 1 :]:
            if pieces[index + 1].shifts and not piece.is_spelled_out:
                choices = [_with_vowels_of(guess[index], sounds) for sounds in choices]
        ends = [(sounds, rank * VARIANT_COST) for rank, sounds in enumerate(choices)]
        readings = _joined(readings, piece.mark, ends, n)
    return readings


def _holds_stress(pieces: list[Piece], guess: list[bytes], prefix: int) -> bool:
    """Whether a guessed root was read as unstressed, with the stress on its prefix."""
    return not pieces[prefix + 1].readings and PRIMARY in guess[prefix]


def _with_vowels_of(guess: bytes, listed: bytes) -> bytes:
    """A listed stem before a suffix that moves its stress.

    The lexicon cannot tell what a reduced vowel was, but the spelling can: atom, atomic.
    """
    guessed, kept = _VOWEL.split(guess), _VOWEL.split(listed)
    if len(guessed) != len(kept):
        return listed
    for index in range(1, len(kept), 2):
        if kept[index][1:] != guessed[index][1:] or kept[index][1:] == UNSTRESSED:
            kept[index] = guessed[index]
    return b"".join(kept)
