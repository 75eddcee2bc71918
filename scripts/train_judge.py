"""Trains the judge of a language's pronunciations, in about two minutes.

python scripts/train_judge.py LANG [--without FILE]

It writes the file that rules/LANG/speech.toml names as model.judge. Run it again after training
the tagger, and after a large change to the dictionary, the affixes or the morphology.
"""

import argparse
import sys
from pathlib import Path

from twolevel.analysis.folding import fold
from twolevel.building.speech_judge import train_pack_judge
from twolevel.errors import TwolevelError
from twolevel.files.reading import read_text

REPOSITORY = Path(__file__).resolve().parent.parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language")
    parser.add_argument(
        "--without", metavar="FILE", help="test words of the tuning bucket, in the first column"
    )
    options = parser.parse_args()
    try:
        lines = read_text(options.without).splitlines() if options.without else []
        without = {fold(line.partition("\t")[0]) for line in lines}
        train_pack_judge(options.language, REPOSITORY, without=without)
    except TwolevelError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
