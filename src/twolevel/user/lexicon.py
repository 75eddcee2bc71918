"""Reads a user's lexicon. See docs/user-lexicon.md."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twolevel.files.source import Source
from twolevel.speech.tokens import normalised
from twolevel.user.categories import Categories
from twolevel.user.transcriptions import TranscriptionReader, UnknownPhoneError

MAX_LETTERS = 200
_LINE = re.compile(r"^(?! *;;;).+", re.MULTILINE)
_COMMENT = re.compile(r"(?:^|\s)#.*")
_VARIANT_NUMBER = re.compile(r"(?<=.)\(\d+\)$")


class Entry(NamedTuple):
    """`category` and `sounds` are empty if they were not given."""

    word: str
    category: str
    sounds: bytes


class _BadLineError(Exception):
    """Its arguments are the text at fault, and the message."""


def read_entries(
    source: Source, categories: Categories, phones: TranscriptionReader | None
) -> Iterator[Entry]:
    """Without `phones`, as for a pack that cannot speak, that column is passed over."""
    for found in _LINE.finditer(source.text):
        line = _COMMENT.sub("", found[0]).rstrip()
        if line:
            try:
                yield _entry(line, categories, phones)
            except _BadLineError as error:
                text, message = error.args
                raise source.error(found.start() + max(0, line.rfind(text)), message) from None


def _entry(line: str, categories: Categories, phones: TranscriptionReader | None) -> Entry:
    has_tabs = "\t" in line
    word, *rest = map(str.strip, line.split("\t") if has_tabs else line.split(None, 1))
    if len(rest) > 2:
        raise _BadLineError(rest[2], "a line has at most three columns: word, class and phones")
    if len(rest) < 2:
        only = "".join(rest)
        rest = [only, ""] if categories.find(only) else ["", only]
    name, transcription = rest
    word = normalised(_VARIANT_NUMBER.sub("", word))
    if not 0 < len(word) <= MAX_LETTERS:
        raise _BadLineError(line, f"a line starts with a word of 1 to {MAX_LETTERS} characters")
    category = categories.find(name) if name else ""
    if category is None:
        raise _BadLineError(name, categories.complaint(name))
    if not (transcription and phones):
        return Entry(word, category, b"")
    try:
        first, *others = transcription.split(None, 1)
        could_be_class = others and not has_tabs and categories.find(first)
        if could_be_class and not (len(first) == 1 and phones.starts_with_vowel(others[0])):
            message = f"{first!r} may be a class or a phone: put tabs between the columns"
            raise _BadLineError(transcription, message)
        return Entry(word, category, phones.read(transcription))
    except UnknownPhoneError as error:
        what = "a phone of this pack" if name or others else "a word class or a phone of this pack"
        raise _BadLineError(error.args[0], f"{error.args[0]!r} is not {what}") from None
