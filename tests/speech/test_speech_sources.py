"""A small language, made of data alone."""

import random

import pytest

from twolevel.building.speech import build_speech
from twolevel.errors import GrammarError, ModelError
from twolevel.files.sections import Sections
from twolevel.speech.pronouncer import Pronouncer

FILES = {
    "speech.toml": """\
affixes = "affixes.toml"
spare_vowel = "A"
dictionary = { file = "words.dict" }
rules = { letters = "letters.rules", sounds = "sounds.rules" }
spelling = { letters = "adiot", vowels = "aio" }
phone_sets.ipa = { unstressed = "{}", primary = "ˈ{}", secondary = "ˌ{}" }
[vowels]
A = { ipa = "a" }
I = { ipa = "i" }
O = { ipa = "o" }
[consonants]
D = { ipa = "d" }
T = { ipa = "t" }
CH = { ipa = "tʃ" }
""",
    "affixes.toml": '[suffixes.plain]\ni = "I0"\n',
    "words.dict": "tata T A1 T A0\ndodi D O1 D I0\ndita D I1 T A0\ndita(2) D I0 T A1 # rare\n",
    "letters.rules": "t -> CH / _ i ;",
    "sounds.rules": "D -> T / _ # ;",
}


class NoAnalyses:
    def analyse_batch(self, words, n, guess):
        return [[] for _ in words]


def build(folder, changes=None, exclude=lambda word: False):
    for name, text in (FILES | (changes or {})).items():
        (folder / name).write_text(text, encoding="utf-8")
    return Sections(build_speech(folder, exclude=exclude))


def said(sections, word):
    results = Pronouncer(sections, NoAnalyses()).pronounce_batch([word], 0)[0]
    return [(result.ipa, result.source) for result in results]


def test_lexicon_rules_and_model_work_together(tmp_path):
    sections = build(tmp_path)
    assert said(sections, "dita") == [("dˈita", "lexicon"), ("ditˈa", "lexicon")]
    assert said(sections, "dotid")[0] == ("dˈotʃit", "guess")


def test_rules_alone_need_no_dictionary(tmp_path):
    rules = "a -> A 1 / # t _ ; a -> A 0 ; t -> T ;"
    assert said(build(tmp_path, {"words.dict": "", "letters.rules": rules}), "tata") == [
        ("tˈata", "guess")
    ]


def test_an_excluded_word_leaves_no_trace(tmp_path):
    excluded = build(tmp_path, exclude=lambda word: word == "tata")
    never_there = build(tmp_path, {"words.dict": FILES["words.dict"].partition("\n")[2]})
    assert dict(excluded) == dict(never_there) != dict(build(tmp_path))


@pytest.mark.parametrize(
    ("file", "old", "new", "line", "message"),
    [
        ("words.dict", "D O1", "D U1", 2, "'U1' is not a phone"),
        ("words.dict", "dodi D O1 D I0", "dodi", 2, "has no phones"),
        ("affixes.toml", "I0", "E0", 2, "'E0' is not a phone"),
        ("speech.toml", '"A"', '"T"', 2, "not among the vowels"),
        ("speech.toml", 'ipa = "i"', "ipa = 3", 9, "must be a string"),
        ("speech.toml", "[consonants]", "[consonants", 11, "]"),
        ("sounds.rules", "D", "G", 1, "'G' is not"),
    ],
)
def test_a_mistake_is_located(tmp_path, file, old, new, line, message):
    with pytest.raises(GrammarError, match=message) as caught:
        build(tmp_path, {file: FILES[file].replace(old, new)})
    assert (caught.value.file, caught.value.line) == (str(tmp_path / file), line)


def test_damaged_sections_are_refused_or_harmless(tmp_path):
    sections = build(tmp_path)
    chance = random.Random(3)
    refused = 0
    for name in sections:
        for _ in range(100):
            block = bytearray(sections[name])
            block[chance.randrange(len(block))] = chance.randrange(256)
            if chance.random() < 0.1:
                del block[chance.randrange(len(block)) :]
            try:
                for word in ("dita", "dotid"):
                    said(Sections({**sections, name: bytes(block)}), word)
            except ModelError:
                refused += 1
    assert refused > 300
