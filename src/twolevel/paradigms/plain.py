"""A plain grammar's paradigms: the paths that spell a lemma, and after it only tags."""

import unicodedata
from collections.abc import Iterator
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from twolevel.fst.symbols import GUESS_MARK, Flag, is_mark, parse_flag, parse_morpheme_mark
from twolevel.fst.transducer import IDENTITY, UNKNOWN, Transducer
from twolevel.paradigms.table import Paradigm
from twolevel.results import Form

_MAX_FORMS = 10_000
_MAX_STEPS = 400_000
_MAX_TAGS = 24
_MAX_ADDED_LETTERS = 100

# Each feature that is set, its value, and whether it is negated.
_Flags = tuple[tuple[str, tuple[str, bool]], ...]


class _Path(NamedTuple):
    """`root` is empty for a known stem, and else tells one way of guessing from another."""

    state: int = 0
    read: int = 0
    tags: tuple[str, ...] = ()
    form: str = ""
    flags: _Flags = ()
    root: str = ""


class PlainParadigms:
    def __init__(self, transducer: Transducer) -> None:
        self._transducer = transducer
        symbols = transducer.symbols
        self._known = frozenset(symbols)
        self._flags = [parse_flag(symbol) for symbol in symbols]
        self._texts = ["" if parse_flag(each) or is_mark(each) else each for each in symbols]
        self._texts[UNKNOWN] = self._texts[IDENTITY] = "?"
        marks = enumerate(map(parse_morpheme_mark, symbols))
        self._root_ends = {number for number, mark in marks if mark and mark.kind == "root"}
        self._is_tag = [_is_tag(text) for text in self._texts]

    def paradigm(self, lemma: str, n: int, guess: bool) -> Paradigm:
        known = self._table(lemma, n, "")
        if known.cells or known.is_cut or not guess:
            return known
        # The forms of rival guesses would make one table of several inflection classes.
        for _, path in self._walk(lemma, None):
            return self._table(lemma, n, path.root) if path else Paradigm({}, is_cut=True)
        return known

    def _table(self, lemma: str, n: int, root: str) -> Paradigm:
        cells: dict[tuple[str, ...], dict[str, float]] = {}
        is_cut = False
        count = 0
        for weight, path in self._walk(lemma, root):
            if path is None or count == _MAX_FORMS:
                is_cut = True
                break
            if path.root == root:
                forms = cells.setdefault(path.tags, {})
                count += path.form not in forms
                forms[path.form] = min(weight, forms.get(path.form, inf))
        table = {}
        for tags, forms in sorted(cells.items(), key=lambda cell: (len(cell[0]), cell[0])):
            ranked = sorted((round(weight, 6), len(form), form) for form, weight in forms.items())
            table[lemma + "".join(tags)] = [Form(f, weight) for weight, _, f in ranked[: n or None]]
        return Paradigm(table, bool(root and table), is_cut)

    def _walk(self, lemma: str, root: str | None) -> Iterator[tuple[float, _Path | None]]:
        """Whole paths, and last None if a cap was hit.

        Those of one `root` come with the fewest tags first; with None, all come cheapest first.
        """
        weights = {_Path(): 0.0}
        pending = [(0, 0.0, _Path())]
        is_cut = False
        steps = 0
        while pending and steps < _MAX_STEPS:
            _, weight, path = heappop(pending)
            if weight > weights[path]:
                continue
            final = float(self._transducer.final_weights[path.state])
            if path.read == len(lemma) and final < inf:
                yield weight + final, path
            for cost, after in self._steps(lemma, path):
                steps += 1
                if root is not None and not root.startswith(after.root):
                    continue
                if len(after.tags) > _MAX_TAGS or len(after.form) > len(lemma) + _MAX_ADDED_LETTERS:
                    is_cut = True
                elif weight + cost < weights.get(after, inf):
                    weights[after] = weight + cost
                    heappush(
                        pending, (0 if root is None else len(after.tags), weight + cost, after)
                    )
        if pending or is_cut:
            yield inf, None

    def _steps(self, lemma: str, path: _Path) -> Iterator[tuple[float, _Path]]:
        transducer = self._transducer
        first, end = transducer.first_arc[path.state : path.state + 2]
        letter = lemma[path.read : path.read + 1]
        for upper, lower, target, weight in transducer.arcs[first:end].tolist():
            _, read, tags, form, flags, root = path
            text = self._texts[upper]
            if upper in (UNKNOWN, IDENTITY):
                if letter in self._known:
                    continue
                read += 1
            elif text:
                if lemma.startswith(text, read):
                    read += len(text)
                elif not letter and self._is_tag[upper]:
                    tags += (text,)
                else:
                    continue
            elif flag := self._flags[upper]:
                if (changed := _applied(flag, flags)) is None:
                    continue
                flags = changed
            elif transducer.symbols[upper] == GUESS_MARK:
                if root:
                    continue
                root = f"{read}:"
            elif upper in self._root_ends and root.endswith(":"):
                root += f"{upper},{read}."
            form += letter if lower == IDENTITY else self._texts[lower]
            yield weight, _Path(target, read, tags, form, flags, root)


def _is_tag(text: str) -> bool:
    """A symbol of several characters that is not a digraph or an accented letter."""
    is_spelling = all(unicodedata.category(each)[0] in "LM" for each in text)
    return len(text) > 1 and not is_spelling


def _applied(flag: Flag, flags: _Flags) -> _Flags | None:
    """The flags after this one, or None if it fails."""
    values = dict(flags)
    value = flag.value or ""
    held = values.pop(flag.feature, None)
    if flag.operator in "RD":
        matches = held == (value, False) if value else held is not None
        return flags if matches == (flag.operator == "R") else None
    if flag.operator == "U" and held is not None and (held[0] == value) == held[1]:
        return None
    if flag.operator != "C":
        values[flag.feature] = value, flag.operator == "N"
    return tuple(sorted(values.items()))
