"""What each symbol on the upper side of a language pack stands for."""

from enum import IntEnum

from twolevel.analysis._paths import Speller
from twolevel.fst._machine import Machine
from twolevel.fst.alphabet import Alphabet
from twolevel.fst.symbols import BOUND, GUESS_MARK, parse_flag, parse_morpheme_mark
from twolevel.fst.transducer import Transducer

SEPARATORS = ("+", "-", " ")


class Role(IntEnum):
    """The same numbers as in _paths.pxd."""

    SILENT = 0
    LETTER = 1
    SEPARATOR = 2
    TAG = 3
    MARK = 4
    GUESS = 5
    BOUND_MARK = 6  # Ends a stem that is listed together with its suffix.


def role_of(symbol: str) -> Role:
    if symbol == GUESS_MARK:
        return Role.GUESS
    if mark := parse_morpheme_mark(symbol):
        return Role.BOUND_MARK if BOUND in mark.features else Role.MARK
    if not symbol or parse_flag(symbol):
        return Role.SILENT
    if symbol in SEPARATORS:
        return Role.SEPARATOR
    return Role.TAG if symbol.startswith("+") else Role.LETTER


def speller_of(transducer: Transducer) -> Speller:
    """The transducer, prepared for a search of its marked paths."""
    symbols = transducer.symbols
    machine = Machine(transducer, Alphabet(symbols))
    return Speller(machine, symbols, [role_of(symbol) for symbol in symbols])
