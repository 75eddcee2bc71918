"""A graph in Graphviz's DOT language, and its SVG."""

import html
import shutil
import subprocess
import unicodedata
from collections.abc import Callable, Sequence

from twolevel.errors import InputError, MissingDependencyError, TwolevelError

BLUE, YELLOW, GREEN, RED, GREY = "#dbe9f6", "#fdf0c8", "#dff0d8", "#f8d7d4", "#777777"

_LINE_LETTERS = 100
_LAYOUT_SECONDS = 60
_ESCAPES = {"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n"}


class Graph:
    """`notices` says what was left out. The picture says so too."""

    def __init__(self, title: str = "", direction: str = "LR") -> None:
        self.notices: list[str] = []
        self.legend: list[str] = []
        self._title = title
        self._direction = direction
        self._lines: list[str] = []

    def node(self, name: int | str, label: str, **style: str) -> None:
        self._lines.append(f"n{name} [{_attributes(label, style)}]")

    def edge(self, source: int | str, target: int | str, label: str = "", **style: str) -> None:
        self._lines.append(f"n{source} -> n{target} [{_attributes(label, style)}]")

    def state(self, number: int, is_final: bool) -> None:
        """A state of an automaton, which starts in 0."""
        self.node(number, str(number), shape="doublecircle" if is_final else "circle", margin="0")
        if number == 0:
            self.node("start", "", shape="none", style="", width="0")
            self.edge("start", 0)

    def table(self, rows: Sequence[Sequence[tuple[str, str]]]) -> None:
        """Each cell is a text and its colour."""
        cells = "".join(f"<tr>{''.join(_cell(*cell) for cell in row)}</tr>" for row in rows)
        table = f'<table border="0" cellborder="1" cellspacing="0" color="{GREY}">{cells}</table>'
        self._lines.append(f'table [shape=plaintext, style="", label=<{table}>]')

    def dot(self) -> str:
        caption = [line for line in (self._title, *self.legend, *self.notices) if line]
        label = "".join(f"{_escaped(line)}\\l" for line in caption)
        lines = [
            f'graph [rankdir={self._direction}, label="{label}", labelloc=t, labeljust=l, '
            'fontname="Helvetica", fontsize=12, pad=0.2, nodesep=0.25, ranksep=0.35'
            + (", ordering=out]" if self._direction == "TB" else "]"),
            'node [fontname="Helvetica", fontsize=12, shape=box, style="rounded,filled", '
            f'fillcolor="{BLUE}", height=0.35, width=0.35]',
            f'edge [fontname="Helvetica", fontsize=11, color="{GREY}", arrowsize=0.7]',
            *self._lines,
        ]
        return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"

    def svg(self) -> str:
        program = shutil.which("dot")
        if program is None:
            raise MissingDependencyError(
                "drawing SVG needs Graphviz's dot, which is not on the PATH: install Graphviz "
                "(https://graphviz.org/download/), or ask for --format dot"
            )
        try:
            done = subprocess.run(
                [program, "-Tsvg"],
                input=self.dot().encode(),
                capture_output=True,
                timeout=_LAYOUT_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise InputError(
                f"dot did not lay out the graph in {_LAYOUT_SECONDS} seconds: draw less of it"
            ) from None
        except OSError as error:
            raise InputError(f"cannot run {program}: {error.strerror}") from error
        if done.returncode:
            raise InputError(f"dot failed: {done.stderr.decode(errors='replace').strip()}")
        return done.stdout.decode(errors="replace")


def notebook_svg(draw: Callable[[], Graph | None]) -> str | None:
    """None, which makes a notebook show text, if there is no picture or no Graphviz."""
    try:
        graph = draw()
        return graph.svg() if graph else None
    except TwolevelError:
        return None


def listed(items: Sequence[str], limit: int, per_line: int) -> str:
    """The first few items, and the number of the rest."""
    shown = [*items[:limit], f"… {len(items) - limit:,} more"] if len(items) > limit + 1 else items
    return "\n".join(" ".join(shown[at : at + per_line]) for at in range(0, len(shown), per_line))


def _attributes(label: str, style: dict[str, str]) -> str:
    return ", ".join(f'{key}="{_escaped(text)}"' for key, text in {"label": label, **style}.items())


def _cell(text: str, colour: str) -> str:
    lines = ("".join(map(_visible, line)).replace("\\", "\\\\") for line in text.split("\n"))
    return f'<td bgcolor="{colour}">{"<br/>".join(map(html.escape, lines))}</td>'


def _escaped(text: str) -> str:
    lines = (
        line if len(line) <= _LINE_LETTERS else f"{line[:_LINE_LETTERS]}…"
        for line in text.split("\n")
    )
    return "".join(_ESCAPES.get(letter) or _visible(letter) for letter in "\n".join(lines))


def _visible(letter: str) -> str:
    """XML has no place for control characters."""
    is_unprintable = unicodedata.category(letter) in ("Cc", "Cs") or letter in "\ufffe\uffff"
    return f"U+{ord(letter):04X}" if is_unprintable else letter
