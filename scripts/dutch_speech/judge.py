"""Trains rules/nl/judge.tlm, on the pack's dictionary and on WikiPron's training buckets.

python -m scripts.dutch_speech.judge WIKIPRON.tsv

The file is WikiPron's nld_latn_broad_filtered.tsv. It has no stress, so any stress is right for its
words. None of its words in the tuning or the reserved bucket is learned from, in either source.
"""

import argparse
from pathlib import Path

from scripts.dutch_speech.notation import VOWELS, phonemes
from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket
from twolevel.building.pack import morphology_blocks, ranker_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.building.speech import build_speech
from twolevel.building.speech_judge import NoMorphology, gold_of, guesser_of
from twolevel.building.speech_sources import SpeechSources
from twolevel.engine import Engine
from twolevel.files.modelfile import read_model_file, write_model_file
from twolevel.files.sections import Sections
from twolevel.ranking.tables import RankerTables
from twolevel.speech.guesser import Analyser
from twolevel.speech.judge import Weights
from twolevel.speech.symbols import PRIMARY, UNSTRESSED
from twolevel.training.judge import Examples, examples, fit_clues, fit_network

REPOSITORY = Path(__file__).resolve().parents[2]

Gold = dict[str, list[bytes]]

_UNSEEN = (RESERVED_BUCKET, TUNING_BUCKET)
# The network learns from a bucket that the clues have not seen. The final clues see it too.
_NETWORK_BUCKET = 2
_FOLDS = range(2, 10)


def read_wikipron(path: Path, sources: SpeechSources) -> Gold:
    """The training buckets' words, each with its main stress on every vowel in turn."""
    symbols = {
        name: bytes([code]) + UNSTRESSED * (name in VOWELS)
        for code, name in enumerate(sources.symbols)
    }
    gold: Gold = {}
    for line in path.read_text("utf-8").splitlines():
        word, transcription = line.lower().split("\t")
        if bucket(word) in _FOLDS and word.isalpha() and (said := phonemes(word, transcription)):
            sounds = b"".join(symbols[phone] for phone in said.split())
            gold.setdefault(word, []).extend(
                sounds[:place] + PRIMARY + sounds[place + 1 :]
                for place in range(len(sounds))
                if sounds.startswith(UNSTRESSED, place)
            )
    return gold


def fold_examples(
    sources: SpeechSources,
    wikipron: Gold,
    number: int,
    morphology: Analyser,
    clues: Weights | None = None,
) -> Examples:
    unseen = (*_UNSEEN, number)
    speech = build_speech(sources.folder, exclude=lambda word: bucket(word) in unseen, trained=())
    gold = {word: said for word, said in wikipron.items() if bucket(word) == number}
    # The dictionary's many numerals are stressed late, unlike other compounds.
    gold |= {word: said for word, said in gold_of(sources, number).items() if "honderd" not in word}
    return examples(guesser_of(speech, morphology, clues), gold, with_clues=clues is None)


def pack_morphology() -> Analyser:
    sources = PackSources.read("nl", REPOSITORY)
    blocks = morphology_blocks(sources, lambda word: bucket(word) in (*_UNSEEN, _NETWORK_BUCKET))
    if sources.ranker:
        tables = RankerTables.from_sections(read_model_file(sources.ranker))
        blocks |= ranker_blocks(tables, hold_out=True)
    return Engine(Sections(blocks)).morphology


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wikipron", type=Path)
    sources = SpeechSources(REPOSITORY / "rules" / "nl")
    wikipron = read_wikipron(parser.parse_args().wikipron, sources)
    folds = {number: fold_examples(sources, wikipron, number, NoMorphology()) for number in _FOLDS}
    others = [found for number, found in folds.items() if number != _NETWORK_BUCKET]
    clues = fit_clues(Examples.joined(others))
    tuning = fold_examples(sources, wikipron, _NETWORK_BUCKET, pack_morphology(), clues)
    network = fit_network(clues, tuning)
    final = fit_clues(Examples.joined(list(folds.values())))
    weights = network._replace(clues=final.clues, scales=final.scales)
    write_model_file(sources.folder / "judge.tlm", Sections(weights._asdict()))


if __name__ == "__main__":
    main()
