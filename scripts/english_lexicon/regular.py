"""The forms that the spelling rules give, to tell which ones must be listed."""

import re

ENDINGS = {
    "Pl": "s",
    "3Sg": "s",
    "Past": "ed",
    "PastPart": "ed",
    "PresPart": "ing",
    "Cmp": "er",
    "Sup": "est",
}
TAGS_OF_CLASS = {
    "N": ("Pl",),
    "V": ("3Sg", "Past", "PastPart", "PresPart"),
    "Adj": ("Cmp", "Sup"),
    "Adv": (),
}

_SINGLE_CONSONANT = "[bdfgklmnprstvz]"
_MONOSYLLABLE = re.compile(f"(?:[^aeiou]|[qg]u)*[aeiou]{_SINGLE_CONSONANT}")
_MAY_DOUBLE = re.compile(f".*[aeiou]{_SINGLE_CONSONANT}")
_SILENT_E = re.compile("(?:[aeiouy][^aeiouy]+|u)e$")
_CONSONANT_Y = re.compile("[^aeiouy]y$")


def attach(stem: str, suffix: str, *, stressed: bool = False) -> str:
    """The usual spelling of a stem with a native suffix."""
    if _CONSONANT_Y.search(stem) and suffix[0] not in "iy":
        return stem[:-1] + ("ies" if suffix == "s" else "i" + suffix)
    if suffix == "s":
        return stem + ("es" if stem.endswith(("s", "x", "z", "ch", "sh")) else "s")
    if suffix[0] not in "aeiouy":
        return stem + suffix
    if stem.endswith("ie") and suffix[0] == "i":
        return stem[:-2] + "y" + suffix
    if _SILENT_E.search(stem) or (stem[-1] == suffix[0] == "e"):
        return stem[:-1] + suffix
    if _MONOSYLLABLE.fullmatch(stem) or (stressed and may_double(stem)):
        return stem + stem[-1] + suffix
    if re.search("[aeiou]c$", stem) and suffix[0] in "eiy":
        return stem + "k" + suffix
    return stem + suffix


def may_double(stem: str) -> bool:
    """Whether doubling depends on a stress that the spelling does not show."""
    return bool(_MAY_DOUBLE.fullmatch(stem)) and not _MONOSYLLABLE.fullmatch(stem)


def possible_stems(word: str, suffix: str) -> list[str]:
    """The stems that would give `word` with `suffix`."""
    rest = word.removesuffix(suffix)
    if rest == word or len(rest) < 2:
        return []
    guesses = dict.fromkeys([rest + "e", rest, rest[:-1], rest[:-1] + "y", rest[:-2] + "y"])
    return [
        stem
        for stem in guesses
        if len(stem) > 2 and word in (attach(stem, suffix), attach(stem, suffix, stressed=True))
    ]
