"""Running text as the tokens that are read aloud, and the punctuation between them."""

import re
from collections.abc import Iterator

from twolevel.running_text import Token, tokens_at, word_spans
from twolevel.speech.conventions import Conventions
from twolevel.speech.tokens import is_silent

_NO_WORD = re.compile(r"[^\w\s]")
_DOTTED = re.compile(r"(?<![\w.])(?:[^\W\d_]\.){2,}(?!\w)")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[:/](?=\d)")
_BEFORE_NUMBER = re.compile(r"(?<![^\s(\[])[-−]?\.?(?=\d)")
# Variation selectors and joiners belong to the symbol before them.
_SYMBOL_TAIL = re.compile("(?:[\ufe0e\ufe0f\U0001f3fb-\U0001f3ff]|\u200d.)*")


class SpokenText:
    def __init__(self, conventions: Conventions) -> None:
        self._signs = {*conventions.signs, *conventions.units}

    def tokenise(self, text: str) -> Iterator[Token]:
        """$5, AT&T, U.S. and 3:30 are one token each. So is a symbol that cannot be said."""
        spans = word_spans(text)
        for pattern in _DOTTED, _BETWEEN_DIGITS, _BEFORE_NUMBER:
            spans += [found.span() for found in pattern.finditer(text) if found[0]]
        marks = [found.start() for found in _NO_WORD.finditer(text) if not is_silent(found[0])]
        spans += [(at, at + 1) for at in marks if text[at] in self._signs]
        joined: list[tuple[int, int]] = []
        for start, end in sorted(spans):
            if joined and start <= joined[-1][1]:
                start, last_end = joined.pop()
                end = max(end, last_end)
            joined.append((start, end))
        for at in marks:
            tail = _SYMBOL_TAIL.match(text, at + 1)
            joined.append((at, tail.end() if tail else at + 1))
        return tokens_at(text, _without_overlaps(sorted(joined, key=lambda at: (at[0], -at[1]))))

    def words(self, text: str) -> list[str]:
        return [token.text for token in self.tokenise(text) if token.is_word]


def _without_overlaps(spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    position = 0
    for start, end in spans:
        if end > position:
            yield max(start, position), end
            position = end
