"""Rewrite lexc/de/generated; given the folder of gold data, retrain the ranker too."""

import argparse
from pathlib import Path

from scripts.lexc_entries import write_lexc
from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET
from twolevel.building.pack_ranker import train_pack_ranker, untrained_morphology
from twolevel.building.pack_sources import PackSources

from .packages import read_packages
from .ranking import training_data
from .stems import Stems


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.german_lexicon", description=__doc__)
    parser.add_argument("gold", type=Path, nargs="?", help="holds wikidata/, jwordsplitter/, ud/")
    gold = parser.parse_args().gold
    sources = PackSources.read("de", Path())
    packages = read_packages()
    stems = Stems(packages, sources.lexicon_folder)
    write_lexc(sources.generated_lexicons[0], stems.lexicons(), "scripts/german_lexicon")
    if gold:
        untrained = untrained_morphology(sources)
        data = training_data(packages, stems, gold, untrained, {RESERVED_BUCKET, TUNING_BUCKET})
        train_pack_ranker(sources, data, untrained)


main()
