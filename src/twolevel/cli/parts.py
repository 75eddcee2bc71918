"""An analysis as the lemmas and tags of its parts, which the Apertium and CG streams need."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from twolevel.analysis.folding import fold
from twolevel.results import Analysis, Morpheme

_ANGLE_TAG = r"<[^<>\s]+>"
_PLUS_TAG = r"\+[^+#<\s]+"


class Kind(Enum):
    TEXT = auto()
    TAG = auto()
    BOUNDARY = auto()


class Part(NamedTuple):
    lemma: str
    tags: list[str]


class PartReader:
    """Tells tags from text by the symbols that a grammar declares, and else by their shape."""

    def __init__(self, symbols: Sequence[str]) -> None:
        self._plus_tags = {s for s in symbols if len(s) > 1 and s.startswith("+")}
        self._angle_tags = {s for s in symbols if re.fullmatch(_ANGLE_TAG, s)}
        self.prefers_angles = len(self._angle_tags) > len(self._plus_tags)
        prefixes = [s for s in symbols if len(s) > 1 and s.endswith("+") and s[0].isalnum()]
        self._prefix_tags = set(prefixes)
        choices = [*map(re.escape, sorted(prefixes, key=len, reverse=True)), _PLUS_TAG, "#"]
        self._plus_marks = re.compile("|".join(choices))
        self._angle_marks = re.compile(rf"{_ANGLE_TAG}|(?<=>)(?:\+|#(?=[^\s<][^<]*<))")

    def parts(self, word: str, analysis: Analysis) -> list[Part]:
        """From left to right. There is always at least one."""
        if analysis.morphemes:
            return self._parts_of_morphemes(analysis)
        text = analysis.analysis
        return _grouped(self.angle_pieces(word, text) or list(self._plus_pieces(word, text)))

    def angle_pieces(self, word: str, text: str) -> list[tuple[Kind, str]]:
        """The pieces of an analysis like `fox<n><pl>`, and none if it has no such tag."""
        if self._plus_tags and not self._angle_tags:
            return []
        pieces: list[tuple[Kind, str]] = []
        position = 0
        copied = _copied(word, text) if "<" in word else 0
        for mark in self._angle_marks.finditer(text):
            if mark.end() <= copied or (mark[0][0] != "<" and not pieces):
                continue
            pieces.append((Kind.TEXT, text[position : mark.start()]))
            pieces.append(
                (Kind.TAG, mark[0][1:-1]) if mark[0][0] == "<" else (Kind.BOUNDARY, mark[0])
            )
            position = mark.end()
        return [*pieces, (Kind.TEXT, text[position:])] if pieces else []

    def _plus_pieces(self, word: str, text: str) -> Iterator[tuple[Kind, str]]:
        position = 0
        copied = _copied(word, text)
        for mark in self._plus_marks.finditer(text):
            start, found = mark.start(), mark[0]
            if mark.end() <= copied:
                continue
            if found == "#":
                piece = Kind.BOUNDARY, found
            elif found in self._prefix_tags:
                piece = Kind.TAG, found[:-1]
            elif found := self._tag_at(found, 0 < position == start, mark.end() == len(text)):
                piece = Kind.TAG, found[1:]
            else:
                continue
            yield Kind.TEXT, text[position:start]
            yield piece
            position = start + len(found)
        yield Kind.TEXT, text[position:]

    def _tag_at(self, text: str, after_tag: bool, is_last: bool) -> str:
        """The tag that `text` begins with. Undeclared tags are common, but +happy is none."""
        if text in self._plus_tags or not self._plus_tags:
            return text
        if not is_last:  # The next lemma may follow a tag with no boundary between.
            for end in range(len(text) - 1, 1, -1):
                if text[:end] in self._plus_tags and text[end].islower():
                    return text[:end]
        return text if after_tag or text[1].isupper() else ""

    def _parts_of_morphemes(self, analysis: Analysis) -> list[Part]:
        """One part for each root, with its affixes spelt as in the word."""
        stem, tags = analysis.analysis, list[str]()
        while (start := stem.rfind("+")) > 0 and stem[start:] in self._plus_tags:
            stem, tags = stem[:start], [stem[start + 1 :], *tags]
        *modifiers, head = _compound_members(analysis.morphemes)
        parts = []
        for member in modifiers:
            own = [morpheme for morpheme in member if morpheme.kind != "linker"]
            spelling = own[0].form if len(own) == 1 else _spelling(own).strip("- ")
            parts.append(Part(spelling, [m.category for m in own if m.category][-1:]))
        before = sum(len(_spelling(member)) for member in modifiers)
        return [*parts, Part((analysis.lemma or stem)[before:].lstrip("- ") or head[0].form, tags)]


def _compound_members(morphemes: Sequence[Morpheme]) -> list[list[Morpheme]]:
    members: list[list[Morpheme]] = [[]]
    for morpheme in morphemes:
        if morpheme.kind in ("root", "prefix") and any(m.kind == "root" for m in members[-1]):
            members.append([])
        members[-1].append(morpheme)
    return members


def _spelling(morphemes: Sequence[Morpheme]) -> str:
    return fold("".join(morpheme.surface for morpheme in morphemes))


def _copied(word: str, analysis: str) -> int:
    """How far the analysis repeats the word. Nothing in that stretch is a tag: C#, 1+2, <b>."""
    for index, (written, analysed) in enumerate(zip(word, analysis, strict=False)):
        if written.lower() != analysed.lower():
            return index
    return min(len(word), len(analysis))


def _grouped(pieces: list[tuple[Kind, str]]) -> list[Part]:
    """Tags before a lemma are its tags. Text after the last tag belongs to the last lemma."""
    parts = []
    lemma, tags = "", list[str]()
    closed = False
    last_tag = max((i for i, (kind, _) in enumerate(pieces) if kind is Kind.TAG), default=-1)
    for index, (kind, text) in enumerate(pieces):
        if kind is Kind.TAG:
            tags.append(text)
            closed = bool(lemma)
        elif kind is Kind.BOUNDARY:
            if lemma:
                parts.append(Part(lemma, tags))
                lemma, tags, closed = "", [], False
        elif text and closed and index < last_tag and not text.startswith("#"):
            parts.append(Part(lemma, tags))
            lemma, tags, closed = text, [], False
        elif closed and text.startswith("#") and "+" in text and index < last_tag:
            tail, _, following = text.partition("+")  # take<v># out+it<prn>
            parts.append(Part(lemma + tail, tags))
            lemma, tags, closed = following, [], False
        else:
            lemma += text
    if lemma or not parts:
        return [*parts, Part(lemma, tags)]
    parts[-1].tags.extend(tags)
    return parts
