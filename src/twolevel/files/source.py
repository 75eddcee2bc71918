"""A grammar file's text, and places in it."""

import bisect
import re
from functools import cached_property

from twolevel.errors import GrammarError, GrammarWarning, Location
from twolevel.files.reading import read_text
from twolevel.files.textfile import FilePath, TextFile


class Source:
    """Text with `\\n` line ends, and the name to show in messages."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @classmethod
    def read(cls, path: FilePath) -> "Source":
        return cls(TextFile.of(path).name, read_text(path))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def start_of(self, line: int) -> int:
        return self._line_starts[line - 1]

    def locate(self, offset: int) -> Location:
        line = bisect.bisect_right(self._line_starts, offset)
        start = self._line_starts[line - 1]
        end = self.text.find("\n", start)
        source_line = self.text[start:] if end < 0 else self.text[start:end]
        return Location(self.name, line, offset - start + 1, source_line)

    def error(self, offset: int, message: str) -> GrammarError:
        return GrammarError(message, self.locate(offset))

    def warning(self, offset: int, message: str) -> GrammarWarning:
        return GrammarWarning(message, self.locate(offset))
