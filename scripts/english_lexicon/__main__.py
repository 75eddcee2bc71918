"""python -m scripts.english_lexicon: rewrite lexc/en/generated and the affixes' weights."""

import argparse
import re
from pathlib import Path

from twolevel.buckets import RESERVED_BUCKET
from twolevel.files.writing import replace_file

from .affixes import AffixCounts, affix_lexicons, reweighted, written_affixes
from .entries import lexc_file
from .packages import read_packages
from .selection import drop_opaque_derivations, select_roots
from .stems import stem_lexicons


def write(path: Path, text: str) -> None:
    path.parent.mkdir(exist_ok=True)
    with replace_file(path) as stream:
        stream.write(text.encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(), help="the folder that holds lexc/")
    parser.add_argument(
        "--reserve",
        type=int,
        nargs="*",
        default=[],
        metavar="BUCKET",
        help="further buckets whose segmentations stay unread; bucket 0's always do",
    )
    options = parser.parse_args()
    folder = options.root / "lexc" / "en"

    packages = read_packages({RESERVED_BUCKET, *options.reserve})
    drop_opaque_derivations(packages)
    counts = AffixCounts(packages)
    written = {}
    for kind in "prefix", "suffix":
        path = folder / f"{kind}es.lexc"
        text = path.read_text(encoding="utf-8")
        write(path, reweighted(text, kind, counts))
        written[kind] = written_affixes(text)
    more_affixes = affix_lexicons(written["prefix"], written["suffix"], counts, packages)
    write(folder / "generated" / "affixes.lexc", lexc_file(more_affixes))
    closed_classes = (folder / "function-words.lexc").read_text(encoding="utf-8")
    roots = select_roots(packages, set(re.findall(r"\b([a-z]+) [A-Z]\w+ [;\"]", closed_classes)))
    write(folder / "generated" / "stems.lexc", lexc_file(stem_lexicons(roots, packages)))
    print(f"{len(roots)} roots")


main()
