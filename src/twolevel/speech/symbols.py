"""Sound strings: bytes, with one byte for each letter, phone, stress level or mark.

A vowel is followed by its stress level, so that rules can change one without the other.
The symbols below start every pack's alphabet; its marks, phones and letters follow.
"""

FIXED_SYMBOLS = ("#", "0", "1", "2", "<seam>", "<joint>", "<gap>", "<clipped>")
EDGE, UNSTRESSED, PRIMARY, SECONDARY, SEAM, JOINT, GAP, CLIPPED = (
    bytes([number]) for number in range(len(FIXED_SYMBOLS))
)
STRESS_LEVELS = UNSTRESSED + PRIMARY + SECONDARY

# The two highest bytes separate the fields of the lexicon.
MAX_SYMBOLS = 254
