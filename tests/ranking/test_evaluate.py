import json

import pytest

from twolevel import Analysis, Morpheme
from twolevel.buckets import bucket
from twolevel.training.evaluation import evaluate
from twolevel.training.gold import GoldWord, read_gold

# The untrained pack answers sano+ja (N), talola (N; talo+la is second), puna (A) and kivi.
GOLD = "sanoja\tsano @@ja\t010\tN\ntalola\ttalo+la\tN,V\npuna\tPuna\tV\nkivi\tki+vi\n"


def answer(text):
    morphemes = tuple(Morpheme(form, form, "root", True) for form in text.split("+"))
    return Analysis(text, 0, morphemes=morphemes)


def scores(gold, *answers):
    return evaluate([GoldWord("w", tuple(gold.split("+")))], [[*map(answer, answers)]])


def test_figures(cli):
    status, output, _ = cli("evaluate gold -m xx.tlm --format json", gold=GOLD)
    report = json.loads(output)
    expected = {
        "words": 4,
        "precision": 60,  # 3 of 5
        "recall": 42.86,  # 3 of 7
        "f1": 50,
        "accuracy": 50,
        "accuracy_at_5": 75,
        "accuracy_at_any": 75,
        "class_accuracy": 66.67,
        "failures": [],
    }
    assert (status, {name: report[name] for name in expected}) == (0, expected)
    examples = [
        {"word": "talola", "gold": "talo+la", "given": "talola"},
        {"word": "kivi", "gold": "ki+vi", "given": "kivi"},
    ]
    kind = "a complex word was left whole"
    assert report["errors"] == [{"kind": kind, "count": 2, "examples": examples}]
    text = cli("evaluate gold -m xx.tlm -j 2")[1]
    assert "Morpheme F1          50.00%" in text
    assert "talola: talola, should be talo+la" in text


def test_morphemes_count_only_in_their_order():
    result = scores("a+b+c+a", "c+a+b")
    assert (result.precision, result.recall, result.f1) == (66.67, 50, 57.14)


def test_a_space_separates_morphemes_in_an_answer_too():
    assert scores("a+b+c", "a b+c").accuracy == 100


def test_ranks_count_distinct_segmentations():
    fifth = scores("a+b", "c", "c", "d", "e", "f", "a+b")
    sixth = scores("a+b", "c", "d", "e", "f", "g", "a+b")
    assert (fifth.accuracy, fifth.accuracy_at_5) == (0, 100)
    assert (sixth.accuracy_at_5, sixth.accuracy_at_any) == (0, 100)


@pytest.mark.parametrize(
    ("gold", "given", "kind"),
    [
        ("a+b", [], "no analysis"),
        ("ab", ["a+b"], "a simple word was split"),
        ("ab+c", ["a+b+c"], "a part was split too far"),
        ("a+b+c", ["ab+c"], "a part was left whole"),
        ("ae+b", ["a+b"], "one morpheme is spelt otherwise"),
        ("ab+c", ["a+bc"], "a seam is in another place"),
    ],
)
def test_kinds_of_error(gold, given, kind):
    assert [error.kind for error in scores(gold, *given).errors] == [kind]


def test_thresholds(cli):
    assert cli("evaluate gold -m xx.tlm --require f1=50 --require recall=40", gold=GOLD)[0] == 0
    status, output, error = cli("evaluate gold -m xx.tlm --require f1=50.1 --format json")
    assert (status, error) == (1, "twolevel: f1 is 50.0, below 50.1\n")
    assert json.loads(output)["failures"] == [{"measure": "f1", "required": 50.1, "value": 50}]
    for bad in "f1", "f1=0.9", "f1=nan", "f2=50":
        assert cli(f"evaluate gold -m xx.tlm --require {bad}")[0] == 2
    status, _, error = cli("evaluate bare -m xx.tlm --require class_accuracy=9", bare="a\ta\n")
    assert (status, "bare gives no word classes" in error) == (1, True)


def test_buckets(cli):
    assert [bucket(word) for word in ("sanoja", "talola", "puna", "kivi")] == [7, 8, 4, 3]
    report = json.loads(cli("evaluate gold -m xx.tlm --format json --buckets 3,7-8", gold=GOLD)[1])
    assert (report["words"], report["accuracy"]) == (3, 33.33)


def test_classes_of_another_tag_set_get_a_notice(cli):
    error = cli("evaluate gold -m xx.tlm", gold="talo\ttalo\tNOUN\n")[2]
    assert "such as NOUN; the model has N, V, A" in error


def test_a_plain_grammar_is_refused(cli):
    status, _, error = cli("evaluate gold -m plain.tlm", gold=GOLD)
    assert (status, "plain grammar, which cannot be evaluated" in error) == (1, True)


def test_gold_notations(tmp_path):
    (tmp_path / "gold").write_bytes(b"ab\ta + b\r\nab c\ta @@b c\t001\r\nC++s\tC++ @@s\nab\ta@@b")
    assert [row.morphemes for row in read_gold(tmp_path / "gold")] == [
        ("a", "b"),
        ("a", "b", "c"),
        ("C++", "s"),
        ("a", "b"),
    ]
