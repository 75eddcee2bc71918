"""What each symbol of a transducer means to lookup, as the tables that the kernels read."""

from collections.abc import Sequence
from typing import NamedTuple

from twolevel.fst.symbols import GUESS_MARK, Flag, is_mark, parse_flag
from twolevel.fst.transducer import EPSILON, IDENTITY, UNKNOWN

_WORD_BITS = 64


class PackedFlag(NamedTuple):
    """A flag as an operation on a field of bits in one of the words of a flag state.

    The field is 0 while the feature is unset. Otherwise it holds the number of a value, with the
    `negation` bit added if an N flag set it. `value` is 0 for a flag that names none.
    """

    operator: int
    word: int
    field: int
    value: int
    negation: int


class Alphabet:
    """`texts` has what each symbol prints, and `silent` those that read no input."""

    def __init__(self, symbols: Sequence[str]) -> None:
        flags: dict[int, Flag] = {}
        self.silent = {EPSILON}
        self.guess_mark = -1
        for number, symbol in enumerate(symbols):
            if not symbol.startswith("@"):
                continue
            if flag := parse_flag(symbol):
                flags[number] = flag
            if flag or is_mark(symbol):
                self.silent.add(number)
            if symbol == GUESS_MARK:
                self.guess_mark = number
        self.flags = _pack(flags)
        self.flag_words = max((flag.word + 1 for flag in self.flags.values()), default=0)
        self.texts = [
            b"" if number in self.silent else encode(symbol)
            for number, symbol in enumerate(symbols)
        ]
        self.texts[UNKNOWN] = self.texts[IDENTITY] = b"?"


def encode(text: str) -> bytes:
    """UTF-8 that lets a lone surrogate through, as a character that no grammar has."""
    return text.encode(errors="surrogatepass")


def _pack(flags: dict[int, Flag]) -> dict[int, PackedFlag]:
    features: dict[str, dict[int, Flag]] = {}
    for symbol, flag in flags.items():
        features.setdefault(flag.feature, {})[symbol] = flag
    packed = {}
    word = shift = 0
    for members in features.values():
        names = dict.fromkeys([None, *(flag.value or None for flag in members.values())])
        values = {name: number for number, name in enumerate(names)}
        value_bits = (len(values) - 1).bit_length()
        if shift + value_bits + 1 > _WORD_BITS:
            word, shift = word + 1, 0
        negation = 1 << (shift + value_bits)
        field = 2 * negation - (1 << shift)
        for symbol, flag in members.items():
            value = values[flag.value or None] << shift
            packed[symbol] = PackedFlag(ord(flag.operator), word, field, value, negation)
        shift += value_bits + 1
    return packed
