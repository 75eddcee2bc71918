"""The `learned/memory` sections.

`alphabet` holds sorted code points. The trees know a letter by its place there plus FIRST_LETTER.
`alternations` is a JSON list: class n of the spelling classifier is its item n - 1, and class 0
copies a letter. Class n of the boundary classifier is a boundary of type n - 1; 0 is none.
`spelling/N/` and `boundaries/N/` hold the trees of the two classifiers, numbered from 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Block, Sections, prefixed

PREFIX = "learned/memory"
EDGE, UNKNOWN, FIRST_LETTER = range(3)
MOST_LETTERS = (1 << 16) - FIRST_LETTER
# What an alternation demands of the gap on either side of it.
FREE, CUT, JOIN = range(3)
_MOST_TREES = 8
_MOST_FEATURES = 64
_LONGEST_FORM = 1024


class Alternation(NamedTuple):
    """After `kept` letters that stay (0 or 1), the word has `surface` for a morpheme's `form`."""

    kept: int
    surface: str
    form: str
    before: int
    after: int


class Tree(NamedTuple):
    """Windows in a trie, whose levels test the letters at `offsets` from the focus.

    An offset beyond a word's EDGE is skipped. Node 0 is the root. The children of node n are
    `children[n]` up to `children[n + 1]`, in the order of their `letters`. Its votes start at
    `votes[ballots[n]]`. A vote is 512 * class + 256 * (it is the last) + cost in eighths of a nat.
    """

    offsets: NDArray[np.int8]
    letters: NDArray[np.uint16]
    children: NDArray[np.uint32]
    ballots: NDArray[np.uint32]
    votes: NDArray[np.uint32]


def tree_blocks(name: str, trees: Sequence[Tree]) -> dict[str, Block]:
    return {
        section: block
        for number, tree in enumerate(trees)
        for section, block in prefixed(f"{name}/{number}", tree._asdict()).items()
    }


def read_trees(sections: Sections, name: str, classes: int) -> list[Tree]:
    trees = [_read_tree(sections, f"{name}/0", classes)]
    while len(trees) < _MOST_TREES and f"{name}/{len(trees)}/offsets" in sections:
        trees.append(_read_tree(sections, f"{name}/{len(trees)}", classes))
    return trees


def _read_tree(sections: Sections, name: str, classes: int) -> Tree:
    tree = Tree(
        sections.array(f"{name}/offsets", np.int8),
        sections.array(f"{name}/letters", np.uint16),
        sections.array(f"{name}/children", np.uint32),
        sections.array(f"{name}/ballots", np.uint32),
        sections.array(f"{name}/votes", np.uint32),
    )
    nodes = len(tree.letters)
    if not (
        0 < len(tree.offsets) <= _MOST_FEATURES
        and 0 < nodes == len(tree.ballots) == len(tree.children) - 1
        and tree.children[-1] <= nodes
        and (tree.children[:-1] <= tree.children[1:]).all()
        and tree.ballots.max() < len(tree.votes)
        and tree.votes.max() >> 9 < classes
        and tree.votes[-1] & 256
    ):
        raise sections.damaged(f"its tree {name!r} is malformed")
    return tree


def read_alternations(sections: Sections) -> list[Alternation]:
    rows = sections.json("alternations")
    if not isinstance(rows, list) or not all(map(_is_alternation, rows)):
        raise sections.damaged("its alternations are malformed")
    return [Alternation(*row) for row in rows]


def _is_alternation(row: object) -> bool:
    match row:
        case [int(kept), str(surface), str(form), int(before), int(after)]:
            fits = kept in (0, 1) and kept + len(surface) > 0 and len(form) <= _LONGEST_FORM
            return fits and {before, after} <= {FREE, CUT, JOIN}
    return False
