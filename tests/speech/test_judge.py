"""The judge, on a made-up language whose first vowel depends on a letter far away."""

import random
import zlib

import numpy as np
import pytest

from twolevel.building.speech import build_speech, read_entries
from twolevel.building.speech_judge import NoMorphology, guesser_of
from twolevel.building.speech_sources import SpeechSources
from twolevel.errors import ModelError
from twolevel.training.judge import examples, fit_clues, fit_network

SETTINGS = """
affixes = "affixes.toml"
spare_vowel = "A"
dictionary = { file = "words.dict" }
model = { order = 2 }
spelling = { letters = "abdikst", vowels = "ai" }
phone_sets = { ipa = { unstressed = "{}", primary = "'{}", secondary = ",{}" } }
vowels = { A = { ipa = "a" }, E = { ipa = "e" }, I = { ipa = "i" } }
[consonants]
""" + "".join(f'{letter.upper()} = {{ ipa = "{letter}" }}\n' for letter in "bdkst")


def fold_of(word):
    return zlib.crc32(word.encode()) % 3


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("language")
    chance = random.Random(1)
    lines = set()
    for _ in range(3000):
        a, b, c, d, last = (chance.choice("bdkst") for _ in range(5))
        vowel = "E1" if last in "st" else "A1"
        lines.add(f"{a}a{b}{c}i{d}{last} " + f"{a} {vowel} {b} {c} I0 {d} {last}\n".upper())
    (folder / "words.dict").write_text("".join(sorted(lines)))
    (folder / "speech.toml").write_text(SETTINGS)
    (folder / "affixes.toml").write_text("")
    return folder


@pytest.fixture(scope="module")
def speech(folder):
    return build_speech(folder, exclude=lambda word: fold_of(word) != 0)


def gold(folder, fold):
    return read_entries(SpeechSources(folder), lambda word: fold_of(word) != fold)


@pytest.fixture(scope="module")
def weights(folder, speech):
    words = gold(folder, 1)
    first = fit_clues(examples(guesser_of(speech, NoMorphology()), words, True))
    return fit_network(first, examples(guesser_of(speech, NoMorphology(), first), words, False))


def accuracy(guesser, words):
    pairs = zip(words.values(), guesser.guess_batch(list(words), 1, True), strict=True)
    return sum(b"".join(found[0].phones) in said for said, found in pairs) / len(words)


def test_the_judge_learns_what_the_ngrams_cannot_see(folder, speech, weights):
    unseen = gold(folder, 2)
    assert 0.4 < accuracy(guesser_of(speech, NoMorphology()), unseen) < 0.7
    assert accuracy(guesser_of(speech, NoMorphology(), weights), unseen) > 0.95


def test_weights_are_probabilities_whatever_the_batch(folder, speech, weights):
    guesser = guesser_of(speech, NoMorphology(), weights)
    words = list(gold(folder, 2))[:50]
    for word, found in zip(words, guesser.guess_batch(words, 20, True), strict=True):
        assert sum(np.exp(-each.weight) for each in found) == pytest.approx(1, abs=0.01)
        assert guesser.guess_batch([word], 1, True) == [found[:1]]


def test_a_pack_with_one_ngram_alone_still_speaks(folder, speech):
    later = {f"letters/{name}" for name in ("forward", "words", "by_ending", "names")}
    older = {name: block for name, block in speech.items() if name not in later}
    assert accuracy(guesser_of(older, NoMorphology()), gold(folder, 2)) > 0.4


@pytest.mark.parametrize(
    ("name", "block"),
    [
        ("judge/clues", b"abc"),
        ("judge/hidden", b""),
        ("judge/scales", np.full(3, np.nan, np.float32)),
        ("letters/words", b"not deflated"),
        ("letters/words", zlib.compress(b"\xff\xff\0\0")),
        ("letters/by_ending", np.zeros(2, np.uint32)),
        ("letters/names", np.zeros(2, np.uint32)),
        ("letters/forward", np.zeros(9, np.uint32)),
    ],
)
def test_damage_is_reported(speech, weights, name, block):
    trained = {f"judge/{key}": value for key, value in weights._asdict().items()}
    with pytest.raises(ModelError, match="damaged"):
        guesser_of({**speech, **trained, name: block}, NoMorphology()).guess_batch(["bad"], 1, True)
