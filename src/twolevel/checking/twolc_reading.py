"""Reads twolc past its mistakes, by mending or blanking each one and reading again."""

import re
from dataclasses import dataclass, field

from twolevel.checking.findings import Finding, from_error
from twolevel.compiler.twolc.expansion import Grammar, expand
from twolevel.compiler.twolc.parsing import parse
from twolevel.compiler.twolc.syntax import RuleFile
from twolevel.errors import GrammarError, Location
from twolevel.files.source import Source

MAX_MISTAKES = 30

_COMMENT = re.compile(r'%.|"[^"\n]*"|(![^\n]*)')
_BOUNDARY = re.compile(
    r'%.|(?P<rule>"[^"\n]*")|(?P<end>;)|(?<!\S)(?P<section>Sets|Definitions|Rules)(?!\S)'
)


@dataclass
class RuleReading:
    """`first` is the first version that parsed. `whole` says that `grammar` lacks nothing."""

    findings: list[Finding] = field(default_factory=list)
    first: RuleFile | None = None
    grammar: Grammar | None = None
    whole: bool = True


class _Mended(Source):
    """Altered text, whose places show the lines as they were written."""

    def __init__(self, original: Source, text: str) -> None:
        super().__init__(original.name, text)
        self._original = original

    def locate(self, offset: int) -> Location:
        return self._original.locate(min(offset, len(self._original.text)))


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: " " * len(match[0]) if match[1] else match[0], text)


def read_twolc(source: Source) -> RuleReading:
    reading = RuleReading()
    text = without_comments(source.text) + " "
    for _ in range(MAX_MISTAKES):
        file = None
        try:
            file = parse(_Mended(source, text))
            reading.first = reading.first or file
            reading.grammar = expand(file)
            break
        except GrammarError as error:
            offset = _offset(source, error)
            end = None if file else _missing_semicolon(source, text, offset)
            if end is not None:
                message = "a ';' is missing here"
                finding = Finding("missing-semicolon", source.locate(end), message, "add ';'")
                reading.findings.append(finding)
                text = f"{text[:end]};{text[end + 1 :]}"
                continue
            reading.findings.append(from_error(error))
            reading.whole = False
            shorter = _without_statement(text, offset)
            if shorter is None or shorter == text:
                break
            text = shorter
    return reading


def _offset(source: Source, error: GrammarError) -> int:
    lines = source.text.split("\n")[: error.line - 1]
    return sum(len(line) + 1 for line in lines) + error.column - 1


def _missing_semicolon(source: Source, text: str, offset: int) -> int | None:
    """The end of a line at which a `;` lets the parser get past the line of `offset`."""
    line_start = text.rfind("\n", 0, offset) + 1
    line_end = (text + "\n").find("\n", offset)
    ends = [len(text[:line_start].rstrip(" \t\n"))]
    if not text[line_end:].strip():
        ends.append(len(text.rstrip(" \t\n")))
    for end in ends:
        if not end or text[end - 1] == ";":
            continue
        try:
            parse(_Mended(source, f"{text[:end]};{text[end + 1 :]}"))
        except GrammarError as error:
            later = _offset(source, error)
            if later <= offset or (later <= line_end and text[line_end:].strip()):
                continue
        return end
    return None


def _without_statement(text: str, offset: int) -> str | None:
    """Blank the rule at `offset`, or empty its set or definition. The Alphabet cannot be spared."""
    start, end, section = 0, len(text), None
    for mark in _BOUNDARY.finditer(text):
        if mark.lastgroup is None or (mark.lastgroup == "end" and section == "Rules"):
            continue
        if mark.start() > offset or (mark.lastgroup == "end" and mark.start() == offset):
            end = mark.end() if mark.lastgroup == "end" else mark.start()
            break
        section = mark["section"] or section
        start = mark.start() if mark.lastgroup == "rule" else mark.end()
    if section is None:
        return None
    equals = text.find("=", start, offset)
    if section != "Rules" and equals >= 0:
        return text[: equals + 1] + ";".rjust(end - equals - 1) + text[end:]
    return text[:start] + " " * (end - start) + text[end:]
