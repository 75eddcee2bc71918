"""Symbols with a meaning of their own: flag diacritics and the marks that results hide."""

import re
from typing import NamedTuple

# The compiler puts this on the upper side, against epsilon, where a `**` root begins.
GUESS_MARK = "@_GUESS_@"

MORPHEME_KINDS = ("root", "prefix", "suffix", "inflection", "linker")
# Features of a mark that mean something to the analyser. A bound stem is listed together with
# its suffix. A fused one holds its inflection (went), so its form is its surface.
BOUND, FUSED = "bound", "fused"

_FLAG = re.compile(r"@([PNRDCU])\.([^.@]+)(?:\.([^@]*))?@")
_MORPHEME_MARK = re.compile(rf"@({'|'.join(MORPHEME_KINDS)})(?:\.([^=@]+))?(?:=([^@]+))?@")


class Flag(NamedTuple):
    operator: str
    feature: str
    value: str | None


class MorphemeMark(NamedTuple):
    """`@kind.Class.feature=form@` ends a morpheme on the upper side. Only the kind is needed."""

    kind: str
    category: str | None
    features: tuple[str, ...]
    form: str | None


def parse_flag(symbol: str) -> Flag | None:
    match = _FLAG.fullmatch(symbol)
    return Flag(*match.groups()) if match else None


def parse_morpheme_mark(symbol: str) -> MorphemeMark | None:
    match = _MORPHEME_MARK.fullmatch(symbol)
    if match is None:
        return None
    category, *features = (match[2] or "").split(".")
    return MorphemeMark(match[1], category or None, tuple(features), match[3])


def is_mark(symbol: str) -> bool:
    """Marks read no input and print nothing."""
    return symbol == GUESS_MARK or _MORPHEME_MARK.fullmatch(symbol) is not None
