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
    cuts = []
    for index, piece in enumerate(pieces):
        letters = model.encode(piece.spelling if piece is pieces[-1] else piece.surface)
        if not letters:
            return []
        # Nothing parts a stem from a listed suffix that changes it: the ti of act+ion is one sound.
        is_fused = piece.shifts and piece.readings and pieces[index - 1].readings
        if index and not is_fused:
            spelling += JOINT if piece.kind == "suffix" else SEAM
        cuts.append(spelling.count(JOINT) + spelling.count(SEAM))
        spelling += letters
    guesses = [(_BOUNDARY.split(sounds), cost) for sounds, cost in model.guess(spelling, n)]
    return [
        ([stretches[cut] for cut in cuts], cost)
        for stretches, cost in guesses
        if len(stretches) == cuts[-1] + 1
    ]


def _with_guess(pieces: list[Piece], guess: list[bytes], cost: float, n: int) -> list[Reading]:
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
    guessed, kept = _VOWEL.findall(guess), _VOWEL.split(listed)
    vowels = kept[1::2]
    # The suffix may have swallowed a syllable, of the stem or of its own.
    if not 0 <= len(vowels) + len(_VOWEL.findall(ending)) - len(guessed) <= bool(ending):
        return listed
    for index, (old, new) in enumerate(zip(vowels, guessed, strict=False)):
        is_last = index == len(vowels) - 1
        if is_last and not kept[-1] and old.endswith(UNSTRESSED):
            continue
        if is_last or old[1:] != new[1:] or old.endswith(UNSTRESSED):
            kept[2 * index + 1] = new
    return b"".join(kept)
