"""The methods of learning, and the proposers that each one's model holds."""

from importlib import import_module
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from collections.abc import Sequence

    from twolevel.files.sections import Sections
    from twolevel.learned._proposals import Proposals, Words

# In the order of _candidates.pxd, with how many proposals each makes for a word.
PROPOSERS = {"memory": 12, "fst": 16, "patterns": 1}
METHODS = {
    "fst": ("fst",),
    "memory": ("memory",),
    "patterns": ("patterns",),
    "combined": tuple(PROPOSERS),
}


class Proposer(Protocol):
    def propose(self, words: "Words", n: int, guess: bool = True) -> "Proposals":
        """At most n ways to divide each word, the cheapest first."""


def read_proposers(
    method: str, sections: "Sections", boundaries: "Sequence[str]"
) -> dict[str, Proposer]:
    return {
        name: import_module(f"twolevel.learned.{name}").Proposer(sections, boundaries)
        for name in METHODS[method]
    }


def proposals_of(
    proposers: dict[str, Proposer], words: "Words", guess: bool = True
) -> "list[Proposals | None]":
    return [
        proposers[name].propose(words, count, guess) if name in proposers else None
        for name, count in PROPOSERS.items()
    ]
