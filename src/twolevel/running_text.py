"""Finding the words of running text."""

import re
import unicodedata

# Apostrophes, hyphens and the middle dot; invisible formatting characters join too.
_JOINERS = "'’-\u2010\u2011·"
_NUMBER_SEPARATORS = ".,"

# Matched against the kind of each character, since `re` has no class for combining marks.
_WORD = re.compile("[ld](?:[ldm]|j(?=[ld])|(?<=d)s(?=d))*")


def split_words(text: str) -> list[str]:
    """Runs of letters, marks and digits. Don't, well-known and 3.14 are one word each."""
    kinds = text.translate({ord(character): _kind(character) for character in set(text)})
    return [text[word.start() : word.end()] for word in _WORD.finditer(kinds)]


def _kind(character: str) -> str:
    category = unicodedata.category(character)
    if character in _JOINERS or (category == "Cf" and character != "\u200b"):
        return "j"
    if character in _NUMBER_SEPARATORS:
        return "s"
    return {"L": "l", "M": "m", "N": "d"}.get(category[0], " ")
