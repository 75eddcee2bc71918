"""Joins pieces into sound strings for the rules, guessing what is not listed."""

import re

from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.pieces import Piece
from twolevel.speech.symbols import JOINT, PRIMARY, SEAM, STRESS_LEVELS, UNSTRESSED

# Sounds, and how much less likely they are than the best, in nats.
Option = tuple[bytes, float]

VARIANT_COST = 1.0

_BOUNDARY = re.compile(b"[%b]" % (SEAM + JOINT))
_VOWEL = re.compile(b"(.[%b])" % STRESS_LEVELS, re.DOTALL)


def assemble(pieces: list[Piece], model: LetterToSound, n: int) -> list[Option]:
    """The best sound strings, with marks between the pieces; none if a piece has none."""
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


def _joined(starts: list[Option], mark: bytes, ends: list[Option], n: int) -> list[Option]:
    both = [(start + mark + end, cost + more) for start, cost in starts for end, more in ends]
    return sorted(both, key=lambda reading: reading[1])[:n] if len(both) > 1 else both


def _guesses(pieces: list[Piece], model: LetterToSound, n: int) -> list[tuple[list[bytes], float]]:
    """Letter-to-sound for the pieces in one another's context, cut at their boundaries."""
    spelling = b""
    cuts = []
    for index, piece in enumerate(pieces):
        letters = model.encode(piece.spelling if piece is pieces[-1] else piece.surface)
        if not letters:
            return []
        # Nothing parts a stem from a listed suffix that changes it: the ti of act+ion is one sound.
        is_fused = piece.shifts and piece.readings and pieces[index - 1].readings
        if index and not is_fused:
            spelling += JOINT if piece.is_ending else SEAM
        cuts.append(spelling.count(JOINT) + spelling.count(SEAM))
        spelling += letters
    guesses = [(_BOUNDARY.split(sounds), cost) for sounds, cost in model.guess(spelling, n)]
    return [
        ([stretches[cut] for cut in cuts], cost)
        for stretches, cost in guesses
        if len(stretches) == cuts[-1] + 1
    ]


def _with_guess(pieces: list[Piece], guess: list[bytes], cost: float, n: int) -> list[Option]:
    readings = [(b"", cost)]
    for index, piece in enumerate(pieces):
        choices = piece.readings[:n]
        following = pieces[index + 1] if index + 1 < len(guess) else None
        if not choices or (following and _takes_stress(piece, guess[index], following)):
            choices = [guess[index]]
        elif following and following.shifts and not piece.is_spelled_out:
            ending = following.readings[0] if following.readings else b""
            choices = [_with_vowels_of(guess[index], sounds, ending) for sounds in choices]
        ends = [(sounds, rank * VARIANT_COST) for rank, sounds in enumerate(choices)]
        readings = _joined(readings, piece.mark, ends, n)
    return readings


def _takes_stress(piece: Piece, guess: bytes, following: Piece) -> bool:
    """Whether this is a prefix before a guessed root that was read as unstressed."""
    return piece.kind == "prefix" and not following.readings and PRIMARY in guess


def _with_vowels_of(guess: bytes, listed: bytes, ending: bytes) -> bytes:
    """A listed stem before a suffix that moves its stress. `guess` includes the `ending`.

    The lexicon cannot tell what a reduced vowel was, but the spelling can: atom, atomic.
    """
    # Consonants and vowels alternate in these lists.
    guessed, kept = _VOWEL.split(guess), _VOWEL.split(listed)
    last = len(kept) - 2
    for index in range(1, min(len(kept), len(guessed)), 2):
        if len(kept[index - 1]) != len(guessed[index - 1]):
            break  # The two are out of step.
        old, new = kept[index][1:], guessed[index][1:]
        if old == PRIMARY and new == UNSTRESSED and (PRIMARY in ending or last == 1):
            continue
        if index == last and not kept[-1] and old == UNSTRESSED:
            continue  # The guess may have dropped this vowel for the suffix's.
        if index == last or old != new or old == UNSTRESSED:
            kept[index] = guessed[index]
    return b"".join(kept)
