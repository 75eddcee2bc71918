"""Phone sets with habits, and syllables: in English, and in a language made of data alone."""

from types import SimpleNamespace

import pytest

from twolevel.building.phone_sets import phone_set_blocks
from twolevel.building.speech_sources import SpeechSources
from twolevel.errors import GrammarError, ModelError
from twolevel.files.sections import Sections, prefixed
from twolevel.misaki import Fallback
from twolevel.speech.notation import Notation
from twolevel.speech.phones import PhoneTable

SETTINGS = """\
affixes = "affixes.toml"
spare_vowel = "A"
spelling = { letters = "atr", vowels = "a" }
formats = { kaldi = "engine" }
vowels.A = { ipa = "a", engine = "a" }
consonants.T = { ipa = "t", engine = "t" }
consonants.R = { ipa = "r", engine = "r" }
phone_sets.ipa = { unstressed = "{}", primary = "ˈ{}", secondary = "ˌ{}", alphabet = "ipa" }
[phone_sets.engine]
unstressed = "{}0"
primary = "{}1"
secondary = "{}2"
rules = "engine.rules"
vowels = { E = "e" }
consonants = { D = "d" }
"""


class Language:
    def __init__(self, folder, settings=SETTINGS, rules="T A -> D E / 1 _ ;", words=()):
        (folder / "speech.toml").write_text(settings, encoding="utf-8")
        (folder / "affixes.toml").write_text("")
        (folder / "engine.rules").write_text(rules)
        self.sources = sources = SpeechSources(folder)
        blocks = phone_set_blocks(sources, map(self.sounds, words))
        self.speech = Sections(prefixed("phones", blocks))
        self.table = PhoneTable(sources.phone_sets(), sources.spare_vowel(), Sections(blocks))

    def sounds(self, word):
        return bytes(map(self.sources.symbols.index, word))

    def names(self, word, phone_set):
        return self.table.names(self.table.finish(self.sounds(word)), phone_set)

    def transcription(self, word):
        return Notation(self.speech, "pls").transcription(self.names(word, "ipa"))


def test_rules_bring_in_phones_for_their_set_alone(tmp_path):
    language = Language(tmp_path)
    assert language.names("TA1TA0", "ipa") == ("t", "ˈa", "t", "a")
    phones = language.names("TA1TA0", "engine")
    assert phones == ("t", "a1", "d", "e0")
    syllables = Notation(language.speech, "kaldi").syllables(phones)
    assert syllables == [(("t", "a"), 1), (("d", "e"), 0)]


def test_a_set_takes_the_names_that_it_lacks_from_another(tmp_path):
    settings = SETTINGS.replace('"t", engine = "t"', '"tʰ"').replace('engine = "r"', 'engine = "l"')
    language = Language(tmp_path, f'{settings}like = "ipa"')
    assert language.names("TRA1", "engine") == ("tʰ", "l", "a1")


def test_rules_that_leave_no_phones_are_ignored(tmp_path):
    assert Language(tmp_path, rules="1 -> [] ;").names("TA1", "engine") == ("t", "a1")


def test_onsets_are_listed_or_learned(tmp_path):
    assert Language(tmp_path).transcription("A0TRA1") == "atˈra"
    assert Language(tmp_path, words=["TRA1", "RA1"]).transcription("A0TRA1") == "aˈtra"
    assert Language(tmp_path, words=["TRA1", *2000 * ["RA1"]]).transcription("A0TRA1") == "atˈra"
    listed = f'{SETTINGS}[syllables]\nonsets = ["T"]'
    assert Language(tmp_path, listed, words=["TRA1"]).transcription("A0TRA1") == "atrˈa"


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ('kaldi = "engine"', 'kaldi = "sampa"', 4, "not among the phone sets"),
        ("kaldi =", "htk =", 4, "the formats are"),
        ('E = "e"', 'A = "e"', 14, "names two"),
        ('D = "d" }', 'D = "d" }\n[syllables]\nonsets = ["T A"]', 17, "'A' is not a consonant"),
    ],
)
def test_a_mistake_is_located(tmp_path, old, new, line, message):
    with pytest.raises(GrammarError, match=message) as caught:
        Language(tmp_path, SETTINGS.replace(old, new))
    assert caught.value.line == line


@pytest.mark.parametrize("blocks", [{}, {"phones/notation": b"[]"}, {"phones/notation": b"{}"}])
def test_an_old_or_damaged_pack_is_refused(blocks):
    with pytest.raises(ModelError):
        Notation(Sections(blocks), "kaldi")


@pytest.mark.parametrize(
    ("word", "espeak", "misaki", "xsampa"),
    [
        ("city", "sˈɪɾi", "sˈɪɾi", 's"Iti'),
        ("button", "bˈʌʔn̩", "bˈʌʔn", 'b"Vt@n'),
        ("churches", "tʃˈɜːtʃᵻz", "ʧˈɜɹʧᵻz", 'tS"3`tSIz'),
        ("about", "ɐbˈaʊt", "əbˈWt", '@b"aUt'),
        ("table", "tˈeɪbəl", "tˈAbᵊl", 't"eIb@l'),
    ],
)
def test_english_habits(english, word, espeak, misaki, xsampa):
    for phones, expected in {"espeak": espeak, "misaki": misaki, "xsampa": xsampa}.items():
        assert "".join(english.pronounce(word, phones=phones)[0].phones) == expected


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("city", ("sˈɪɾi", 3)),
        ("weeknote", ("wˈiknˌOt", 2)),
        ("寿司", (None, None)),
        ("", (None, None)),
    ],
)
def test_the_misaki_fallback(english, text, answer):
    assert Fallback(english)(SimpleNamespace(text=text)) == answer
