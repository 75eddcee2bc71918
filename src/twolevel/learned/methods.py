"""The methods of learning, and the proposers that each one's model holds."""

from importlib import import_module
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from collections.abc import Sequence

    from twolevel.files.sections import Sections
    from twolevel.learned._proposals import Proposals, Words

METHODS = {
    "fst": ("fst",),
    "memory": ("memory",),
    "patterns": ("patterns",),
    "combined": ("memory", "fst", "patterns"),
}
# How many proposals a method makes for a word.
_ALONE, _TOGETHER = 16, 8
_CLEAR_LEAD = 3.0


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
    """Those of memory, fst and patterns, in the order of _candidates.pxd."""
    if len(proposers) == 1:
        return [
            proposers[name].propose(words, _ALONE, guess) if name in proposers else None
            for name in METHODS["combined"]
        ]
    memory = proposers["memory"].propose(words, _TOGETHER, guess)
    # The transducer's search is the slowest, and adds nothing where memory has no doubt.
    doubted = memory.doubted(words, _CLEAR_LEAD) if guess else words
    fst = proposers["fst"].propose(doubted, _TOGETHER, guess)
    return [memory, fst, proposers["patterns"].propose(words, 1, guess)]
