"""Writes lexc/en/generated, and the weights of the written affixes."""

import re
from pathlib import Path

from scripts.lexc_entries import write_lexc, write_text

from .affixes import AffixCounts, affix_lexicons, reweighted, written_affixes
from .packages import Packages
from .selection import select_roots
from .stems import stem_lexicons

_SCRIPT = "scripts/english_lexicon"


def write_lexicon(folder: Path, packages: Packages) -> None:
    counts = AffixCounts(packages)
    written = {}
    for kind in "prefix", "suffix":
        path = folder / f"{kind}es.lexc"
        text = path.read_text(encoding="utf-8")
        write_text(path, reweighted(text, kind, counts))
        written[kind] = written_affixes(text)
    more_affixes = affix_lexicons(written["prefix"], written["suffix"], counts, packages)
    write_lexc(folder / "generated" / "affixes.lexc", more_affixes, _SCRIPT)
    closed_classes = (folder / "function-words.lexc").read_text(encoding="utf-8")
    roots = select_roots(packages, set(re.findall(r"\b([a-z]+) [A-Z]\w+ [;\"]", closed_classes)))
    write_lexc(folder / "generated" / "stems.lexc", stem_lexicons(roots, packages), _SCRIPT)
