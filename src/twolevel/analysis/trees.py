"""An analysis's bracketed tree, as nodes."""

import re
from typing import NamedTuple

from twolevel.results import Analysis, Morpheme

_CLOSING = re.compile(r"\]([^ \]]*)")


class Branch(NamedTuple):
    category: str
    children: list["Branch | Morpheme"]


def tree_of(analysis: Analysis) -> list[Branch | Morpheme]:
    """Forms may hold brackets and spaces, so each is recognised by the morpheme that is due."""
    text, place = analysis.tree or "", 0
    open_nodes: list[list[Branch | Morpheme]] = [[]]
    for morpheme in analysis.morphemes:
        endings = (f"{morpheme.form} ", f"{morpheme.form}]")
        while text.startswith("[", place) and not text.startswith(endings, place):
            open_nodes.append([])
            place += 1
        open_nodes[-1].append(morpheme)
        place += len(morpheme.form)
        while len(open_nodes) > 1 and (closing := _CLOSING.match(text, place)):
            children = open_nodes.pop()
            open_nodes[-1].append(Branch(closing[1], children))
            place = closing.end()
        place += 1
    return open_nodes[0]
