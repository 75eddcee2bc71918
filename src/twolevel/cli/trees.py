"""An analysis's tree, drawn with lines."""

from collections.abc import Iterator
from typing import NamedTuple

from twolevel.analysis.trees import Branch, tree_of
from twolevel.results import Analysis, Morpheme


class _Node(NamedTuple):
    label: str
    children: list["_Node"]


def drawn_tree(analysis: Analysis) -> list[str]:
    return [line for node in tree_of(analysis) for line in _lines(_labelled(node), "", "")]


def _labelled(node: Branch | Morpheme) -> _Node:
    if isinstance(node, Morpheme):
        return _Node(_label(node), [])
    children = [_labelled(child) for child in node.children]
    return _Node(node.category or "word", children)  # A learned model has no word classes.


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
