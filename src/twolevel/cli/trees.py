"""An analysis's tree, drawn with lines."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twolevel.results import Analysis, Morpheme

_CLOSING = re.compile(r"\]([^ \]]*)")


class _Node(NamedTuple):
    label: str
    children: list["_Node"]


def drawn_tree(analysis: Analysis) -> list[str]:
    return [line for node in _nodes(analysis) for line in _lines(node, "", "")]


def _nodes(analysis: Analysis) -> list[_Node]:
    """Forms may hold brackets and spaces, so each is recognised by the morpheme that is due."""
    text, place = analysis.tree or "", 0
    open_nodes: list[list[_Node]] = [[]]
    for morpheme in analysis.morphemes:
        endings = (f"{morpheme.form} ", f"{morpheme.form}]")
        while text.startswith("[", place) and not text.startswith(endings, place):
            open_nodes.append([])
            place += 1
        open_nodes[-1].append(_Node(_label(morpheme), []))
        place += len(morpheme.form)
        while len(open_nodes) > 1 and (closing := _CLOSING.match(text, place)):
            children = open_nodes.pop()
            open_nodes[-1].append(_Node(closing[1], children))
            place = closing.end()
        place += 1
    return open_nodes[0]


def _label(morpheme: Morpheme) -> str:
    if morpheme.kind != "root":
        return f"{morpheme.form} ({morpheme.kind})"
    return morpheme.form if morpheme.known else f"{morpheme.form} (guess)"


def _lines(node: _Node, opening: str, margin: str) -> Iterator[str]:
    label, children = node
    while len(children) == 1:
        label, children = f"{label} ─ {children[0].label}", children[0].children
    yield opening + label
    margin += " " * (label.rfind(" ") + 1)  # The branches hang from the last class in the line.
    for child in children[:-1]:
        yield from _lines(child, f"{margin}├─ ", f"{margin}│  ")
    for child in children[-1:]:
        yield from _lines(child, f"{margin}└─ ", f"{margin}   ")
