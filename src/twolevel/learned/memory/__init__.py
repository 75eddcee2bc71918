"""Divides words as the remembered words with the most similar letters were divided."""

from collections.abc import Sequence

import numpy as np

from twolevel.files.sections import Sections
from twolevel.learned._proposals import Proposals, Words
from twolevel.learned.memory._cascade import Cascade
from twolevel.learned.memory._classifier import Classifier
from twolevel.learned.memory.tables import MOST_LETTERS, PREFIX, read_alternations, read_trees


class Proposer:
    """Restores the morphemes' spelling, then finds their boundaries. Threads may share one."""

    def __init__(self, sections: Sections, boundaries: Sequence[str]) -> None:
        own = sections.under(PREFIX)
        alphabet = own.array("alphabet", np.uint32)
        if len(alphabet) > MOST_LETTERS:
            raise sections.damaged("its alphabet is too long")
        alternations = read_alternations(own)
        self._cascade = Cascade(
            alphabet,
            alternations,
            Classifier(read_trees(own, "spelling", len(alternations) + 1)),
            Classifier(read_trees(own, "boundaries", len(boundaries) + 1)),
        )

    def propose(self, words: Words, n: int, guess: bool = True) -> Proposals:
        return self._cascade.propose(words, max(n, 0))
