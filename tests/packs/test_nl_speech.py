"""Dutch pronunciation, from a pack whose dictionary lacks the words that are tried."""

import pytest

from benchmarks.pronunciation_nl import fold
from scripts.dutch_speech.notation import convert
from tests.support import REPOSITORY
from twolevel.building.speech import build_speech
from twolevel.building.tokens import token_blocks
from twolevel.engine import Engine
from twolevel.files.sections import Sections, prefixed
from twolevel.speech.pronouncer import Pronouncer

PACK = REPOSITORY / "fst/nl.tlm"

# Each word, and a stretch of its IPA.
UNLISTED = {
    # Devoicing at a seam
    "hoofdagent": "ˈoːftaːɣɛnt",
    "huidarts": "ˈœytɑrts",
    "loofdak": "ˈoːfdɑk",
    "handappel": "ˈɑntɑp",
    "goudader": "ˈɑutaːd",
    "webadres": "ˈɛpaːd",
    "roodachtig": "ˈoːtɑx",
    # No digraph across a seam
    "beleidschef": "tsʃɛf",
    # None before an ending that starts with a vowel
    "huizen": "œyzən",
    "brieven": "ivən",
    "werkeloze": "loːzə",
    "brandde": "ɑndə",
    # Open and closed syllables
    "dagen": "aːɣən",
    "kippen": "ɪpən",
    "lezen": "eːzən",
    "schepen": "eːpən",
    # Compound stress
    "avonduur": "ˈaːvɔntyr",
    "avontuur": "ntˈyr",
    "opgebeld": "ˈɔpɣəbɛlt",
    "eenheidsworst": "ˈeːnɦɛits",
    # on- is stressed before a noun only
    "onecht": "ɔnˈɛxt",
    "ondankbaar": "ɔndˈɑŋk",
    "onrecht": "ˈɔnrɛxt",
    "onmens": "ˈɔnmɛns",
    # Suffixes that bear stress
    "heldin": "ɦɛldˈɪn",
    "vriendin": "vrindˈɪn",
    "koningin": "ŋˈɪn",
    # That attract it
    "nadelige": "naːdˈeːləɣə",
    "afvallig": "ɑfvˈɑləx",
    "opmerkelijk": "mˈɛrk",
    "tegenstrijdige": "strˈɛidəɣə",
    # Neutral ones
    "kampioenschap": "ˈunsxɑp",
    "onverdraagzaamheid": "drˈaːxzaːmɦɛit",
    # Romance ones
    "absurditeit": "ditˈɛit",
    "democratisch": "krˈaːtis",
}


@pytest.fixture(scope="module")
def say():
    rules = REPOSITORY / "rules/nl"
    blocks = prefixed("speech", build_speech(rules, exclude=UNLISTED.__contains__))
    blocks |= token_blocks(rules, blocks)
    pronouncer = Pronouncer(Sections(blocks).under("speech"), Engine.read(PACK).morphology)
    return lambda word: pronouncer.pronounce_batch([word])[0][0]


@pytest.mark.parametrize(("word", "stretch"), UNLISTED.items())
def test_unlisted_word(say, word, stretch):
    found = say(word)
    assert found.source != "lexicon"
    assert stretch in found.ipa


@pytest.mark.parametrize(
    ("token", "ipa"),
    [
        ("21", "ˈeːnəntʋɪntəx"),
        ("3,5", "drˈi kˈɔmaː vˈɛif"),
        ("KLM", "kˌaːˌɛlˈɛm"),
        ("tv's", "tˌeːvˈeːs"),
        ("héél", "ɦˈeːl"),
        ("HUIS", "ɦˈœys"),
    ],
)
def test_token(say, token, ipa):
    assert say(token).ipa == ipa


@pytest.mark.parametrize(
    ("word", "source", "phones"),
    [
        ("aanpassing", "ˈampɑsɪŋ", "AA1 N P A S I NG"),
        ("overbruggen", "ovəɹˈbɹʏxən", "OO V AX R B R U1 GH AX N"),
        ("etage", "eˈtaʒə", "EE T AA1 ZJ AX"),
        ("trip", "tɹɪp", "T R I1 P"),
        ("vulden", "vʏldən", None),
        ("terugveren", "ˈtsupə", None),
    ],
)
def test_source_entries_become_phonemes_or_are_dropped(word, source, phones):
    assert convert(word, source) == phones


def test_folding_keeps_real_differences():
    assert fold("ɦœy̯sxənoːt") == fold("hœysɣənot")
    for right, wrong in [("ɦœytɑrts", "ɦœydɑrts"), ("daːɣən", "dɑɣən"), ("leːzən", "leːsən")]:
        assert fold(right) != fold(wrong)
