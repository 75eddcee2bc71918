"""A user's program, which must pass `mypy --strict` against the installed package."""

from pathlib import Path
from typing import assert_type

import twolevel
from twolevel.misaki import Fallback

english = twolevel.load("en")
assert_type(english.analyse("mogged", n=3)[0].morphemes[0].known, bool)
assert_type(english.generate("mog+V+Past"), list[twolevel.Form])
for readings in english.pronounce_many(["yomping", ("record", "V")], phones="arpabet", jobs=2):
    assert_type(readings[0].phones, tuple[str, ...])
fallback = Fallback(english)

try:
    assert_type(twolevel.compile([Path("nouns.lexc")], "spelling.twolc"), twolevel.Model)
except twolevel.GrammarError as error:
    assert_type(error.line, int)

# --strict also fails if this mistake goes unnoticed.
english.analyse(["not", "a", "word"])  # type: ignore[arg-type]
