"""From the narrow, uneven transcriptions of gruut-lang-nl to the phonemes of rules/nl.

The source writes assimilation (aanpassing with m, honderdzes with s) in some entries and not in
others. Each entry is therefore aligned with its spelling: the transcription decides vowels, stress
and loan sounds, and the letters decide the rest. An entry that cannot be aligned is dropped.
"""

import re
from functools import cache

VOWELS = frozenset("A AA AU AX E EE EH EI EU I IE O OE OH OO U UI UU".split())  # noqa: SIM905

# For each spelling: what the source may have, then "=" and the phones, with "." between them.
_READINGS = {
    "eau": "o=OO",
    "ill": "j=J ij=IE.J",
    "sch": "sx=S.X sɣ=S.X",
    "aa": "a=AA aa=AA ɑ=AA",
    "ee": "e=EE ɪ=EE i=IE",
    "oo": "o=OO ɔ=OO u=OE",
    "uu": "y=UU",
    "ie": "i=IE",
    "oe": "u=OE",
    "eu": "ø=EU ʏ=EU œ=EU",
    "ui": "œy=UI œ=UI œʏ=UI ʏy=UI ʏɪ=UI ʏi=UI",
    "ij": "ɛi=EI ɛɪ=EI ɛ=EI ə=AX i=IE",
    "ei": "ɛi=EI ɛɪ=EI ɛ=EI",
    "ey": "ɛi=EI i=IE e=EE",
    "ou": "ɑu=AU ɔu=AU ʌu=AU aɔ=AU au=AU ɑ=AU ɔ=AU u=OE",
    "au": "ɑu=AU ɔu=AU ʌu=AU aɔ=AU au=AU ɑ=AU ɔ=AU o=OO",
    "ai": "ɛ=EH e=EE",
    "ay": "e=EE",
    "ea": "i=IE e=EE ɛ=E",
    "oa": "o=OO",
    "oi": "wa=W.AA wɑ=W.A",
    "ow": "o=OO ɑu=AU",
    "ch": "x=X ɣ=X ʃ=SJ tʃ=T.SJ k=K",
    "ng": "ŋ=NG",
    "gn": "nj=N.J",
    "sh": "ʃ=SJ",
    "sj": "ʃ=SJ",
    "tj": "c=T.J tʃ=T.J",
    "dj": "c=T.J",
    "ph": "f=F",
    "th": "t=T",
    "qu": "kw=K.W k=K",
    "ti": "ʃ=SJ tʃ=T.SJ",
    "ci": "ʃ=SJ",
    "a": "a=AA ɑ=A ɛ=E e=EE ə=AX ɔ=O",
    "e": "ə=AX ɛ=E e=EE ɪ=I i=IE ø=EE =",
    "é": "e=EE",
    "è": "ɛ=EH",
    "ê": "ɛ=EH",
    "i": "ɪ=I i=IE ə=AX j=J ɑj=A.J aj=A.J",
    "o": "o=OO ɔ=O ə=AX u=OE ʏ=U",
    "u": "ʏ=U y=UU ə=AX u=OE w=W ju=J.OE =",
    "y": "i=IE ɪ=I j=J ɛi=EI ɑj=A.J aj=A.J",
    "b": "b=B p=P =B",
    "c": "k=K s=S ʃ=SJ tʃ=T.SJ =",
    "ç": "s=S",
    "d": "d=D t=T =D",
    "f": "f=F v=F =F",
    "g": "ɣ=GH x=X ʒ=ZJ ɡ=G dʒ=D.ZJ ʃ=ZJ k=K =GH",
    "h": "h=H =",
    "j": "j=J ʒ=ZJ ʃ=ZJ dʒ=D.ZJ =J",
    "k": "k=K ɡ=K =K",
    "l": "l=L =L",
    "m": "m=M ɱ=M =M",
    "n": "n=N ŋ=NG m=N ɱ=N =N",
    "p": "p=P b=P =P",
    "q": "k=K",
    "r": "ɹ=R =R",
    "s": "s=S z=Z ʃ=S ʒ=ZJ =S",
    "t": "t=T ts=T.S s=S d=T c=T =T",
    "v": "v=V f=V =V",
    "w": "w=W v=V u=W =W",
    "x": "ks=K.S",
    "z": "z=Z s=Z ts=T.S =Z",
    "'": "=",
    "-": "=",
}
_TABLE = {
    letters: [
        (heard, tuple(filter(None, said.split("."))))
        for heard, said in (reading.split("=") for reading in readings.split())
    ]
    for letters, readings in _READINGS.items()
}
_PLAIN = str.maketrans("äëïöüáíóúâîôû", "aeiouaiouaiou")
_SOURCE_SYMBOLS = str.maketrans("rɦʋ", "ɹhw", " ː\u032f")
_MARKS = "ˈˌʔ"
# The source has tense vowels in some words such as hang and bid.
_CLOSED_SYLLABLE = re.compile("[^aeiouy]*([aeiou])[b-df-gk-np-tvxz]+(?<!c)")
_TENSE_AND_LAX = {
    "a": ("AA", "A"),
    "e": ("EE", "E"),
    "i": ("IE", "I"),
    "o": ("OO", "O"),
    "u": ("UU", "U"),
}
_MAX_SILENT_LETTERS = 4

