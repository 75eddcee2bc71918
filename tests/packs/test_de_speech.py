"""German pronunciation, from a pack whose dictionary lacks the words that are tried."""

import pytest
from support import REPOSITORY

from twolevel.building.speech import build_speech
from twolevel.building.tokens import token_blocks
from twolevel.engine import Engine
from twolevel.files.sections import Sections, prefixed
from twolevel.speech.pronouncer import Pronouncer

# Each word, and a stretch of its IPA without secondary stress.
UNLISTED = {
    # st and sp start a root
    "Sandstrahlen": "ntʃtʁaːl",
    "Wandspiegel": "ntʃpiːɡ",
    "Glasstab": "sʃtaːp",
    # A linking s stays with the first member
    "Arbeitsprozess": "aɪtspʁ",
    "Arbeitstier": "aɪtstiːɐ̯",
    "Zeitungspapier": "ʊŋspap",
    "Königstiger": "çstiːɡ",
    # No consonant crosses a seam
    "eisärmste": "ˈaɪsʔɛʁmstə",
    "Glasauge": "ˈaːsʔaʊɡə",
    "Waldameise": "ˈaltʔaːm",
    "Bergarbeiter": "ʁkʔaʁ",
    "Hausecke": "ˈaʊsʔɛk",
    # Devoicing is undone before an ending
    "Sommerkleider": "klaɪdɐ",
    "Lehmhäuser": "hɔʏzɐ",
    "Regentage": "taːɡə",
    "sandigere": "dɪɡəʁə",
    "Gebirgsflüsse": "flʏsə",
    "Nachtbusse": "bʊsə",
    "Reitlehrerinnen": "leːʁəʁɪnən",
    "Mäuschen": "ˈɔʏsçən",
    # Stress
    "Computerbildschirm": "jˈuːtɐbɪltʃɪʁm",
    "Mietvertragsauflösung": "mˈiːtfɛɐ̯tʁaːksʔaʊfløːzʊŋ",
    "aufzulösen": "ˈaʊftsuløːzən",
    "weggelöst": "vˈɛkɡəløːst",
    "zerlachen": "tsɛɐ̯lˈax",
    "Dorfbäckerei": "dˈɔʁfbɛkəʁaɪ",
    # The root's capital tells Weg from weg
    "Uferweg": "veːk",
}


@pytest.fixture(scope="module")
def say():
    engine = Engine.read(REPOSITORY / "fst/de.tlm")
    rules = REPOSITORY / "rules/de"
    unlisted = {word.lower() for word in UNLISTED}
    blocks = prefixed("speech", build_speech(rules, exclude=lambda word: word.lower() in unlisted))
    blocks |= token_blocks(rules, blocks)
    pronouncer = Pronouncer(Sections(blocks).under("speech"), engine.morphology)
    return lambda word, **options: pronouncer.pronounce_batch([word], **options)[0][0]


@pytest.mark.parametrize(("word", "stretch"), UNLISTED.items())
def test_unlisted_words(say, word, stretch):
    said = say(word)
    assert said.source != "lexicon"
    assert stretch in said.ipa.replace("ˌ", "")


def test_capitals_count_only_where_they_tell_words_apart(say):
    assert (say("Weg").ipa, say("weg").ipa) == ("vˈeːk", "vˈɛk")
    assert {say(word).ipa for word in ("Straße", "straße")} == {"ʃtʁˈaːsə"}
    assert say("HAUS").ipa == say("haus").ipa == "hˈaʊs"


@pytest.mark.parametrize(
    ("token", "words"),
    [("3,5", "drei Komma fünf"), ("1€", "ein Euro"), ("2.000", "zweitausend"), ("läßt", "lässt")],
)
def test_tokens_are_said_as_their_words(say, token, words):
    assert say(token).ipa == say(words).ipa


def test_a_hyphenated_word_is_stressed_on_its_first_part(say):
    assert say("US-Bank").ipa == "ˌuːˈɛsbˌaŋk"


def test_phone_sets(say):
    assert say("Bücher", phones="xsampa").phones == ("b", '"y:', "C", "6")
    assert say("Bücher", phones="espeak").phones == ("b", "ˈyː", "ç", "ɜ")
