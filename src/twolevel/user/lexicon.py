"""Reads a user's lexicon. See docs/user-lexicon.md."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twolevel.files.source import Source
from twolevel.files.tables import Cells, Kind, read_table
from twolevel.files.textfile import TextFile
from twolevel.speech.tokens import normalised
from twolevel.user.categories import Categories
from twolevel.user.transcriptions import TranscriptionReader, UnknownPhoneError

MAX_LETTERS = 200
# A spreadsheet may have put a comment in quotes.
_COMMENT = re.compile(r'^(?: *;;;|"#).*|(?:^|[^\S\n])#.*', re.MULTILINE)
_JOINED = re.compile(r".[,;]([^,;]+)")
_VARIANT_NUMBER = re.compile(r"(?<=.)\(\d+\)$")


class Entry(NamedTuple):
    """`category` and `sounds` are empty if they were not given."""

    word: str
    category: str
    sounds: bytes


class _BadLineError(Exception):
    """Its arguments are the text at fault, and the message."""


def read_entries(
    file: TextFile, categories: Categories, phones: TranscriptionReader | None
) -> Iterator[Entry]:
    """Without `phones`, as for a pack that cannot speak, that column is passed over."""

    def fits(cells: Cells) -> bool:
        try:
            entry = _entry(cells, categories, phones)
        except _BadLineError:
            return False
        return len(cells) > 1 and bool(entry.category or entry.sounds or len(cells) > 2)

    source = Source.read(file)
    lines = _COMMENT.sub("", source.text).split("\n")
    kind = Kind(("word", "class", "phones"), 1, fits, lone_cells=True)
    layout, rows = read_table(file, lines, kind)
    for number, cells in rows:
        line = lines[number - 1]
        if layout.dialect.delimiter != "\t" and layout.dialect.delimiter in line:
            cells = cells if len(cells) > 1 else [*cells, ""]
        try:
            yield _entry(cells, categories, phones)
        except _BadLineError as error:
            text, message = error.args
            raise source.error(
                source.start_of(number) + max(0, line.rfind(text)), message
            ) from None


def _entry(cells: Cells, categories: Categories, phones: TranscriptionReader | None) -> Entry:
    has_columns = len(cells) > 1
    word, *rest = cells if has_columns else cells[0].split(None, 1) or [""]
    if len(rest) > 2:
        raise _BadLineError(rest[2], "a line has at most three columns: word, class and phones")
    if len(rest) < 2:
        only = "".join(rest)
        rest = [only, ""] if categories.find(only) else ["", only]
    name, transcription = rest[0], " ".join(rest[1].split())
    word = normalised(_VARIANT_NUMBER.sub("", word))
    if not 0 < len(word) <= MAX_LETTERS:
        raise _BadLineError(cells[0], f"a line starts with a word of 1 to {MAX_LETTERS} characters")
    if "\0" in word:
        raise _BadLineError("\0", "the line has a NUL character")
    if not has_columns and (joined := _JOINED.search(word)) and categories.find(joined[1]):
        message = f"{joined[1]!r} may be a class or a part of the word: put tabs between columns"
        raise _BadLineError(joined[1], message)
    category = categories.find(name) if name else ""
    if category is None:
        raise _BadLineError(name, categories.complaint(name))
    if not (transcription and phones):
        return Entry(word, category, b"")
    try:
        first, *others = transcription.split(None, 1)
        could_be_class = others and not has_columns and categories.find(first)
        if could_be_class and not (len(first) == 1 and phones.starts_with_vowel(others[0])):
            message = f"{first!r} may be a class or a phone: put tabs between the columns"
            raise _BadLineError(transcription, message)
        return Entry(word, category, phones.read(transcription))
    except UnknownPhoneError as error:
        what = "a phone of this pack" if name or others else "a word class or a phone of this pack"
        raise _BadLineError(error.args[0], f"{error.args[0]!r} is not {what}") from None
