"""The German pack's word error on WikiPron, beside eSpeak NG.

python -m benchmarks.pronunciation_de [PACK] [--errors]

Vowel quality, the length of a and ɛ, voicing and doubled consonants all count as errors.
"""

import re

from benchmarks import wikipron

NOTATION = [
    # Detail that only some transcribers give: glottal stops, aspiration, partial devoicing.
    ("[ʔʰ\u0325\u030a]", ""),
    # A syllabic consonant is a schwa and that consonant, whose place may follow the one before.
    ("[ŋɱ][\u0329\u030d]|(?<=[pb])m\u0329", "ən"),
    ("(.)[\u0329\u030d]", r"ə\1"),
    # All kinds of r. eSpeak NG writes ɜ for ɐ, and has no IPA for its ʊɐ̯.
    (r"\?\?", "ʊr"),
    ("ɐ\u032f+|[ʁʀɾ]", "r"),
    ("[ɐɜ]r?", "ər"),
    ("χ", "x"),
    ("ɑ", "a"),
    ("ɘ", "ə"),
    # Diphthongs, and the glide of Nation, which is written j, i̯, ɪ̯ or i.
    ("a[iɪ]\u032f", "aɪ"),
    ("au\u032f", "aʊ"),
    ("[oɔ][iɪʏy]\u032f", "ɔɪ"),
    ("(?<![aɔɛe])ɪ\u032f|(?<=[^aeiouyøœɛɪɔʊʏəː\u032f])j", "i"),
    ("\u032f", ""),
    ("ɔ[ʏøy]", "ɔɪ"),
    # eSpeak NG writes y for ʏ. Otherwise a tense vowel's length follows from the stress.
    ("y(?!ː)", "ʏ"),
    ("(?<=[eiouyø])ː", ""),
]


def fold(ipa):
    for pattern, replacement in NOTATION:
        ipa = re.sub(pattern, replacement, ipa)
    return ipa


if __name__ == "__main__":
    wikipron.main("de", fold)
