"""How letters, names and weights are written in lexc and twolc."""

import math
import textwrap
import unicodedata
from collections.abc import Iterable

# What the rules see between two morphemes that are joined with no change.
PLAIN_SEAM = "+"


def escaped(text: str) -> str:
    if text.isalpha():
        return text
    return "".join(each if each.isalpha() else f"%{each}" for each in text)


def is_writable(letter: str) -> bool:
    """Control characters and lone surrogates have no place in a source file."""
    return unicodedata.category(letter) not in ("Cc", "Cs", "Zl", "Zp")


def named(letters: str) -> str:
    """Letters as a part of a name: `Us`, `Hyphen`."""
    return "".join(map(_letter_name, letters)) if not letters.isalpha() else letters.capitalize()


def _letter_name(letter: str) -> str:
    if letter.isalpha():
        return letter.upper()
    name = unicodedata.name(letter, "sign").replace("HYPHEN-MINUS", "hyphen")
    return "".join(filter(str.isalpha, name.title()))


def unused(name: str, taken: set[str]) -> str:
    """The name, marked if it is in `taken`, to which it is added."""
    while name in taken:
        name += "Bis"
    taken.add(name)
    return name


def cost(count: float, total: float) -> float:
    """Weights are coarse, which is easier to read and lets more states be merged."""
    return round(4 * math.log(max(1.0, total / count))) / 4


def wrapped(words: Iterable[str]) -> str:
    """Indented lines. Only the spaces between the words are broken at."""
    text = " ".join(word.replace(" ", "\0") for word in words)
    lines = textwrap.wrap(text, 96, break_long_words=False, break_on_hyphens=False)
    return "\n".join(f"  {line}" for line in lines).replace("\0", " ")
