"""What a check finds."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

from twolevel.errors import GrammarError, Location

# Each kind with its severity, in the order of the report.
KINDS = {
    "syntax": "error",
    "missing-semicolon": "error",
    "duplicate-lexicon": "error",
    "lost-entry": "error",
    "leftover-symbol": "error",
    "no-words": "warning",
    "undefined-lexicon": "warning",
    "unreachable-lexicon": "warning",
    "split-entry": "warning",
    "undeclared-symbol": "warning",
    "undefined-set": "warning",
    "undeclared-pair": "warning",
    "invisible-character": "warning",
    "look-alike": "warning",
    "idle-rule": "warning",
    "rule-conflict": "warning",
    "incomplete": "warning",
}


@dataclass(frozen=True, slots=True)
class Finding:
    """`others` are further places with the same fault; `example` is a word that shows it."""

    kind: str
    location: Location
    message: str
    fix: str
    example: str | None = None
    others: tuple[Location, ...] = ()

    @property
    def severity(self) -> str:
        return KINDS[self.kind]


def from_error(error: GrammarError) -> Finding:
    """The compiler's messages give their advice after a semicolon or a colon."""
    for joint in ("; ", ": "):
        message, _, fix = error.message.partition(joint)
        if fix:
            return Finding("syntax", error.location, message, fix)
    return Finding("syntax", error.location, error.message, "correct or remove it")


def suggestion(name: str, known: Iterable[str], otherwise: str) -> str:
    """A fix that offers the likeliest name first, if one is near."""
    others = sorted(other for other in known if other != name and abs(len(other) - len(name)) < 3)
    letters = sorted(name.lower())
    near = [other for other in others if sorted(other.lower()) == letters]
    near = near or difflib.get_close_matches(name, others, 1, 0.7)
    return f"did you mean {near[0]}? If not, {otherwise}" if near else otherwise
