"""Cuts words with Liang's patterns."""

from collections.abc import Sequence

from twolevel.files.sections import Sections
from twolevel.learned._proposals import Proposals, Words
from twolevel.learned.patterns._matcher import Matcher
from twolevel.learned.patterns.table import Table


class Proposer:
    """One proposal a word, whose forms are its surfaces. Threads may share one."""

    def __init__(self, sections: Sections, boundaries: Sequence[str]) -> None:
        self._matcher = Matcher(*Table.from_sections(sections, len(boundaries)))

    def propose(self, words: Words, n: int, guess: bool = True) -> Proposals:
        return self._matcher.cut(words)
