"""Every error that the package raises on purpose."""

from dataclasses import dataclass

_EXCERPT_WIDTH = 120


@dataclass(frozen=True, slots=True)
class Location:
    """A place in a source file. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    source_line: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def excerpt(self) -> str:
        """The line, cut down if it is very long, with a caret under the column."""
        start = max(0, self.column - _EXCERPT_WIDTH * 2 // 3)
        shown = self.source_line[start : start + _EXCERPT_WIDTH]
        before = shown[: self.column - 1 - start]
        padding = "".join(letter if letter == "\t" else " " for letter in before)
        return f"  {shown}\n  {padding}^"


class TwolevelError(Exception):
    """The root of all errors; its text is fit to show to a user."""


class InputError(TwolevelError):
    """A file or an argument that cannot be used."""


class ModelError(TwolevelError):
    """A model that is missing, damaged, too new, or unable to do what was asked."""


class MissingDependencyError(TwolevelError):
    """The job needs an optional extra that is not installed."""


class GrammarError(TwolevelError):
    """A mistake in a lexicon or rule file."""

    def __init__(self, message: str, location: Location) -> None:
        super().__init__(message, location)
        self.message = message
        self.location = location
        self.file = location.file
        self.line = location.line
        self.column = location.column

    def __str__(self) -> str:
        return f"{self.location}: error: {self.message}\n{self.location.excerpt()}"


@dataclass(frozen=True, slots=True)
class GrammarWarning:
    """Something doubtful in a grammar that still compiles."""

    message: str
    location: Location

    def __str__(self) -> str:
        return f"{self.location}: warning: {self.message}\n{self.location.excerpt()}"
