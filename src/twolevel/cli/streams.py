"""The formats that other tools' pipelines read. See docs/streams.md."""

import re
from collections.abc import Sequence

from twolevel.cli.parts import Kind, Part, PartReader
from twolevel.results import Analysis
from twolevel.running_text import split_atoms

_APERTIUM_ESCAPES = str.maketrans({special: f"\\{special}" for special in "\\^$/@<>[]{}"})
# CG-3 takes some of these for line ends.
_CG_BLANKS = str.maketrans(dict.fromkeys("\0\t\v\f\r\x85\u2028\u2029", " "))


class ApertiumStream:
    def __init__(self, symbols: Sequence[str], weights: bool) -> None:
        self._reader = PartReader(symbols)
        self._weights = weights

    def word(self, word: str, analyses: list[Analysis]) -> str:
        if not word:
            return ""
        readings: dict[str, float] = {}
        for analysis in analyses:
            readings.setdefault(self._reading(word, analysis), analysis.weight)
        written = [
            f"{reading}<W:{weight:.6f}>" if self._weights else reading
            for reading, weight in readings.items()
        ]
        surface = _escaped(word)
        return f"^{surface}/{'/'.join(written or [f'*{surface}'])}$"

    def between(self, text: str) -> str:
        return _escaped(text)

    def _reading(self, word: str, analysis: Analysis) -> str:
        if not analysis.morphemes and (
            pieces := self._reader.angle_pieces(word, analysis.analysis)
        ):
            return "".join(
                f"<{_escaped(text)}>" if kind is Kind.TAG else _escaped(text)
                for kind, text in pieces
            )
        return "+".join(
            _escaped(lemma) + "".join(f"<{_escaped(tag)}>" for tag in tags)
            for lemma, tags in self._reader.parts(word, analysis)
        )


class CgStream:
    def __init__(self, symbols: Sequence[str], weights: bool) -> None:
        self._reader = PartReader(symbols)
        self._weights = weights

    def word(self, word: str, analyses: list[Analysis]) -> str:
        if not word.strip():
            return ""
        readings: dict[tuple[str, ...], float] = {}
        for analysis in analyses:
            parts = reversed(self._reader.parts(word, analysis))
            readings.setdefault(tuple(map(_cg_part, parts)), analysis.weight)
        lines = [f'"<{_quotable(word)}>"\n']
        for reading, weight in readings.items():
            end = f" <W:{weight:.6f}>\n" if self._weights else "\n"
            lines += ["\t" * depth + part + end for depth, part in enumerate(reading, 1)]
        if not readings:
            unknown = Part(f"*{word}", []) if self._reader.prefers_angles else Part(word, ["?"])
            lines.append(f"\t{_cg_part(unknown)}\n")
        return "".join(lines)

    def between(self, text: str) -> str:
        """Punctuation that the model lacks still gets cohorts, since rules find sentences by it."""
        if text.isspace():
            return ""
        return "".join(self.word(atom, []) for atom in split_atoms(text.translate(_CG_BLANKS)))


def _escaped(text: str) -> str:
    return text.translate(_APERTIUM_ESCAPES)


def _cg_part(part: Part) -> str:
    lemma = _quotable(part.lemma)
    if lemma.startswith("<") and lemma.endswith(">"):  # It would pass for a word form.
        lemma = f"\\{lemma}"
    return " ".join([f'"{lemma}"', *(re.sub(r"\s", "_", tag) for tag in part.tags)])


def _quotable(text: str) -> str:
    """CG-3 keeps the backslashes that it reads, so a quote gets one only where it needs it."""
    text = text.translate(_CG_BLANKS).replace("\\", "\\\\")
    return text.replace('"', '\\"') if any(map(str.isspace, text)) else text
