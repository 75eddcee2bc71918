"""A word as a language pack looks it up: lower case, composed, with plain punctuation."""

import unicodedata

_PLAIN_FORMS = str.maketrans(
    {
        **dict.fromkeys("’‘ʼ′", "'"),
        **dict.fromkeys("\u2010\u2011", "-"),
        # Soft hyphen, zero-width space, word joiner, byte-order mark.
        **dict.fromkeys("\u00ad\u200b\u2060\ufeff"),
    }
)


def fold(word: str) -> str:
    if word.isascii():
        return word.lower()
    return unicodedata.normalize("NFKC", word.translate(_PLAIN_FORMS)).lower()
