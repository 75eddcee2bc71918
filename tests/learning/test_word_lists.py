"""Reading a segmented word list, and aligning its rows."""

import random

import pytest
from invented_language import invented_rows, write_rows

from twolevel.learned.kinds import kinds_of
from twolevel.learning.alignment import align
from twolevel.learning.preparing import prepare
from twolevel.training.gold import read_gold


@pytest.fixture
def read(tmp_path):
    return lambda *lines: read_gold(write_rows(tmp_path / "gold.tsv", [[line] for line in lines]))


@pytest.mark.parametrize(
    ("line", "morphemes", "boundaries"),
    [
        ("happiness\thappy @@ness", ("happy", "ness"), "+"),
        ("happiness\thappy + ness", ("happy", "ness"), "+"),
        ("huidartsen\thuid#arts+en", ("huid", "arts", "en"), "#+"),
        ("unkind\tun-kind", ("un", "kind"), "-"),
        ("unkempt\tun+*kempt", ("un", "*kempt"), "+"),
        ("e-mails\te-mail+s", ("e-mail", "s"), "+"),
        ("emails\te-mail s", ("e-mail", "s"), "+"),
        ("C#ish\tC#+ish", ("C#", "ish"), "+"),
        ("C++s\tC++ @@s", ("C++", "s"), "+"),
    ],
)
def test_notations(read, line, morphemes, boundaries):
    (row,) = read(line)
    assert (row.morphemes, row.boundaries) == (morphemes, boundaries)


def test_counts_are_told_from_sigmorphon_categories(read):
    assert [row.frequency for row in read("ab\ta+b\t100", "cd\tc+d\t7", "e\te")] == [100, 7, 1]
    assert [row.frequency for row in read("ab\ta+b\t100", "cd\tc+d\t010")] == [1, 1]


@pytest.mark.parametrize(
    ("word", "forms", "surfaces"),
    [
        ("happiness", "happy ness", ("happi", "ness")),
        ("baker", "bake er", ("bak", "er")),
        ("stopper", "stop er", ("stopp", "er")),
        ("self-made", "self made", ("self-", "made")),
        ("bäume", "baum e", ("bäum", "e")),
        ("went", "go ed", None),
        ("a", "a b", None),
    ],
)
def test_alignment(word, forms, surfaces):
    assert align([(word, forms.split())]) == [surfaces]


def test_an_insertion_goes_with_the_morpheme_that_causes_it():
    rows = [(stem + "es", [stem, "s"]) for stem in ("fox", "bush", "kiss")]
    aligned = align([*rows, ("flies", ["fly", "s"])])
    assert aligned == [("fox", "es"), ("bush", "es"), ("kiss", "es"), ("fli", "es")]


def test_examples_keep_every_row_in_any_order(tmp_path):
    rows = [*invented_rows(600), ("went", "go+ed")]
    first = prepare(read_gold(write_rows(tmp_path / "a.tsv", rows)))
    random.Random(1).shuffle(rows)
    assert prepare(read_gold(write_rows(tmp_path / "b.tsv", rows))).examples == first.examples
    assert [row.word for row in first.unaligned] == ["went"]
    assert len(first.examples.words) == 600
    for example in first.examples.words:
        assert "".join(piece.surface for piece in example.pieces) == example.word
    assert kinds_of(["новое", "слово", "лар"], first.roles) == ["root", "root", "suffix"]
