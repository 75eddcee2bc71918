"""Writes rules/nl/dictionary.dict from the package gruut-lang-nl.

pip install --no-deps gruut-lang-nl==2.0.2
python -m scripts.dutch_speech.dictionary
"""

import importlib.util
import re
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from scripts.dutch_speech.notation import convert

TARGET = Path(__file__).resolve().parents[2] / "rules" / "nl" / "dictionary.dict"

_COMMON_WORDS = Path(__file__).with_name("common-words.tsv")
_HEADER = """\
;;; Written by scripts/dutch_speech/dictionary.py from gruut-lang-nl 2.0.2.
;;; CC BY-SA 4.0: see fst/nl.CREDITS.md.
"""
_WORD = re.compile(r"[^\W\d_][^\W\d_A-Z]+(?:['-][^\W\d_A-Z]+)*")
# The source gives these their letter names, their stressed forms, or nothing usable.
_CORRECTIONS = {
    "de": ["D AX1"],
    "een": ["AX1 N", "EE1 N"],
    "en": ["E1 N"],
    "er": ["E1 R", "AX1 R"],
    "ge": ["GH AX1"],
    "het": ["H E1 T", "AX1 T"],
    "je": ["J AX1"],
    "me": ["M AX1"],
    "te": ["T AX1"],
    "u": ["UU1"],
    "we": ["W AX1"],
    "ze": ["Z AX1"],
    "één": ["EE1 N"],
    "'n": ["AX1 N"],
    "'t": ["AX1 T"],
    "m'n": ["M AX1 N"],
    "z'n": ["Z AX1 N"],
}


def source_rows() -> list[tuple[str, str]]:
    package = importlib.util.find_spec("gruut_lang_nl")
    if not package or not package.origin:
        sys.exit("pip install --no-deps gruut-lang-nl==2.0.2")
    with closing(sqlite3.connect(Path(package.origin).with_name("lexicon.db"))) as database:
        query = "SELECT word, phonemes FROM word_phonemes ORDER BY pron_order, id"
        return database.execute(query).fetchall()


def main() -> None:
    entries: dict[str, list[str]] = {}
    # A common word comes before a name that is spelled like it.
    for word, transcription in sorted(source_rows(), key=lambda row: not row[0].islower()):
        if _WORD.fullmatch(word) and (phones := convert(word.lower(), transcription)):
            variants = entries.setdefault(word.lower(), [])
            if phones not in variants:
                variants.append(phones)
    for line in _COMMON_WORDS.read_text("utf-8").splitlines()[1:]:
        word, transcription = line.split("\t")
        if not (phones := convert(word, transcription)):
            sys.exit(f"{_COMMON_WORDS}: {transcription} does not fit the letters of {word}")
        entries[word] = [phones]
    entries |= _CORRECTIONS
    lines = [f"{word} {phones}\n" for word in sorted(entries) for phones in entries[word]]
    TARGET.write_text(_HEADER + "".join(lines), encoding="utf-8", newline="\n")
    print(f"{len(entries)} words, {len(lines)} pronunciations")


if __name__ == "__main__":
    main()
