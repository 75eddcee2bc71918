import json

import pytest

from twolevel.cli import run

TEXT = "Zorb, the U.S. cat, paid $5 (really)!\nblicket zorb 🙂 Zorb."


@pytest.fixture
def pronounce(capsys, tmp_path):
    def call(text, *options, status=0):
        (tmp_path / "input").write_text(text, encoding="utf-8")
        assert run(["pronounce", "-i", str(tmp_path / "input"), *options]) == status
        return capsys.readouterr()

    return call


def test_text_keeps_punctuation_and_offsets(pronounce):
    output = pronounce(TEXT, "--text", "--format", "json")
    tokens = [json.loads(line) for line in output.out.splitlines()]
    texts = [token.get("word") or token["punctuation"] for token in tokens]
    lines = TEXT.split("\n")
    assert texts == [lines[each["line"] - 1][each["start"] : each["end"]] for each in tokens]
    assert "".join(texts) == "".join(TEXT.split())
    assert {"U.S.", "$5"} < set(texts)
    assert [token["word"] for token in tokens if "error" in token] == ["🙂"]
    assert "'🙂' has no pronunciation" in output.err


def test_text_for_people_and_as_a_table(pronounce):
    assert pronounce("Cat, dog!", "--text").out == "/kˈæt/, /dˈɔɡ/!\n"
    table = pronounce("Cat, ", "--text", "--format", "tsv", "--phones", "arpabet").out
    assert table == "Cat\tK AE1 T\t1\t0\t3\n,\t\t1\t3\t4\n"


def test_unknown_words_come_by_frequency(pronounce, tmp_path):
    options = ["--text", "--unknown-only", "--format", "tsv"]
    rows = [line.split("\t") for line in pronounce(TEXT, *options).out.splitlines()]
    assert [(row[0], row[2]) for row in rows] == [("Zorb", "3"), ("blicket", "1")]
    (tmp_path / "mine").write_text("zorb\tZ AO1 B\nblicket\tB L IH1 K\n")
    assert pronounce(TEXT, *options, "--lexicon", str(tmp_path / "mine")).out == ""


def test_a_line_may_give_its_own_class(pronounce):
    options = ["--class", "VBD", "--format", "tsv", "--phones", "arpabet"]
    assert pronounce("read\nread\tVB\n", *options).out == "read\tR EH1 D\nread\tR IY1 D\n"
    assert "after 'read': 'Q' is not a word class" in pronounce("read\tQ\n", status=1).err


def test_analyse_takes_a_lexicon(capsys, tmp_path):
    (tmp_path / "mine").write_text("zorbe\tV\n")
    options = ["--lexicon", str(tmp_path / "mine"), "--no-guess", "--why"]
    assert run(["analyse", *options, "zorbing"]) == 0
    assert "zorbe+V+PresPart" in capsys.readouterr().out
