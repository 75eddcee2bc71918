"""A word as a language pack looks it up: lower case, composed, with plain punctuation."""

import unicodedata
from itertools import pairwise

_PLAIN_FORMS = str.maketrans(
    {
        **dict.fromkeys("’‘ʼ′", "'"),
        **dict.fromkeys("\u2010\u2011", "-"),
        # Soft hyphen, zero-width space, word joiner, byte-order mark.
        **dict.fromkeys("\u00ad\u200b\u2060\ufeff"),
    }
)


def plain(text: str) -> str:
    """Composed, with plain punctuation, but in its own case."""
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_PLAIN_FORMS))


def fold(word: str) -> str:
    if word.isascii():
        return word.lower()
    return unicodedata.normalize("NFKC", word.translate(_PLAIN_FORMS)).lower()


def fold_with_offsets(word: str) -> tuple[str, list[int] | None]:
    """The folded word, and where each of its letters, and its end, lie in `word`.

    The offsets are None if they have not moved.
    """
    if word.isascii():
        return word.lower(), None
    starts = [offset for offset, letter in enumerate(word) if offset == 0 or not _continues(letter)]
    pieces: list[str] = []
    offsets: list[int] = []
    for start, end in pairwise([*starts, len(word)]):
        pieces.append(fold(word[start:end]))
        offsets += [start] * len(pieces[-1])
    folded = "".join(pieces)
    # A capital sigma has two small forms, and only the whole word shows which.
    if "Σ" in word and len(whole := fold(word)) == len(folded):
        folded = whole
    return folded, [0, *offsets[1:], len(word)]


def _continues(letter: str) -> bool:
    """A combining mark, or the vowel or the end of a decomposed Hangul syllable."""
    return unicodedata.category(letter).startswith("M") or "\u1160" <= letter <= "\u11ff"


def cased_like(text: str, model: str) -> str:
    """`text` with a capital wherever `model` has one, for as long as they are the same word."""
    if model.islower():
        return text
    letters = list(text)
    for index, (letter, wanted) in enumerate(zip(text, model, strict=False)):
        if letter.lower() != wanted.lower():
            break
        letters[index] = wanted
    return "".join(letters)


def capitals_of(word: str) -> int:
    """A bit for each capital among the first 64 letters."""
    if word.islower():
        return 0
    return sum(1 << place for place, letter in enumerate(word[:64]) if letter.isupper())
