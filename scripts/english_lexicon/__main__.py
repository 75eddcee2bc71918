"""Rewrite lexc/en/generated and the affixes' weights; given gold files, retrain the ranker too."""

import argparse
from pathlib import Path

from twolevel.buckets import RESERVED_BUCKET
from twolevel.building.pack_ranker import train_pack_ranker, untrained_morphology
from twolevel.building.pack_sources import PackSources

from .lexicon import write_lexicon
from .packages import read_packages
from .ranking import training_data
from .selection import drop_opaque_derivations


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.english_lexicon", description=__doc__)
    parser.add_argument("gold", type=Path, nargs="*", help="segmented words")
    parser.add_argument("--root", type=Path, default=Path(), help="the folder that holds lexc/")
    parser.add_argument(
        "--reserve",
        type=int,
        action="append",
        default=[],
        metavar="BUCKET",
        help="a further bucket whose segmentations stay unread; bucket 0's always do",
    )
    options = parser.parse_args()
    sources = PackSources.read("en", options.root)
    packages = read_packages({RESERVED_BUCKET, *options.reserve})
    drop_opaque_derivations(packages)
    write_lexicon(sources.lexicon_folder, packages)
    if options.gold:
        data = training_data(packages, options.gold)
        train_pack_ranker(sources, data, untrained_morphology(sources))


main()
