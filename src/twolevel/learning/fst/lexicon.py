"""Writes the morphemes, their continuation classes and their weights as lexc."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from twolevel.learning.fst.alternations import Morph, Spelling
from twolevel.learning.fst.changes import NO_CHANGE, PLAIN, Seam
from twolevel.learning.fst.classes import Class, Classes
from twolevel.learning.fst.notation import PLAIN_SEAM, cost, escaped, named, unused, wrapped
from twolevel.learning.fst.phonotactics import Phonotactics
from twolevel.learning.fst.rules import trigger

_HEADING = """\
! A lexicon induced from a word list. Compile it with spelling.twolc.
!
! Every morpheme is listed under its kind; form:allomorph is a spelling that no rule gives. Its
! continuation class says how the word may go on: it ends, or a boundary follows, with a plain seam
! or a trigger for the rules on its lower side. A class repeats the morphemes that often follow
! it, with a lower weight. Weights are negative natural logarithms of shares in the list.
"""
_GUESS = "guess"
_LEXICONS = {
    "prefix": "Prefixes",
    "linker": "Linkers",
    "suffix": "Suffixes",
    _GUESS: "UnknownRoots",
    "root": "Roots",
}
# The part of a root's first use that is put down to roots that the list lacks.
_DISCOUNT = 0.75
_UNSEEN = 0.3
# How often a morpheme must follow a class to be repeated there: a count, and a share.
_LEAST_AFFIX, _LEAST_ROOT = (3, 0.003), (20, 0.01)
_LEAST_SEAM_SHARE = 0.0005
# A change that any root may follow can be anywhere in a word, which slows analysis.
_MANY_ROOTS, _ROOT_SHARE = 200, 0.5

_Join = tuple[Seam, int]
_Counts = defaultdict[Morph, float]


def write_lexicon(spelling: Spelling, boundaries: Sequence[str]) -> str:
    return _Lexicon(spelling, boundaries).text()


def _counts() -> _Counts:
    return defaultdict(float)


class _Lexicon:
    def __init__(self, spelling: Spelling, boundaries: Sequence[str]) -> None:
        self._spelling = spelling
        self._boundaries = boundaries
        self._classes = Classes(spelling.words)
        self._uses, self._first = _counts(), _counts()
        self._ends: defaultdict[Class, float] = defaultdict(float)
        self._joins: defaultdict[Class, defaultdict[_Join, _Counts]] = defaultdict(
            lambda: defaultdict(_counts)
        )
        self._after: defaultdict[_Join, _Counts] = defaultdict(_counts)
        self._count()
        self._kinds = {morph.kind for morph in self._uses} | {_GUESS}
        self._taken = {"Root", "Endings", *_LEXICONS.values()}
        self._names: dict[Class, str] = {}
        self._join_names: dict[_Join, str] = {}

    def _count(self) -> None:
        """A morpheme counts for its class, and for the wider ones that new morphemes fall into."""
        classes: dict[Morph, list[Class]] = {}
        for morphs, joins, weight in self._spelling.words:
            self._first[morphs[0]] += weight
            for index, morph in enumerate(morphs):
                self._uses[morph] += weight
                if morph not in classes:
                    wider = self._classes.by_ending(morph.kind, morph.lexical), Class(morph.kind)
                    classes[morph] = [*dict.fromkeys((self._classes.of(morph), *wider))]
                if index == len(joins):
                    for each in classes[morph]:
                        self._ends[each] += weight
                    continue
                join, following = joins[index], morphs[index + 1]
                self._after[join][following] += weight
                for each in classes[morph]:
                    self._joins[each][join][following] += weight

    def text(self) -> str:
        spelling = self._spelling
        roots = sorted({morph.form for morph in self._uses if morph.kind == "root"})
        shapes = Phonotactics(roots, spelling.letters or {"a"}, spelling.vowels)
        first = _block("Root", self._followers(self._first, sum(self._first.values()), True))
        morphemes = [
            _block(name, self._morphemes(kind))
            for kind, name in _LEXICONS.items()
            if kind in self._kinds
        ]
        endings = [
            _entry(escaped(ending), self._name(self._classes.by_ending("root", ending)), weight)
            for ending, weight in shapes.endings.items()
        ]
        triggers = wrapped(map(trigger, spelling.alternations.values()))
        return "\n".join(
            [
                _HEADING,
                *([f"Multichar_Symbols\n{triggers}\n"] if triggers else []),
                "Definitions\n! An unknown root, up to its ending. A letter weighs by its place.",
                shapes.definitions() + "\n",
                first,
                *self._continuations(),
                "! The last letters of an unknown root, which choose its class.",
                _block("Endings", endings),
                *morphemes,
            ]
        )

    def _morphemes(self, kind: str) -> list[str]:
        if kind == _GUESS:
            return [_entry("**", "Endings", 0)]
        discount = _DISCOUNT * (kind == "root")
        uses = {
            morph: count - discount for morph, count in self._uses.items() if morph.kind == kind
        }
        total = sum(uses.values())
        return [self._morpheme(morph, cost(uses[morph], total)) for morph in sorted(uses)]

    def _morpheme(self, morph: Morph, weight: float, boundary: str = "") -> str:
        upper = escaped(boundary + morph.form)
        lower = escaped(PLAIN_SEAM * bool(boundary) + morph.lexical)
        return _entry(_paired(upper, lower), self._name(self._classes.of(morph)), weight)

    def _continuations(self) -> Iterator[str]:
        """Writing a class names no class that the lists of morphemes have not named already."""
        for each, name in sorted(self._names.items()):
            yield _block(name, self._continuation(each))
        for join, name in self._join_names.items():
            counts = self._after[join]
            yield _block(name, self._followers(counts, sum(counts.values()), False))

    def _continuation(self, group: Class) -> Iterator[str]:
        joins, wider = self._joins[group], self._joins[Class(group.kind)]
        totals = {join: sum(counts.values()) for join, counts in joins.items()}
        total = sum(totals.values()) + self._ends[group] + _UNSEEN
        if group.kind in ("root", "suffix") or self._ends[group]:
            yield _entry("", "#", cost(self._ends[group] + _UNSEEN, total))
        for join in sorted({(PLAIN, 0), *wider}):
            seam, boundary = join
            mark, count = self._boundaries[boundary], totals.get(join, 0)
            if seam == PLAIN:
                yield from self._followers(joins.get(join, {}), total, True, mark)
            elif _may_end(group, seam) and count + _UNSEEN >= _LEAST_SEAM_SHARE * total:
                form = f"{escaped(mark)}:{trigger(self._spelling.alternations[seam])}"
                yield _entry(form, self._join_name(join), cost(count + _UNSEEN, total))

    def _followers(
        self, counts: dict[Morph, float], total: float, is_open: bool, boundary: str = ""
    ) -> Iterator[str]:
        """The commonest morphemes, then links to the kinds: to unseen ones too, if it `is_open`."""
        rest: defaultdict[str, float] = defaultdict(float)
        roots = [count for morph, count in counts.items() if morph.kind == "root"]
        takes_roots = is_open or len(roots) >= _MANY_ROOTS or sum(roots) >= _ROOT_SHARE * total
        for morph, count in sorted(counts.items()):
            if morph.kind == "root" and not takes_roots:
                yield self._morpheme(morph, cost(count, total), boundary)
                continue
            least, share = _LEAST_ROOT if morph.kind == "root" else _LEAST_AFFIX
            if count >= max(least, share * total):
                yield self._morpheme(morph, cost(count, total), boundary)
                count = _UNSEEN
            elif morph.kind == "root":
                unknown = count * _DISCOUNT / self._uses[morph]
                rest[_GUESS] += unknown
                count -= unknown
            rest[morph.kind] += count
        unseen = {"prefix", "root", _GUESS} if not boundary else self._kinds
        form = _paired(escaped(boundary), escaped(PLAIN_SEAM)) if boundary else ""
        for kind, name in _LEXICONS.items():
            if kind in self._kinds and (kind in rest or (is_open and kind in unseen)):
                yield _entry(form, name, cost(rest[kind] + _UNSEEN, total))

    def _name(self, group: Class) -> str:
        if group not in self._names:
            name = f"After{group.kind.title()}"
            name += f"In{named(group.ending)}" * bool(group.ending)
            name += f"With{group.habit.name()}" * (group.habit != NO_CHANGE)
            self._names[group] = unused(name, self._taken)
        return self._names[group]

    def _join_name(self, join: _Join) -> str:
        if join not in self._join_names:
            seam, boundary = join
            name = f"After{self._spelling.alternations[seam].name}"
            name += f"At{named(self._boundaries[boundary])}" * bool(boundary)
            self._join_names[join] = unused(name, self._taken)
        return self._join_names[join]


def _may_end(group: Class, seam: Seam) -> bool:
    lost = "" if seam.end.kept else seam.end.lost
    return lost.endswith(group.ending) or group.ending.endswith(lost)


def _paired(upper: str, lower: str) -> str:
    return upper if upper == lower else f"{upper}:{lower}"


def _entry(form: str, continuation: str, weight: float) -> str:
    note = f' "weight: {weight:g}"' if weight else ""
    return f"{form:<19} {continuation}{note} ;"


def _block(name: str, entries: Iterable[str]) -> str:
    return "\n".join([f"LEXICON {name}", *entries, ""])
