"""Trains the judge of a language's pronunciations, in about two minutes.

python scripts/train_judge.py LANG

It writes the file that rules/LANG/speech.toml names as model.judge. Run it again after training
the tagger, and after a large change to the dictionary, the affixes or the morphology.
"""

import argparse
import sys
from pathlib import Path

from twolevel.building.speech_judge import train_pack_judge
from twolevel.errors import TwolevelError

REPOSITORY = Path(__file__).resolve().parent.parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language")
    try:
        train_pack_judge(parser.parse_args().language, REPOSITORY)
    except TwolevelError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
