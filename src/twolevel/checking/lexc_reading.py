"""Reads lexc past its mistakes."""

import re
from collections.abc import Sequence

from twolevel.checking.findings import Finding, from_error
from twolevel.compiler.lexc.parsing import LexcParser
from twolevel.compiler.lexc.syntax import END_OF_WORD, Entry, JoinedSource, Lexc
from twolevel.errors import GrammarError
from twolevel.files.source import Source
from twolevel.progress import Progress, no_progress

MAX_MISTAKES = 1000

_CODE = re.compile(r'(?:%.|"[^"\n]*"|[^!\n])*+')
_DEFINITION_END = re.compile(r"%.|![^\n]*|(;|\n(?=[ \t]*LEXICON[ \t]))")


def read_lexc(sources: Sequence[Source], progress: Progress) -> tuple[Lexc | None, list[Finding]]:
    """What can be read, if anything, and the mistakes."""
    parser = _RecoveringParser(JoinedSource(sources), progress)
    try:
        lexc = parser.parse()
    except GrammarError as error:
        return None, [*parser.findings, from_error(error)]
    return lexc, parser.findings


class _RecoveringParser(LexcParser):
    def __init__(self, source: Source, progress: Progress) -> None:
        super().__init__(source, progress)
        self.findings: list[Finding] = []
        self._names = {END_OF_WORD, *re.findall(r"LEXICON[ \t]+([^ \t\n!]+)", source.text)}

    def _complain(self, error: GrammarError) -> None:
        finding = from_error(error)
        if "is already defined" in error.message:
            fix = "join the two, or rename one"
            finding = Finding("duplicate-lexicon", error.location, error.message, fix)
        self._add(finding)

    def _add(self, finding: Finding) -> None:
        if len(self.findings) >= MAX_MISTAKES:
            message = f"gave up after {MAX_MISTAKES:,} mistakes; is this a lexc file?"
            raise GrammarError(message, finding.location)
        self.findings.append(finding)

    def _recover(self, error: GrammarError, start: int, entries: list[Entry] | None) -> int:
        if entries is None:
            self._complain(error)
            ends = (end.end() for end in _DEFINITION_END.finditer(self._text, start) if end[1])
            return next(ends, len(self._text))
        code = _CODE.match(self._text, start)
        assert code
        line = code[0].rstrip(" \t")
        entry = self._completed(line, start)
        place = self._source.locate(start + len(line))
        if entry and entry.continuation in self._names:
            entries.append(entry)
            self._add(Finding("missing-semicolon", place, "this entry has no ';'", "add ';'"))
        elif error.message.startswith("this entry is unfinished"):
            fix = "end it with a continuation class (or '#') and ';'"
            self._add(Finding("missing-semicolon", error.location, "this entry is unfinished", fix))
        else:
            self._complain(error)
            return self._past_mistake(error, start, max(code.end(), start + 1))
        return code.end()

    def _past_mistake(self, error: GrammarError, start: int, line_end: int) -> int:
        """The end of the line with the mistake, which may be a later one of a long entry."""
        for _ in range(error.line - self._source.locate(start).line):
            found = self._text.find("\n", self._text.find("\n", line_end) + 1 or len(self._text))
            line_end = len(self._text) if found < 0 else found
        return line_end

    def _completed(self, line: str, start: int) -> Entry | None:
        """The entry that a `;` would make of this line."""
        heading = "LEXICON Root\n"
        try:
            lexc = LexcParser(Source("", f"{heading}{line} ;"), no_progress).parse()
        except GrammarError:
            return None
        entry = lexc.root.entries[0]
        shift = start - len(heading)
        expression = entry.expression and self._expressions.parse(
            start + 1, start + line.rindex(">", 0, entry.continuation_offset - len(heading))
        )
        return entry._replace(
            offset=start,
            expression=expression,
            continuation_offset=entry.continuation_offset + shift,
        )
