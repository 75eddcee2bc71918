"""Writes lexc/en/generated, and the weights of the written affixes."""

import re
from pathlib import Path

from twolevel.files.writing import replace_file

from .affixes import AffixCounts, affix_lexicons, reweighted, written_affixes
from .entries import lexc_file
from .packages import Packages
from .selection import select_roots
from .stems import stem_lexicons


def write_lexicon(folder: Path, packages: Packages) -> None:
    counts = AffixCounts(packages)
    written = {}
    for kind in "prefix", "suffix":
        path = folder / f"{kind}es.lexc"
        text = path.read_text(encoding="utf-8")
        _write(path, reweighted(text, kind, counts))
        written[kind] = written_affixes(text)
    more_affixes = affix_lexicons(written["prefix"], written["suffix"], counts, packages)
    _write(folder / "generated" / "affixes.lexc", lexc_file(more_affixes))
    closed_classes = (folder / "function-words.lexc").read_text(encoding="utf-8")
    roots = select_roots(packages, set(re.findall(r"\b([a-z]+) [A-Z]\w+ [;\"]", closed_classes)))
    _write(folder / "generated" / "stems.lexc", lexc_file(stem_lexicons(roots, packages)))


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(exist_ok=True)
    with replace_file(path) as stream:
        stream.write(text.encode())