# Applied in turn to phones between blanks. "|" stands where the source starts a syllable.
_VOWEL = r"(?:[AEIOU][A-Z]?1?)"
_HABITS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        # A g is voiced at the start of a syllable, and only there.
        (rf"\bx(?= (?:[LRN] )?{_VOWEL} )(?<=\| x)", "GH"),
        (rf"\bx(?= {_VOWEL} )", "GH"),
        (rf"(?<=[PTKFS] )x(?= [LR] {_VOWEL} )", "GH"),
        (r"\bx\b", "X"),
        (rf"\bGH(?! (?:[LRN] |GH )?{_VOWEL} )", "X"),
        (rf"\bD(?! (?:[RWJ] |ZJ |D )?{_VOWEL} )", "T"),
        (rf"\bB(?! (?:[RLJW] |B )?{_VOWEL} )", "P"),
        (rf"\bZ\b(?! (?:[WJZ] )?{_VOWEL} )", "S"),
        (r"\bV(?= $)", "F"),
        (r"\| ", ""),
        (r"\b(AU1?) W\b", r"\1"),
        (r"(?<= )([B-DF-HJ-NP-TV-Z]+)(?: \1)+(?= )", r"\1"),
    ]
]


def convert(word: str, transcription: str) -> str | None:
    """Phones with one main stress, or None for an entry that is unfit."""
    said = phonemes(word, transcription) or ""
    vowels = [phone for phone in said.split() if phone.rstrip("1") in VOWELS]
    if len(vowels) == 1:
        if closed := _CLOSED_SYLLABLE.fullmatch(word):
            tense, lax = _TENSE_AND_LAX[closed[1]]
            said = said.replace(tense, lax)
            vowels = [vowels[0].replace(tense, lax)]
        return re.sub(rf"\b{vowels[0]}\b", vowels[0].rstrip("1") + "1", said)
    # A longer word without stress was guessed by a model, and often badly.
    return said if said.count("1") == 1 and "AX1" not in said else None


