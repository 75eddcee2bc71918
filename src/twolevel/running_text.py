"""Running text as its words and the stretches between them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

# Apostrophes, hyphens and the middle dot.
_JOINERS = "'’-\u2010\u2011·"
_NUMBER_SEPARATORS = ".,"

# Matched against the kind of each character, since `re` has no class for combining marks.
_WORD = re.compile("[ld](?:[ldm]|[jf](?=[ld])|(?<=d)s(?=d))*")
_ATOM = re.compile("[ld](?:[ldm]|f(?=[ld]))*|_|.m*")


class Token(NamedTuple):
    """`text` is the stretch of the input that begins at the character offset `start`."""

    text: str
    start: int
    is_word: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def tokenise(text: str) -> Iterator[Token]:
    """The words of `text` and the stretches between them. Joined, they are `text`."""
    return tokens_at(text, word_spans(text))


def tokens_at(text: str, words: Iterable[tuple[int, int]]) -> Iterator[Token]:
    """The same, given where each word starts and ends."""
    position = 0
    for start, end in words:
        if position < start:
            yield Token(text[position:start], position, False)
        yield Token(text[start:end], start, True)
        position = end
    if position < len(text):
        yield Token(text[position:], position, False)


def split_words(text: str) -> list[str]:
    return [text[start:end] for start, end in word_spans(text)]


def word_spans(text: str) -> list[tuple[int, int]]:
    """Runs of letters, marks and digits. Don't, well-known and 3.14 are one word each."""
    return [word.span() for word in _WORD.finditer(_kinds(text))]


def split_atoms(text: str) -> list[str]:
    """What no token may divide: runs of letters and digits, and other characters, with marks."""
    return [text[atom.start() : atom.end()] for atom in _ATOM.finditer(_kinds(text))]


def _kinds(text: str) -> str:
    return text.translate({ord(character): _kind(character) for character in set(text)})


def _kind(character: str) -> str:
    if character.isspace():
        return "_"
    if character in _JOINERS:
        return "j"
    if character in _NUMBER_SEPARATORS:
        return "s"
    category = unicodedata.category(character)
    if category == "Cf" and character != "\u200b":
        return "f"
    return {"L": "l", "M": "m", "N": "d"}.get(category[0], " ")
