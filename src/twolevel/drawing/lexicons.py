"""The continuation classes of a lexc grammar."""

from collections import defaultdict
from difflib import get_close_matches

from twolevel.compiler.lexc.syntax import END_OF_WORD, Entry, Lexc, unescape
from twolevel.drawing.graph import GREEN, RED, YELLOW, Graph
from twolevel.errors import InputError

_READABLE_LEXICONS = 30
_READABLE_ARROWS = 60
_SPELT_ENTRIES = 2
_ENTRY_LETTERS = 24


def draw_lexicons(lexc: Lexc, start: str | None = None, depth: int | None = None) -> Graph:
    """From `start`, to `depth` steps: 0 is all, and None is as much as stays readable."""
    start = lexc.root.name if start is None else start
    if start not in lexc.lexicons:
        close = get_close_matches(start, lexc.lexicons)
        hint = f"; did you mean {' or '.join(close)}?" if close else ""
        raise InputError(f"there is no LEXICON {start}{hint}")
    arrows: dict[str, dict[str, list[Entry]]] = {}
    for name, lexicon in lexc.lexicons.items():
        arrows[name] = defaultdict(list)
        for entry in lexicon.entries:
            arrows[name][entry.continuation].append(entry)
    opened, shown = _within(arrows, start, depth)
    numbers = {name: number for number, name in enumerate(shown)}
    graph = Graph(f"Continuation classes from {unescape(start)}")
    for name, number in numbers.items():
        if name not in arrows:
            graph.node(number, f"{unescape(name)}\nundefined", fillcolor=RED)
            continue
        label = f"{unescape(name)}\n{_entries(len(lexc.lexicons[name].entries))}"
        style = {"fillcolor": YELLOW} if name == start else {}
        if ends := arrows[name].get(END_OF_WORD):
            label += f"\n{_label(ends)} → #"
            style = {"fillcolor": GREEN, "peripheries": "2"} | style
        targets = [target for target in arrows[name] if target != END_OF_WORD]
        if name in opened:
            for target in targets:
                if target in numbers:
                    graph.edge(number, numbers[target], _label(arrows[name][target]))
        if targets and (name not in opened or any(each not in numbers for each in targets)):
            style["style"] = "rounded,filled,dashed"
            graph.notices = ["Dashed lexicons lead further: see --from and --depth."]
        graph.node(number, label, **style)
    return graph


def _within(
    arrows: dict[str, dict[str, list[Entry]]], start: str, depth: int | None
) -> tuple[set[str], list[str]]:
    """The lexicons whose arrows are drawn, and all that are shown."""
    shown, steps = [start], {start: 0}
    opened = set()
    drawn = 0
    for name in shown:
        entries = arrows.get(name, {})
        targets = sorted(entries.keys() - {END_OF_WORD}, key=lambda to: (-len(entries[to]), to))
        new = [target for target in targets if target not in steps]
        if depth is None and name == start:
            new = new[:_READABLE_LEXICONS]
        elif depth is None:
            too_many = len(shown) + len(new) > _READABLE_LEXICONS
            if too_many or drawn + len(targets) > _READABLE_ARROWS:
                continue
        elif 0 < depth <= steps[name]:
            continue
        opened.add(name)
        drawn += len(targets)
        shown += new
        steps |= dict.fromkeys(new, steps[name] + 1)
    return opened, shown


def _label(entries: list[Entry]) -> str:
    if len(entries) > _SPELT_ENTRIES:
        return _entries(len(entries))
    return "\n".join(map(_spelt, entries))


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"


def _spelt(entry: Entry) -> str:
    if entry.expression is not None:
        return "< … >"
    sides = [entry.upper] if entry.lower is None else [entry.upper, entry.lower]
    text = ":".join(unescape(side) or "0" for side in sides)
    return text if len(text) <= _ENTRY_LETTERS else f"{text[:_ENTRY_LETTERS]}…"
