"""Splitting text into symbols, and the meaning of flag diacritics."""

import re
from collections.abc import Iterable

from twolevel.compiler.regex.syntax import EPSILON_NAMES
from twolevel.fst.symbols import Flag, is_mark, parse_flag

# For each feature that is set: its value, and whether that is negated.
Flags = frozenset[tuple[str, tuple[str | None, bool]]]

_CHARACTER = re.compile("%?.", re.DOTALL)


class Splitter:
    """Longest match. `%` makes the next character plain, and a bare `0` is the empty symbol."""

    def __init__(self, symbols: Iterable[str]) -> None:
        self._symbols = {*symbols, *EPSILON_NAMES}
        self._prefixes = {name[:end] for name in self._symbols for end in range(1, len(name) + 1)}

    def split(self, text: str) -> list[str]:
        written = _CHARACTER.findall(text)
        plain = "".join(character[-1] for character in written)
        symbols, start = [], 0
        while start < len(plain):
            end, reach = start + 1, start + 2
            while reach <= len(plain) and plain[start:reach] in self._prefixes:
                end = reach if plain[start:reach] in self._symbols else end
                reach += 1
            symbol = plain[start:end]
            empty = written[start] == "0" if end == start + 1 else symbol in EPSILON_NAMES
            symbols.append("" if empty else symbol)
            start = end
        return symbols


def is_silent(symbol: str) -> bool:
    """Whether neither the rules nor a reader of the results see the symbol."""
    return not symbol or (symbol[0] == "@" and bool(parse_flag(symbol) or is_mark(symbol)))


def apply_flag(flag: Flag, flags: Flags) -> Flags | None:
    """The flags after this one, or None if it blocks the path."""
    settings = dict(flags)
    old, new = settings.get(flag.feature), (flag.value or None, False)
    if flag.operator in "RD":
        holds = old == new if flag.value else old is not None
        return flags if holds == (flag.operator == "R") else None
    if flag.operator == "U" and old is not None and (old[0] == new[0]) == old[1]:
        return None
    if flag.operator == "C" or not flag.value:
        settings.pop(flag.feature, None)
    else:
        settings[flag.feature] = flag.value, flag.operator == "N"
    return frozenset(settings.items())
