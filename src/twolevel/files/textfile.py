"""A path, together with how its text is to be read."""

import codecs
import os
from collections.abc import Callable
from dataclasses import dataclass
from warnings import warn

from twolevel.errors import InputError

FilePath = str | os.PathLike[str]

MAX_MEGABYTES = 256
_SHOWN_LETTERS = 60


@dataclass(frozen=True)
class TextFile:
    """It passes wherever a path does. A bare path is read as a `TextFile` with these defaults.

    `column` holds a table's words, by number or name. `header` says whether a table has one, where
    None is to find out. `notify` is told what was skipped or assumed.
    """

    path: FilePath
    encoding: str | None = None
    max_megabytes: int = MAX_MEGABYTES
    column: str | None = None
    header: bool | None = None
    notify: Callable[[str], None] = warn

    def __post_init__(self) -> None:
        if self.encoding is not None:
            check_encoding(self.encoding)

    @classmethod
    def of(cls, path: FilePath, encoding: str | None = None) -> "TextFile":
        return path if isinstance(path, cls) else cls(path, encoding)

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    @property
    def name(self) -> str:
        return readable(os.fspath(self.path))

    @property
    def suffix(self) -> str:
        """In lower case, and without `.gz`."""
        return os.path.splitext(self.name.lower().removesuffix(".gz"))[1]  # noqa: PTH122


def check_encoding(name: str) -> None:
    try:
        b"text".decode(name, "ignore")  # Refuses the codecs that do not give text.
        codecs.getincrementaldecoder(name)
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"unknown encoding {name!r}; use a name such as utf-8, windows-1252 or utf-16-le"
        ) from None


def readable(text: str) -> str:
    """An argument or a file name as UTF-8, even if the locale could not decode it."""
    try:
        return text.encode(errors="surrogateescape").decode(errors="replace")
    except UnicodeError:
        return text.encode(errors="replace").decode()


def shortened(text: str) -> str:
    """Enough of a text to know it by in a message."""
    return text if len(text) <= _SHOWN_LETTERS else f"{text[:_SHOWN_LETTERS]}…"