def phonemes(word: str, transcription: str) -> str | None:
    """Phones with whatever stress the transcription has, or None if it is not of this word."""
    text = transcription.translate(_SOURCE_SYMBOLS)
    heard = re.sub(f"[{_MARKS}]", "", text)
    marks = {
        len(re.sub(f"[{_MARKS}]", "", text[: found.start()])): found[0]
        for found in re.finditer(f"[{_MARKS}]+", text)
    }
    steps = _align(word.lower(), heard)
    if steps is None:
        return None
    phones: list[str] = []
    is_due = False
    for letters, start, end, said in steps:
        for place in range(start, end):
            if place in marks:
                phones += ["|"] * (place == start)
                is_due |= "ˈ" in marks[place]
        for phone in said:
            if is_due and phone in VOWELS:
                phones.append(phone + "1")
                is_due = False
            else:
                phones.append("x" if letters in ("g", "gg") and phone == "X" else phone)
    result = f" {' '.join(phones)} "
    for pattern, replacement in _HABITS:
        result = pattern.sub(replacement, result)
    return _with_spelled_endings(word, result.strip())


def _with_spelled_endings(word: str, phones: str) -> str:
    if re.search("isch(e|er|ere|st|ste|es|en)?$", word):
        return re.sub(r"\bI S((?: T)?(?: AX)?(?: [RSN])?(?: AX)?)$", r"IE S\1", phones)
    return phones


Step = tuple[str, int, int, tuple[str, ...]]


def _align(word: str, heard: str) -> tuple[Step, ...] | None:
    """The alignment with the fewest silent letters: letters, their span in `heard`, and phones."""

    @cache
    def rest(at: int, place: int) -> tuple[int, tuple[Step, ...]] | None:
        if at == len(word):
            return (0, ()) if place == len(heard) else None
        options = []
        for size in (3, 2, 1):
            # A diaeresis may start a spelling, but never continues one.
            letters = word[at].translate(_PLAIN) + word[at + 1 : at + size]
            if len(letters) < size:
                continue
            readings = _TABLE.get(letters, [])
            if size == 2 and letters[0] == letters[1] and letters[0] not in "aeiou":
                readings = [each for each in _TABLE.get(letters[0], []) if each[0]]
            for sound, said in [] if _splits_digraph(word, at, size) else readings:
                end = place + len(sound)
                if heard.startswith(sound, place) and (tail := rest(at + size, end)):
                    said = _in_context(word, at, letters, sound, said)
                    is_silent = not sound and letters not in "'-"
                    options.append((tail[0] + is_silent, ((letters, place, end, said), *tail[1])))
        # A glide between vowels that no letter stands for.
        if at and heard[place : place + 1] in ("j", "w") and (tail := rest(at, place + 1)):
            options.append((tail[0] + 1, (("", place, place + 1, ()), *tail[1])))
        return min(options, key=lambda option: option[0], default=None)

    found = rest(0, 0)
    return found[1] if found and found[0] <= _MAX_SILENT_LETTERS else None


def _splits_digraph(word: str, at: int, size: int) -> bool:
    """Whether one letter is taken from a pair that is always one vowel."""
    return size == 1 and word[at : at + 2] in ("aa", "uu")


def _in_context(
    word: str, at: int, letters: str, sound: str, said: tuple[str, ...]
) -> tuple[str, ...]:
    before, after = word[:at], word[at + len(letters) :]
    if letters == "i" and sound == "i" and before.endswith(("aa", "oo", "oe")):
        return ("J",)
    if letters == "u" and sound == "u" and after.startswith("w"):
        return ("W",)
    if letters == "d" and before.endswith("t"):
        return ("D",)
    if letters == "e" and sound == "ɪ" and after.startswith("r"):
        return ("EE",)
    if letters == "sj" and re.fullmatch("es?", after):
        return ("S", "J")
    if letters == "n" and sound == "ŋ" and re.search("^(aa|o|i)$|..e$", before):
        # aankomen, boekenkast; but inkt and enkel.
        return said if re.match("k(t|el|er|$)", after) else ("N",)
    if letters in ("t", "d", "s") and not sound and not after and before[-1:] != "d":
        return ()  # The silent end of a French word.
    if letters == "h" and not sound and before[-1:] in ("t", "d") and after.startswith("ei"):
        return ("H",)
    if letters == "w" and not sound and before[-1:] == "o":
        return ()
    return said
