"""The analyses of a word, as a lattice or as trees."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from twolevel.analysis.trees import Branch, tree_of
from twolevel.drawing.graph import BLUE, GREEN, RED, YELLOW, Graph
from twolevel.results import Analysis, Morpheme

MAX_ANALYSES = 100

_PIECE = re.compile(r"<[^<>]+>|\[[^\[\]]+\]|.[^+<\[#]*", re.DOTALL)
_TAG = re.compile(r"<.+>|\[.+\]|\+.+")
_MAX_PIECES = 200

# A label and its colour.
_Box = tuple[str, str]


def draw_lattice(word: str, analyses: Sequence[Analysis]) -> Graph:
    """Its paths are exactly the analyses, and the first is bold."""
    graph = Graph(word)
    paths = [tuple(_boxes(analysis)) for analysis in analyses]
    if len(analyses) > 1:
        graph.legend = [_summary(analysis) for analysis in analyses]
    if any(len(path) > _MAX_PIECES for path in paths):
        graph.notices.append(f"Only the first {_MAX_PIECES} parts of an analysis are shown.")
        paths = [path[:_MAX_PIECES] for path in paths]
    endings = defaultdict(set)
    for path in paths:
        for end in range(1, len(path) + 1):
            endings[path[:end]].add(path[end:])
    # Two boxes are one if they look the same and go on in the same ways.
    numbers: dict[object, int] = {}
    edges: dict[tuple[int | str, int | str], bool] = {}
    graph.node("start", "", shape="point", width="0.12", fillcolor="black")
    graph.node("end", "", shape="point", width="0.12", fillcolor="black", peripheries="2")
    for rank, path in enumerate(paths):
        last: int | str = "start"
        for end, (label, colour) in enumerate(path, 1):
            key = label, colour, frozenset(endings[path[:end]])
            if key not in numbers:
                numbers[key] = len(numbers)
                graph.node(numbers[key], label, fillcolor=colour, penwidth="1" if rank else "2")
            edges.setdefault((last, numbers[key]), rank == 0)
            last = numbers[key]
        edges.setdefault((last, "end"), rank == 0)
    for (source, target), is_best in edges.items():
        style = {"penwidth": "2", "color": "black", "weight": "10"} if is_best else {}
        graph.edge(source, target, **style)
    return graph


def draw_trees(word: str, analyses: Sequence[Analysis]) -> Graph:
    graph = Graph(word, "TB")
    numbers = count()

    def join(label: str, children: list[int]) -> int:
        number = next(numbers)
        graph.node(number, label, shape="plaintext", style="", height="0.25")
        for child in children:
            graph.edge(number, child, arrowhead="none")
        return number

    def add(node: Branch | Morpheme) -> int:
        if isinstance(node, Branch):
            return join(node.category or "word", [add(child) for child in node.children])
        label, colour = _box(node)
        number = next(numbers)
        graph.node(number, label, fillcolor=colour)
        return number

    for analysis in analyses:
        join(_summary(analysis), [add(node) for node in tree_of(analysis)])
    return graph


def draw_analysis(analysis: Analysis) -> Graph:
    return (draw_trees if analysis.tree else draw_lattice)("", [analysis])


def _summary(analysis: Analysis) -> str:
    if analysis.probability is not None:
        return f"{analysis.analysis}  ({analysis.probability:.1%})"
    return analysis.analysis + (f"  ({analysis.weight:.2f})" if analysis.weight else "")


def _boxes(analysis: Analysis) -> list[_Box]:
    if not analysis.morphemes:
        pieces = _PIECE.findall(analysis.analysis)
        return [(piece, GREEN if _TAG.fullmatch(piece) else BLUE) for piece in pieces]
    category = analysis.category and re.escape(analysis.category)
    tags = category and re.search(rf".*(\+{category}(\+.*|$))", analysis.analysis)
    return [*map(_box, analysis.morphemes), *([(tags[1], GREEN)] if tags else [])]


def _box(morpheme: Morpheme) -> _Box:
    spelling = morpheme.form
    if morpheme.surface and morpheme.surface.lower() != spelling.lower():
        spelling += f" → {morpheme.surface}"
    kind = " ".join(filter(None, [morpheme.category, morpheme.kind]))
    if not morpheme.known:
        return f"{spelling}\n{kind}, guessed", RED
    return f"{spelling}\n{kind}", BLUE if morpheme.kind == "root" else YELLOW
