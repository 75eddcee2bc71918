"""The formats of speech engines, from the English pack."""

from xml.etree import ElementTree

import pytest

from twolevel.cli import run

PLS = "{http://www.w3.org/2005/01/pronunciation-lexicon}"
AWKWARD = ['"foxhole"', "AT&T", "a<b", "]]>", "dog's", "ice cream", "back\\slash", "bell\x07"]


@pytest.fixture
def printed(capsys):
    def printed(format, *arguments):
        assert run(["pronounce", "--format", format, *arguments]) == 0
        output, printed.notices = capsys.readouterr()
        return output

    return printed


@pytest.mark.parametrize(
    ("format", "entry"),
    [
        ("cmudict", "foxhole F AA1 K S HH OW2 L"),
        ("kaldi", "Foxhole F AA1 K S HH OW2 L"),
        ("lexiconp", "Foxhole 1.0 F AA1 K S HH OW2 L"),
        ("mfa", "foxhole\t1.0\tF AA1 K S HH OW2 L"),
        ("festival", """(lex.add.entry '("foxhole" nil (((f aa k s) 1) ((hh ow l) 0))))"""),
    ],
)
def test_a_repeated_word_has_one_entry(printed, format, entry):
    assert printed(format, "Foxhole", "", "Foxhole", " Foxhole ") == f"{entry}\n"
    assert printed(format, "--text", "Foxhole, (Foxhole)!") == f"{entry}\n"
    assert not printed.notices


def test_variants(printed):
    assert printed("cmudict", "-n", "0", "Either", "either").splitlines() == [
        "either IY1 DH ER0",
        "either(2) AY1 DH ER0",
    ]
    rows = [line.split("\t") for line in printed("mfa", "-n", "0", "zorbulate").splitlines()]
    probabilities = [float(row[1]) for row in rows]
    assert len({row[2] for row in rows}) == len(rows) > 2
    assert probabilities == sorted(probabilities, reverse=True)
    assert probabilities[0] == 1 > probabilities[-1] >= 0.01
    assert printed("festival", "-n", "0", "either") == printed("festival", "either")


def test_threads_keep_the_first_of_each_word(printed, tmp_path):
    (tmp_path / "words").write_text("cat\ndog\n" * 50_000 + "bird\ncat\n")
    output = printed("kaldi", "-j", "3", "-i", str(tmp_path / "words"))
    assert output == "cat K AE1 T\ndog D AO1 G\nbird B ER1 D\n"


def test_blanks_in_a_word_do_not_end_it(printed):
    output = printed("kaldi", "ice cream", "ice\u00a0cream", "ice\vcream")
    assert output == "ice_cream AY1 S K R IY2 M\n"


@pytest.mark.parametrize(
    ("format", "word"),
    [("kaldi", "<s>"), ("kaldi", "#0"), ("cmudict", "c#"), ("cmudict", "a(2)"), ("mfa", "寿司")],
)
def test_a_word_that_is_left_out_is_reported(printed, format, word):
    assert printed(format, word) == ""
    assert word in printed.notices


def test_pls(printed):
    root = ElementTree.fromstring(printed("pls", "-n", "2", "foxhole", "either", *AWKWARD))
    assert root.tag == f"{PLS}lexicon"
    assert list(root.attrib.values()) == ["1.0", "ipa", "en-US"]
    entries = {lexeme[0].text: [phoneme.text for phoneme in lexeme[1:]] for lexeme in root}
    assert entries["foxhole"] == entries['"foxhole"'] == ["ˈfɑksˌhoʊl"]
    assert entries["either"] == ["ˈiðɚ", "ˈaɪðɚ"]
    for word in AWKWARD[:-1]:
        assert word in entries or repr(word) in printed.notices


def test_ssml_keeps_the_text(printed):
    text = f"A foxhole & <b>寿司</b>,  a foxhole: {' '.join(AWKWARD)}"
    root = ElementTree.fromstring(printed("ssml", "--text", "--phones", "xsampa", text))
    assert "".join(root.itertext()) == text.replace("\x07", " ") + "\n"
    assert [word.attrib for word in root if word.text == "foxhole"] == 3 * [
        {"alphabet": "x-sampa", "ph": '"fAks%hoUl'}
    ]
    assert "寿司" in printed.notices


def test_ssml_of_a_list_keeps_each_line(printed):
    root = ElementTree.fromstring(printed("ssml", "cat", "cat", *AWKWARD[:-1]))
    assert "".join(root.itertext()).splitlines() == ["cat", "cat", *AWKWARD[:-1]]


@pytest.mark.parametrize(
    ("word", "syllables"),
    [("extreme", "ɛkˈstɹim"), ("atlantic", "ətˈlæntɪk"), ("chaotic", "keɪˈɑtɪk")],
)
def test_stress_is_marked_before_the_longest_onset(printed, word, syllables):
    assert f'ph="{syllables}"' in printed("ssml", word)


def test_another_phone_set(printed):
    assert printed("mfa", "--phones", "ipa", "cat") == "cat\t1.0\tk ˈæ t\n"
    assert 'alphabet="x-arpabet" ph="K AE1 T"' in printed("ssml", "--phones", "arpabet", "cat")
    assert 'alphabet="x-espeak" ph="sˈɪɾi"' in printed("ssml", "--phones", "espeak", "city")
