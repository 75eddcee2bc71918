"""Ordered rules as tables, one transducer for each rule, over the classes that it tells apart.

rules    for each rule: states, columns, and the last class that can start its target
classes  for each rule and byte: its column; column 0 holds the arcs that read nothing
finals   for each state: whether it is final; a rule starts in its state 0
cells    for each state and column: its first arc; then the number of arcs
arcs     output (a symbol, COPY or NOTHING) and next state
"""

import numpy as np

from twolevel.files.sections import Sections
from twolevel.speech._rewriter import Rewriter
from twolevel.speech.symbols import EDGE

COPY = -1
NOTHING = -2
MAX_RULE_STATES = 10_000


class OrderedRules:
    def __init__(self, sections: Sections) -> None:
        try:
            self._rewriter = _checked_rewriter(sections)
        except ValueError as error:
            raise sections.damaged("its pronunciation rules do not fit together") from error

    def apply(self, sounds: bytes) -> bytes:
        """The string after all rules, or nothing if they make it grow past 4,096 symbols."""
        return (self._rewriter.apply(EDGE + sounds + EDGE) or b"").replace(EDGE, b"")


def _checked_rewriter(sections: Sections) -> Rewriter:
    rules = sections.array("rules", np.int32).reshape(-1, 3)
    classes = sections.array("classes", np.uint8).reshape(len(rules), 256)
    finals = sections.array("finals", np.uint8)
    cells = sections.array("cells", np.uint32)
    arcs = sections.array("arcs", np.int32).reshape(-1, 2)
    states, columns = rules[:, 0].astype(np.int64), rules[:, 1].astype(np.int64)
    first_states = np.concatenate([[0], np.cumsum(states)])
    first_cells = np.concatenate([[0], np.cumsum(states * columns)])
    if not (
        np.all((states > 0) & (states <= MAX_RULE_STATES) & (columns <= 256))
        and np.all(classes < columns[:, None])
        and first_states[-1] == len(finals)
        and first_cells[-1] + 1 == len(cells) < 2**31
        and cells[0] == 0
        and cells[-1] == len(arcs)
        and np.all(cells[:-1] <= cells[1:])
    ):
        raise ValueError("sizes disagree")
    limits = np.repeat(states, np.diff(cells[first_cells]))
    if np.any((arcs[:, 1] < 0) | (arcs[:, 1] >= limits)):
        raise ValueError("an arc leaves its rule")
    placed = np.column_stack([rules, first_states[:-1], first_cells[:-1]]).astype(np.int32)
    return Rewriter(np.ascontiguousarray(placed), classes, finals, cells, arcs)
