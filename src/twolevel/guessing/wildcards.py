"""Adds to a lexicon the paths that guess one unknown stem.

They run through copies of the other lexicons, one for before the stem and one for after it, which
lack the open classes' stems. So a guess is never part of a compound, whose known members would
make it look cheap, and the known words' paths stay as they were.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from math import log

from twolevel.compiler.lexc.barriers import is_link
from twolevel.compiler.lexc.syntax import END_OF_WORD, Entry, Lexc, Lexicon
from twolevel.files.sections import Block, json_block
from twolevel.fst.transducer import Transducer
from twolevel.guessing.loops import with_loops
from twolevel.guessing.shapes import LetterCosts, Letters, ending_costs
from twolevel.guessing.stems import ROOT_END, ROOT_START, Pattern, open_classes, split_entry

_GUESS_WEIGHT = 100.0
_UNSEEN_ENDING = 8.0
_SMALL_GRAMMAR = 200


class Guesser:
    """Guesses stems for the named lexicons, or for all that have many. Use one for one grammar."""

    def __init__(self, named: Collection[str] = ()) -> None:
        self._named = named
        self._added: dict[str, list[Entry]] = defaultdict(list)
        self._patterns: dict[Pattern, int] = {}
        self._loops: dict[str, LetterCosts] = {}

    def finish(self, transducer: Transducer) -> Transducer:
        """What the extended lexicon compiled to, with its free letters."""
        return with_loops(transducer, self._loops, self._letters.vowels)

    def blocks(self) -> dict[str, Block]:
        """The patterns of entry that the marks number."""
        return {"patterns": json_block(list(self._patterns))}

    def extend(self, lexc: Lexc) -> Lexc:
        self._classes = open_classes(lexc, self._named)
        self._total = sum(map(len, self._classes.values()))
        self._letters = Letters(root for stems in self._classes.values() for root, _ in stems)
        reachable = lexc.reachable()
        for lexicon in reachable:
            self._copy(lexicon)
        for name, stems in self._classes.items():
            groups = defaultdict(list)
            for root, pattern in stems:
                groups[pattern.lead, root[0].isupper()].append((root, pattern))
            for number, ((lead, _), members) in enumerate(groups.items()):
                if len(members) * 100 >= len(stems):
                    self._add_roots(name, f"{name} root {number}", lead, members)
        heaviest = max(abs(entry.weight) for lexicon in reachable for entry in lexicon.entries)
        # A space keeps these names apart from any that a file can have.
        self._add("Root", "", "", "known ")
        self._add("Root", "", "", f"{lexc.root.name} before", _GUESS_WEIGHT + 10 * heaviest)

        def renamed(entry: Entry) -> Entry:
            is_root = entry.continuation == lexc.root.name
            return entry._replace(continuation="known ") if is_root else entry

        lexicons = {each.name: [*map(renamed, each.entries)] for each in reachable}
        lexicons["known "] = lexicons.pop(lexc.root.name)
        lexicons |= self._added
        marks = [*self._loops, ROOT_START, *map(ROOT_END.format, self._patterns.values())]
        return replace(
            lexc,
            multichar_symbols=lexc.multichar_symbols | dict.fromkeys(marks, 0),
            lexicons={name: Lexicon(0, name, entries) for name, entries in lexicons.items()},
        )

    def _copy(self, lexicon: Lexicon) -> None:
        is_open = lexicon.name in self._classes
        kept = [
            entry
            for entry in lexicon.entries
            if not (is_open and (split_entry(lexicon.name, entry) or _is_word(entry)))
        ]
        # Without a cost for each choice, a long chain of rare affixes would beat a longer root.
        choice = round(4 * log(max(1, len(kept)))) / 4
        for entry in kept:
            entry = entry._replace(weight=entry.weight + choice * (not is_link(entry)))
            after = entry._replace(continuation=_after(entry.continuation))
            self._added[f"{lexicon.name} after"].append(after)
            if entry.continuation != END_OF_WORD:
                before = entry._replace(continuation=f"{entry.continuation} before")
                self._added[f"{lexicon.name} before"].append(before)

    def _add_roots(
        self, lexicon: str, name: str, lead: str, stems: list[tuple[str, Pattern]]
    ) -> None:
        placeholder = f"@letters.{len(self._loops)}@"
        self._loops[placeholder] = self._letters.costs_after([root for root, _ in stems])
        self._add(f"{lexicon} before", lead + ROOT_START, lead, name)
        self._add(name, placeholder, placeholder, f"{name} end")
        endings = ending_costs(stems, self._letters.vowels, self._total)
        if self._total < _SMALL_GRAMMAR:
            # So few stems show few endings, and a small grammar's rules can take any.
            rimes = self._letters.rimes()
            unseen = {(rime, pattern) for _, pattern in stems for rime in rimes}
            endings = {key: _UNSEEN_ENDING + 2 * len(key[0]) for key in sorted(unseen)} | endings
        for (ending, pattern), cost in endings.items():
            number = self._patterns.setdefault(pattern, len(self._patterns))
            self._add(
                f"{name} end", ending + ROOT_END.format(number), ending, f"pattern {number}", cost
            )
            if f"pattern {number}" not in self._added:
                self._add(
                    f"pattern {number}", pattern.upper, pattern.lower, _after(pattern.continuation)
                )

    def _add(
        self, lexicon: str, upper: str, lower: str, continuation: str, weight: float = 0
    ) -> None:
        # Coarse weights let more states be merged.
        entry = Entry(0, upper, lower, None, continuation, 0, round(weight * 4) / 4)
        self._added[lexicon].append(entry)


def _after(continuation: str) -> str:
    return continuation if continuation == END_OF_WORD else f"{continuation} after"


def _is_word(entry: Entry) -> bool:
    """A stem whose sides differ from the first letter on."""
    return entry.upper[:1].isalnum() and entry.upper[0] != "0"
