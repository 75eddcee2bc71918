"""Train rules/LANG/tagger.tlm on the dictionary that speech.toml names. It needs PyTorch."""

import argparse
import sys
from pathlib import Path

from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket
from twolevel.building.speech_sources import SpeechSources
from twolevel.compiler.rewrite.tables import compile_rules
from twolevel.errors import TwolevelError
from twolevel.files.modelfile import write_model_file
from twolevel.files.sections import Sections
from twolevel.speech.phones import PhoneTable
from twolevel.speech.rewriting import OrderedRules
from twolevel.training.alignment import align


def read_examples(sources: SpeechSources) -> list[tuple[bytes, bytes]]:
    """The tuning bucket stays out too: what weighs the tagger needs words that are new to it."""
    phones = PhoneTable(sources.phone_sets(), sources.spare_vowel())
    rules = OrderedRules(Sections(compile_rules(sources.rules("letters"), sources.symbols)))
    letters = bytes(sources.letters.values())
    entries = dict.fromkeys(
        (word, b"".join(phones.finish(sounds)))
        for word, sounds in sources.dictionary()
        if bucket(word) not in (RESERVED_BUCKET, TUNING_BUCKET)
        and all(letter in sources.letters for letter in word)
    )
    examples = []
    for word, sounds in entries:
        spelling = rules.apply(bytes(sources.letters[letter] for letter in word))
        if spelling and not spelling.translate(None, letters):
            examples.append((spelling, sounds))
    return examples


def show(stage: str, done: int = 0, total: int | None = None) -> None:
    print(f"{stage}: {done + 1} of {total}", file=sys.stderr)


def train(options: argparse.Namespace) -> None:
    from twolevel.training.tagger import train_tagger

    sources = SpeechSources(options.folder)
    blocks = train_tagger(
        align(read_examples(sources)),
        sources.symbols,
        epochs=options.epochs,
        width=options.width,
        layers=options.layers,
        bfloat16=options.bfloat16,
        progress=show,
    )
    write_model_file(options.folder / "tagger.tlm", Sections(blocks))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.train_tagger", description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds speech.toml")
    parser.add_argument("--epochs", type=int, default=32, help="passes over the dictionary")
    parser.add_argument("--width", type=int, default=80, help="cells in each direction")
    parser.add_argument("--layers", type=int, default=2)
    parser.add_argument("--bfloat16", action="store_true", help="for processors that have it")
    options = parser.parse_args()
    if min(options.epochs, options.width, options.layers) < 1:
        parser.error("--epochs, --width and --layers must be above 0")
    try:
        train(options)
    except TwolevelError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
