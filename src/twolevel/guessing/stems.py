"""The stems of a lexicon, each as a root and the pattern of entry that it stands in."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from typing import TYPE_CHECKING, NamedTuple

from twolevel.errors import InputError

if TYPE_CHECKING:  # `suggest` runs without the compiler.
    from twolevel.compiler.lexc.syntax import Entry, Lexc

# Before the root, and after it with its pattern's number: `suggest` reads these off a path.
ROOT_START = "@prefix@"
ROOT_END = "@root.{}@"

# A lexicon with this many stems is an open class, whatever the size of the others.
_OPEN_CLASS = 50
_FLAGS = re.compile("(?:@[^@]+@)*")


class Pattern(NamedTuple):
    """An entry without its root, in lexc's notation: `lead ROOT upper : lead ROOT lower`."""

    lexicon: str
    lead: str
    upper: str
    lower: str
    continuation: str

    def entry(self, root: str) -> str:
        upper, lower = (self.lead + root + tail for tail in (self.upper, self.lower))
        return f"{upper if upper == lower else f'{upper}:{lower}'} {self.continuation} ;"


def split_entry(lexicon: str, entry: "Entry") -> tuple[str, Pattern] | None:
    """The letters that both sides start with, after any flags, and the rest. None if no stem."""
    upper = entry.upper
    lower = upper if entry.lower is None else entry.lower
    flags = _FLAGS.match(upper)
    lead = flags[0] if flags else ""
    if not lower.startswith(lead):
        return None
    end = len(lead)
    while end < min(len(upper), len(lower)) and upper[end] == lower[end] and _is_letter(upper[end]):
        end += 1
    if end == len(lead):
        return None
    pattern = Pattern(lexicon, lead, upper[end:], lower[end:], entry.continuation)
    return upper[len(lead) : end], pattern


def _is_letter(character: str) -> bool:
    return character.isalpha() or unicodedata.category(character)[0] == "M" or character in "'ʼ"


def open_classes(lexc: "Lexc", named: Collection[str]) -> dict[str, list[tuple[str, Pattern]]]:
    """The stems of the named lexicons, or else of those that have many."""
    for name in named:
        if name not in lexc.lexicons:
            close = get_close_matches(name, lexc.lexicons, 1)
            advice = f"; did you mean {close[0]}?" if close else ""
            raise InputError(f"there is no LEXICON {name} to guess stems for{advice}")
    stems = defaultdict(list)
    for root, pattern in _stems(lexc):
        stems[pattern.lexicon].append((root, pattern))
    sizes = {
        name: len({root for root, _ in found if len(root) > 2}) for name, found in stems.items()
    }
    least = min(_OPEN_CLASS, max(2, max(sizes.values(), default=0) // 4))
    chosen = named or [name for name, size in sizes.items() if size >= least]
    if empty := [name for name in chosen if name not in stems]:
        raise InputError(f"LEXICON {empty[0]} has no stems to learn from, or cannot be reached")
    if not chosen:
        raise InputError("found no lexicon of stems to learn guessing from: name one with --stems")
    return {name: stems[name] for name in chosen}


def _stems(lexc: "Lexc") -> Iterator[tuple[str, Pattern]]:
    for lexicon in lexc.reachable():
        yield from filter(None, (split_entry(lexicon.name, entry) for entry in lexicon.entries))
