"""The stem changes of rules/nl/spelling.twolc, to tell from its forms which mark a stem needs."""

import re
from collections.abc import Iterator

from scripts.lexc_entries import Stretch

DOUBLE, VOICE, DROP, GUESS = "%^Double", "%^Voice", "%^Drop", "%^Guess"
_VOICED = {"s": "z", "f": "v"}
_RAREST_ROOT = 13.0


def marks_for(stem: str) -> list[str]:
    """The marks that could change this stem, and last the empty one."""
    possible = {
        DOUBLE: re.search("(^|[^aeiou]|qu)[aeiouë][bdfgklmnprst]$", stem),
        VOICE: stem[-1] in _VOICED,
        DROP: stem.endswith("ie"),
    }
    return [mark for mark, applies in possible.items() if applies] + [""]


def joined(stem: str, mark: str, ending: str) -> str:
    """The stem with an ending that starts with a vowel."""
    if mark == DOUBLE:
        return stem + stem[-1] + ending
    shape = re.sub("(?<=[^aeiou]i)ee(?=[bdfgklmnprst]$)", "ë", stem)
    shape = re.sub(r"(?:([aeou])\1|(ë)e)(?=[bdfgklmnprst]$)", r"\1\2", shape)
    if mark == VOICE:
        shape = shape[:-1] + _VOICED[shape[-1]]
    if mark == DROP or re.search("[^aeiou]e$", shape):
        shape = shape[:-1]
    if ending[0] == "e" and re.search("([aeiou]e|[^aeiou]i)$", shape):
        ending = "ë" + ending[1:]
    return shape + ending


def stems_of(word: str, ending: str) -> Iterator[tuple[str, str]]:
    """Each stem and mark that give the word with this ending."""
    rest = word[: -len(ending)]
    if len(rest) < 2:
        return
    last = {"z": "s", "v": "f"}.get(rest[-1], rest[-1])
    closed = rest[:-1] + last
    long = re.sub("ië(?=.$)", "ie", closed)
    long = long[:-1] + long[-2].replace("ë", "e") + last
    shapes = [rest[:-1]] if rest[-1] == rest[-2] != "e" else [long, closed, rest + "e"]
    for stem in shapes:
        if not re.search(r"(.)\1\1|ii|[aeiou]([aeou])\2.$(?<![iu]ee.)", stem):
            yield from ((stem, m) for m in marks_for(stem) if joined(stem, m, ending) == word)


def marked(stem: str, mark: str, surface: str | None = None) -> Stretch:
    return stem, [*(surface or stem).lower(), *filter(None, [mark])]


def weight_of(zipf: float) -> float:
    return _RAREST_ROOT - zipf
