"""Word error on WikiPron's tuning bucket beside eSpeak NG, for any language with that gold data.

A language's script calls `main` with its folding: a function from IPA, without blanks, stress,
ties or syllable breaks, to one notation. The gold data and both systems go through it alike.
"""

import argparse
import re
import subprocess
import unicodedata
from pathlib import Path

from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket
from twolevel.building.pack import build_pack
from twolevel.building.speech_judge import NoMorphology
from twolevel.engine import Engine
from twolevel.speech.pronouncer import Pronouncer

REPOSITORY = Path(__file__).resolve().parent.parent
GOLD = REPOSITORY.parent / "shared/gold"

# The brackets are eSpeak NG's, for a change of language: (en).
_NOT_PHONES = re.compile(r"\([a-z-]+\)|[\sˈˌ._‿\u035c\u0361\u200d-]")


def is_unseen(word):
    return bucket(word) in (RESERVED_BUCKET, TUNING_BUCKET)


def read_gold(language):
    """Each word of the tuning bucket, with all its transcriptions."""
    gold = {}
    path = GOLD / language / "wikipron/pronunciations.tsv"
    for line in path.read_text("utf-8").splitlines():
        word, phones = line.split("\t")
        if bucket(word) == TUNING_BUCKET:
            gold.setdefault(word, []).append(phones)
    return gold


def run_espeak(language, words):
    # A blank line ends a clause, and each clause is a line of the output.
    text = "".join(f"{word.strip('.')}\n\n" for word in words)
    command = ["espeak-ng", "-q", "-v", language, "--ipa", "--stdin"]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True)
    return dict(zip(words, filter(str.strip, done.stdout.splitlines()), strict=True))


def run_twolevel(engine, morphology, words):
    pronouncer = Pronouncer(engine.sections.under("speech"), morphology)
    if listed := [word for word in words if word.isalpha() and pronouncer.has_entry(word)]:
        print(f"The pack lists {len(listed):,} of the words, such as {listed[0]}.")
    pairs = zip(words, pronouncer.pronounce_batch(words), strict=True)
    return {word: found[0].ipa for word, found in pairs if found}


def bare(ipa):
    return unicodedata.normalize("NFC", _NOT_PHONES.sub("", ipa)).replace("g", "ɡ")


def wrong_words(answers, gold, fold):
    """A word is right if it matches any of its transcriptions. One with no answer is wrong."""
    return [
        word
        for word, said in gold.items()
        if fold(bare(answers.get(word, ""))) not in [fold(bare(each)) for each in said]
    ]


def main(language, fold):
    parser = argparse.ArgumentParser(description="Word error on WikiPron, beside eSpeak NG.")
    parser.add_argument("pack", nargs="?", help="built without buckets 0 and 1; default: build it")
    parser.add_argument("--errors", action="store_true", help="list twolevel's wrong words")
    options = parser.parse_args()
    if options.pack:
        engine = Engine.read(options.pack)
    else:
        engine = Engine(build_pack(language, REPOSITORY, exclude=is_unseen))
    gold = read_gold(language)
    words = list(gold)
    systems = {
        "eSpeak NG": run_espeak(language, words),
        "no morphology": run_twolevel(engine, NoMorphology(), words),
        "twolevel": run_twolevel(engine, engine.morphology, words),
    }
    if options.errors:
        for word in wrong_words(systems["twolevel"], gold, fold):
            print(word, systems["twolevel"].get(word, ""), *map(bare, gold[word]), sep="\t")
    print(f"{f'{len(gold):,} words':16}{'folded':>10}{'as written':>12}")
    for name, answers in systems.items():
        folded, raw = (len(wrong_words(answers, gold, view)) / len(gold) for view in (fold, str))
        print(f"{name:16}{folded:10.1%}{raw:12.1%}")
