"""Gold files and word lists."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from twolevel.errors import InputError
from twolevel.files.reading import read_text

_CLASSES = re.compile(r"[A-Z]\w*(?:,[A-Z]\w*)*")
_COUNT = re.compile(r"[0-9]+(?:\.[0-9]+)?")


class GoldWord(NamedTuple):
    """`classes` holds the word classes that count as right, and is empty if none is given."""

    word: str
    morphemes: tuple[str, ...]
    classes: frozenset[str] = frozenset()


def read_gold(path: str | os.PathLike[str]) -> list[GoldWord]:
    """Rows of a word, its morphemes and perhaps more, of which a column like `N,V` is read."""
    rows = []
    for place, fields in _rows(path):
        if len(fields) < 2 or not fields[0]:
            raise InputError(f"{place}: expected a word, a tab, and its morphemes")
        morphemes = split_morphemes(fields[0], fields[1])
        if not all(morphemes):
            raise InputError(f"{place}: {fields[1]!r} has an empty morpheme")
        if _COUNT.fullmatch(fields[1]) and not any(map(str.isdigit, fields[0])):
            raise InputError(f"{place}: expected morphemes after the word, not a count")
        classes = next((field.split(",") for field in fields[2:] if _CLASSES.fullmatch(field)), [])
        rows.append(GoldWord(fields[0], morphemes, frozenset(classes)))
    return rows


def split_morphemes(word: str, text: str) -> tuple[str, ...]:
    """SIGMORPHON's `happy @@ness`, or `happy+ness`. A space always separates."""
    if "@@" in text or "+" in word:
        return tuple(re.split(" *@@| +", text.removeprefix("@@")))
    return tuple(re.split(r" *\+ *| +", text))


def read_counts(path: str | os.PathLike[str]) -> dict[str, float]:
    """Rows of a word and how often it occurs. A word alone occurs once."""
    counts: dict[str, float] = {}
    for place, fields in _rows(path):
        word, *rest = fields if len(fields) > 1 else fields[0].rsplit(" ", 1)
        try:
            count = float(rest[-1]) if rest else 1.0
        except ValueError:
            count = -1
        if not word or not 0 <= count < 1e18:
            raise InputError(f"{place}: expected a word, then a tab and its count")
        counts[word] = counts.get(word, 0) + count
    return counts


def _rows(path: str | os.PathLike[str]) -> Iterator[tuple[str, list[str]]]:
    text = read_text(path)
    if not text.strip():
        raise InputError(f"{os.fspath(path)} has no rows")
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            fields = [field.strip() for field in line.rstrip().split("\t")]
            yield f"{os.fspath(path)}:{number}", fields
