"""Tokens, homographs and a user's lexicon, with the shipped English pack."""

import random
import shutil

import pytest
from support import REPOSITORY

import twolevel
from twolevel.building.tokens import token_blocks
from twolevel.files.modelfile import read_model_file

LEXICON = REPOSITORY / "tests/files/models/user-lexicon-1.tsv"


@pytest.fixture(scope="module")
def mine():
    return twolevel.load("en", lexicon=LEXICON)


def said(model, word, **options):
    return " ".join(model.pronounce(word, phones="arpabet", **options)[0].phones)


def unstressed(model, text):
    return " ".join(phone.rstrip("012") for phone in said(model, text).split())


@pytest.mark.parametrize(
    ("token", "phones"),
    [
        ("sister-in-law’s", "S IH1 S T ER0 IH0 N L AO2 Z"),
        ("GPUs", "JH IY2 P IY2 Y UW1 Z"),
        ("IDs", "AY2 D IY1 Z"),
        ("PhDs", "P IY2 EY2 CH D IY1 Z"),
        ("HDMI's", "EY2 CH D IY2 EH2 M AY1 Z"),
        ("DMed", "D IY2 EH1 M D"),
        ("US", "Y UW2 EH1 S"),
        ("AT&T", "EY2 T IY2 AH2 N D T IY1"),
        ("X.Q.Z.", "EH2 K S K Y UW2 Z IY1"),
        ("mp3", "EH2 M P IY2 TH R IY1"),
        ("fortyseven", "F AO2 R T IY0 S EH1 V AH0 N"),
        ("speech-to-text", "S P IY2 CH T UW2 T EH1 K S T"),
        ("résumé", "R EH1 Z AH0 M EY2"),
    ],
)
def test_a_token_is_said_by_its_kind(english, token, phones):
    assert said(english, token) == phones


@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("NASA", "nasa"),
        ("UNFRIENDING", "unfriending"),
        ("nai\u0308ve", "naive"),
        ("theKing", "the king"),
        ("getURLsFor", "get URLs for"),
        ("“snake_case,”", "snake case"),
        ("22nd", "twenty second"),
        ("1984", "nineteen eighty four"),
        ("1980s", "nineteen eighties"),
        ("2,001", "two thousand and one"),
        ("-0.25", "minus zero point two five"),
        ("$1.05", "one dollar five cents"),
        ("7%", "seven percent"),
        ("007", "zero zero seven"),
    ],
)
def test_a_token_sounds_like_its_words(english, token, words):
    assert unstressed(english, token) == unstressed(english, words)


def test_each_word_of_a_result_has_one_primary_stress(english):
    pieces = ["cat", "ATM", "s", "'s", "-", "7", "1,200", ".", " ", "Zorb", "é", "$", "th", "🙂"]
    chance = random.Random(1)
    tokens = ["".join(chance.choices(pieces, k=chance.randint(1, 5))) for _ in range(1500)]
    several = 0
    for token, results in zip(tokens, english.pronounce_many(tokens, n=3), strict=True):
        assert not (results and "🙂" in token)
        for result in results:
            counts = [word.count("ˈ") for word in result.ipa.split()]
            assert counts == [1] * (len(result.words) or 1), token
            several += bool(result.words)
    assert several > 50


@pytest.mark.parametrize(
    ("word", "category", "ending"),
    [
        ("record", "N", "EH1 K ER0 D"),
        ("records", "VBZ", "AO1 R D Z"),
        ("permit", "VERB", "M IH1 T"),
        ("read", "V", "IY1 D"),
        ("read", "VBD", "EH1 D"),
        ("reread", "V+Inf", "R IY0 R IY1 D"),
        ("reread", "V+Past", "R IY0 R EH1 D"),
        ("re-record", None, "AO1 R D"),
        ("house", "V", "AW1 Z"),
        ("moderate", "JJ", "AH0 T"),
        ("moderate", "V", "EY2 T"),
        ("cat", "DT", "AE1 T"),
    ],
)
def test_a_class_chooses_a_reading(english, word, category, ending):
    assert said(english, word, category=category).endswith(ending)
    [[result]] = english.pronounce_many([(word, category)], phones="arpabet")
    assert " ".join(result.phones).endswith(ending)


