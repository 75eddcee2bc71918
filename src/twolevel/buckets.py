"""The split of all words into ten buckets that keeps figures honest. See docs/language-packs.md."""

import zlib

RESERVED_BUCKET = 0
TUNING_BUCKET = 1


def bucket(word: str) -> int:
    return zlib.crc32(word.lower().encode(errors="replace")) % 10
