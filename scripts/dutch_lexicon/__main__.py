"""Rewrite lexc/nl/generated; given the folder of gold data, retrain ranker and adviser too."""

import argparse
from pathlib import Path

from scripts.lexc_entries import write_lexc
from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET
from twolevel.building.pack_ranker import train_pack_ranker, untrained_morphology
from twolevel.building.pack_sources import PackSources

from .adviser import write_adviser
from .packages import HUNSPELL, read_packages
from .ranking import training_data
from .stems import Stems


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.dutch_lexicon", description=__doc__)
    parser.add_argument("gold", type=Path, nargs="?", help="holds alpino-*/ and ud/")
    parser.add_argument("--hunspell", type=Path, default=HUNSPELL)
    arguments = parser.parse_args()
    sources = PackSources.read("nl", Path())
    packages = read_packages(arguments.hunspell)
    stems = Stems(packages, sources.lexicon_folder)
    write_lexc(sources.generated_lexicons[0], stems.lexicons(), "scripts/dutch_lexicon")
    if arguments.gold:
        untrained = untrained_morphology(sources)
        reserved = {RESERVED_BUCKET, TUNING_BUCKET}
        data = training_data(packages, stems, arguments.gold, untrained, reserved)
        train_pack_ranker(sources, data, untrained)
        if sources.adviser:
            write_adviser(arguments.gold, sources.adviser[0])


main()
