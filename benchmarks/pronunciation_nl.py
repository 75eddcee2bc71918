"""Dutch word error on WikiPron's tuning bucket, beside eSpeak NG.

python -m benchmarks.pronunciation_nl [PACK] [--errors]

Only notation is folded. Final devoicing, tense and lax vowels, schwa and a dropped n all count.
"""

import re

from benchmarks import wikipron

_NOTATION = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        # Tense vowels differ from lax ones in quality, so the length mark says nothing more.
        ("(?<![ɛɔœ])ː|[\u032fʔ]", ""),
        ("[ɾɹʀʁ]", "r"),
        ("ɦ", "h"),
        ("ʋ", "w"),
        ("ɵ", "ʏ"),
        ("tʲ|c", "tj"),
        ("ɲ", "nj"),
        ("ɕ|sj", "ʃ"),
        # The three diphthongs.
        ("ɛ[ɪi]", "E"),
        ("œ[yʏ]", "U"),
        ("[ɑʌɔ][uʊ]w?", "A"),
        # A glide after a vowel is written as a vowel or as a consonant.
        ("(?<=[aouɑɔ])[iɪ]", "j"),
        ("(?<=[eiy])[uʊ]", "w"),
        # Between vowels it is automatic, and written or not.
        ("(?<=[ieE])j(?=[aeiouyøɑɛɪɔʏəEUA])|(?<=[uyo])w(?=[aeiouyøɑɛɪɔʏəEUA])", ""),
        # After a voiceless obstruent a fricative has no voicing contrast. Some write the phoneme.
        ("(?<=[ptkfsx])v", "f"),
        ("(?<=[ptkfsx])z", "s"),
        ("(?<=[ptkfsx])ɣ", "x"),
        # Dutch has no long consonants, but some write both at a seam.
        (r"([bdfklmnprstvxz])\1", r"\1"),
    ]
]


def fold(ipa):
    for pattern, replacement in _NOTATION:
        ipa = pattern.sub(replacement, ipa)
    return ipa


if __name__ == "__main__":
    wikipron.main("nl", fold)
