"""Learned patterns as hyphenation patterns, for TeX and for pyphen."""

import unicodedata
from collections.abc import Iterable

from twolevel.errors import InputError, ModelError
from twolevel.files.sections import Sections
from twolevel.learned.patterns.table import EDGE, ROWS, Pattern, Table
from twolevel.learned.settings import Settings

# Each string's level in the gap before each letter, and after the last.
_Levels = dict[str, list[int]]
_NAMED_LETTERS = 20


def write(sections: Sections, format: str, boundary: str | None) -> tuple[bytes, list[str]]:
    """The file and its notices. It breaks at boundaries of one mark, or else at all."""
    if ROWS not in sections:
        raise ModelError(
            f"{sections.origin} has no patterns to write as {format}: they are made by "
            "'twolevel learn', with --method patterns or combined"
        )
    settings = Settings.from_sections(sections)
    marks = settings.boundaries
    if boundary is not None and boundary not in marks:
        raise InputError(f"unknown boundary {boundary!r}; this model has: {' '.join(marks)}")
    patterns = Table.from_sections(sections, len(marks)).patterns()
    levels = _levels(patterns, None if boundary is None else marks.index(boundary))
    notices = []
    if settings.method != "patterns":
        notices.append("only the model's patterns are exported, and it may overrule their cuts")
    if boundary is None and len(marks) > 1:
        notices.append(f"{format} has one kind of break, so {' '.join(marks)} are not told apart")
    unwritable = _unwritable_in_tex if format == "tex" else _unwritable_in_pyphen
    lost = {string: letters for string in levels if (letters := unwritable(string))}
    if lost:
        notices.append(_loss_notice(lost, format))
    kept = {string: row for string, row in levels.items() if string not in lost}
    text = _as_tex(kept) if format == "tex" else _as_pyphen(kept)
    return text.encode(), notices


def _levels(patterns: Iterable[Pattern], only: int | None) -> _Levels:
    levels: _Levels = {}
    for letters, gap, level, boundary in patterns:
        if level % 2 and only is not None and boundary != only:
            # A cut of another type forbids: from above if it wins in its tier, else from below.
            level += 1 if boundary > only else -1
        if level:
            row = levels.setdefault(letters, [0] * (len(letters) + 1))
            row[gap] = max(row[gap], level)
    return levels


def _loss_notice(lost: dict[str, set[str]], format: str) -> str:
    letters = sorted(set().union(*lost.values()))
    named = ", ".join(map(repr, letters[:_NAMED_LETTERS]))
    more = " and others" if len(letters) > _NAMED_LETTERS else ""
    return (
        f"{format} cannot hold {len(lost):,} of the patterns, so words with these characters may "
        f"be cut differently: {named}{more}"
    )


def _is_control(letter: str) -> bool:
    return unicodedata.category(letter) in ("Cc", "Cs")


def _unwritable_in_pyphen(string: str) -> set[str]:
    """A digit is read as a level, and a line with both / and = as a change of spelling."""
    letters = {letter for letter in string if letter.isdecimal() or _is_control(letter)}
    return letters | ({"/", "="} if "/" in string and "=" in string else set())


def _as_pyphen(levels: _Levels) -> str:
    lines = ["UTF-8", "LEFTHYPHENMIN 1", "RIGHTHYPHENMIN 1"]
    # pyphen fails on a file with no pattern.
    for string, row in (levels or {EDGE: [0, 2]}).items():
        # A level of 0 keeps a line from being stripped, or read as a comment or an escape.
        line = _interleaved(string, row).replace("^^", "^0^").replace("^^", "^0^")
        before = "0" if line[0] in "%#" or line[0].isspace() else ""
        lines.append(before + line + ("0" if line[-1].isspace() else ""))
    return "".join(f"{line}\n" for line in lines)


def _unwritable_in_tex(string: str) -> set[str]:
    """To TeX a word ends at the first character that is not one of its letters."""
    inner = string.removeprefix(EDGE).removesuffix(EDGE)
    return {letter for letter in inner if not _is_tex_letter(letter)}


def _is_tex_letter(letter: str) -> bool:
    # Joiners and the apostrophe are part of many spellings.
    return unicodedata.category(letter)[0] in "LM" or letter in "'\u200c\u200d"


def _as_tex(levels: _Levels) -> str:
    letters = sorted({letter for string in levels for letter in string} - {EDGE})
    lines = [
        "% Morpheme boundaries, in UTF-8. Use with \\lefthyphenmin=1 \\righthyphenmin=1.",
        # \patterns refuses a character that has no lower-case code.
        *(f"\\lccode{code}={code}" for code in map(ord, letters) if not 97 <= code <= 122),
        "\\patterns{",
        *(_interleaved(string, row) for string, row in levels.items()),
        "}",
    ]
    return "".join(f"{line}\n" for line in lines)


def _interleaved(string: str, row: list[int]) -> str:
    digits = [str(level or "") for level in row]
    return "".join(map(str.__add__, digits, [*string, ""]))
