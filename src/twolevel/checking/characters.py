"""Characters that are not what they seem."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from twolevel.checking.findings import Finding
from twolevel.files.source import Source

_INVISIBLE = re.compile("[\u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]")
_COMMENT_OR_GLOSS = re.compile(r'%.|("[^"\n]*"|![^\n]*)')
_LATIN = "aceijopsxyABCEHIJKMOPSTXëïöäăĕçəoABEHIKMNOPTXZ"
_OTHER = "асеіјорѕхуАВСЕНІЈКМОРЅТХёїӧӓӑӗҫәοΑΒΕΗΙΚΜΝΟΡΤΧΖ"
_LETTERS = re.compile(r"[^\W\d_]{2,}")
_LATIN_LETTER = re.compile("[A-Za-z\u00c0-\u02af]")
_OTHER_LETTER = re.compile("[\u0370-\u052f]")


def check_characters(source: Source) -> Iterator[Finding]:
    text = source.text
    if not (_INVISIBLE.search(text) or _OTHER_LETTER.search(text)):
        return
    text = _COMMENT_OR_GLOSS.sub(lambda match: " " * len(match[0]), text)
    places = defaultdict(list)
    for match in _INVISIBLE.finditer(text):
        places[match[0]].append(source.locate(match.start()))
    for character, (first, *others) in places.items():
        message = f"{_describe(character)} is read as a symbol, not as white space"
        fix = "write an ordinary space, or put '%' before it if it is meant"
        yield Finding("invisible-character", first, message, fix, others=tuple(others))
    if _OTHER_LETTER.search(text):
        yield from _look_alikes(source, text)


def _describe(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character)}"


def _look_alikes(source: Source, text: str) -> Iterator[Finding]:
    places = defaultdict(list)
    for word in _LETTERS.finditer(text):
        if _OTHER_LETTER.search(word[0]) and _LATIN_LETTER.search(word[0]):
            stranger = _stranger(word[0])
            if stranger:
                offset = word.start() + word[0].index(stranger[0])
                places[stranger].append((word[0], source.locate(offset)))
    for (found, meant), ((spelling, first), *others) in places.items():
        message = f"'{spelling}' mixes scripts: its {found} is {_describe(found)}"
        fix = f"write {meant}, {_describe(meant)}"
        yield Finding("look-alike", first, message, fix, others=tuple(at for _, at in others))


def _stranger(word: str) -> tuple[str, str] | None:
    """A letter and its twin, if twins alone would put the whole word in one script."""
    options = (
        (_LATIN_LETTER.findall(word), _LATIN, _OTHER),
        (_OTHER_LETTER.findall(word), _OTHER, _LATIN),
    )
    for letters, own, twins in sorted(options, key=lambda option: len(option[0])):
        if all(letter in own for letter in letters):
            return letters[0], twins[own.index(letters[0])]
    return None