def test_a_homograph_gives_each_reading_unless_n_limits_them(english):
    assert [each.categories for each in english.pronounce("use")] == [("N",), ("V",)]
    assert len(english.pronounce("use", n=1)) == len(english.pronounce("the")) == 1
    with pytest.raises(twolevel.InputError, match="'Verbish' is not a word class"):
        english.pronounce("use", category="Verbish")


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("nguyen", "W IH1 N"),
        ("Nguyens", "W IH1 N Z"),
        ("Nguyen’s", "W IH1 N Z"),
        ("Nguyenesque", "W IH2 N EH1 S K"),
        ("anti-Nguyen", "AE2 N T IY0 W IH1 N"),
        ("unxkcdish", "AH0 N Z IH1 K S IY0 D IY0 IH0 SH"),
        ("Siobháns", "SH IH0 V AO1 N Z"),
        ("k8s's", "K EY1 T S IH0 Z"),
        ("Qxibied", "CH IY1 B IY0 D"),
        ("mogged", "M OW1 G D"),
        ("conflabbing", "K AH0 N F L AE1 B IH0 NG"),
        ("US", "UW1 Z"),
    ],
)
def test_derived_forms_follow_a_users_word(mine, word, phones):
    assert said(mine, word, guess=False) == phones


def test_a_users_word_leaves_other_words_alone(mine, english):
    for word in "us", "herring", "mogul", "smog", "use":
        assert mine.pronounce(word) == english.pronounce(word)


def test_a_user_may_list_variants_and_homographs(mine):
    assert [each.ipa for each in mine.pronounce("Herr", n=0)] == ["hˈɛɹ", "hˈɝ"]
    assert said(mine, "conflabs", category="VBZ") == "K AH0 N F L AE1 B Z"
    assert said(mine, "conflabs", category="NNS") == "K AA1 N F L AE2 B Z"


@pytest.mark.parametrize(
    ("word", "analysis"),
    [("zorbing", "zorbe+V+PresPart"), ("Qxibied", "Qxiby+V+Past"), ("blickets", "blicket+N+Pl")],
)
def test_a_users_root_is_known(mine, word, analysis):
    [best] = mine.analyse(word, guess=False, why=True)
    assert best.analysis == analysis
    assert all(morpheme.known for morpheme in best.morphemes)
    assert "".join(morpheme.surface for morpheme in best.morphemes) == word
    assert sum(value for _, value in best.why) == pytest.approx(best.weight, abs=0.01)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a\tN\tW QQ N", "'QQ' is not a phone"),
        ("a\tThing\tW IH1 N", "'Thing' is not a word class"),
        ("a\tN\twʘn", "'ʘ' is not a phone"),
        ("a\tN\tW\tx", "at most three columns"),
        ("\tN", "starts with a word"),
        ("a N W IH1 N", "put tabs"),
    ],
)
def test_a_bad_line_is_reported_with_its_number(tmp_path, line, message):
    (tmp_path / "words.tsv").write_text(f"# mine\nfine\n{line}\n", encoding="utf-8")
    with pytest.raises(twolevel.GrammarError, match=message) as caught:
        twolevel.load("en", lexicon=tmp_path / "words.tsv")
    assert caught.value.line == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sings = 1", "no setting 'sings'"),
        ("[ipa]\nx = 'QQ'", "'QQ'"),
        ("[numbers]\nlanguage = 'zz'", "no language 'zz'"),
        ("[initialisms]\nsayable = '('", "unterminated"),
    ],
)
def test_a_mistake_in_the_settings_names_the_file(tmp_path, text, message):
    folder = shutil.copytree(REPOSITORY / "rules/en", tmp_path / "en")
    (folder / "tokens.toml").write_text(text)
    with pytest.raises(twolevel.InputError, match=f"tokens.toml: .*{message}"):
        token_blocks(folder, read_model_file(REPOSITORY / "fst/en.tlm"))
