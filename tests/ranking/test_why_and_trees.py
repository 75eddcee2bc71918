import json
from dataclasses import replace

import pytest

import twolevel
from twolevel import Analysis, Morpheme
from twolevel.cli.trees import drawn_tree

WORDS = ["talola", "netalotonus", "vumela", "Merinkivit", "vumenpiro", "x[y] z"]


@pytest.fixture(params=["xx.tlm", "trained.tlm"])
def model(cli, request):
    gold = "talola\ttalo+la\nkivila\tkivi+la\nvumela\tvume+la\nsanoja\tsano+ja\n"
    assert cli("train gold -m xx.tlm -o trained.tlm", gold=gold)[0] == 0
    return twolevel.load(request.param)


def test_the_parts_sum_to_the_weight_and_asking_changes_nothing(model):
    explained = list(model.analyse_many(WORDS, n=0, why=True))
    for word, analyses in zip(WORDS, explained, strict=True):
        assert analyses
        assert [replace(each, why=None) for each in analyses] == model.analyse(word, n=0)
        for analysis in analyses:
            assert sum(dict(analysis.why).values()) == pytest.approx(analysis.weight, abs=0.01)


def test_asking_for_more_keeps_the_order(model):
    for word in WORDS:
        every = model.analyse(word, n=0)
        assert [model.analyse(word, n=n) for n in (1, 2, 3)] == [every[:n] for n in (1, 2, 3)]
        assert [each.weight for each in every] == sorted(each.weight for each in every)
        assert sum(each.probability for each in every) <= 1.001


def test_json_has_why_only_when_asked(cli):
    def first(option):
        return json.loads(cli(f"analyse -m xx.tlm --format json {option} sanoja")[1])["analyses"][0]

    explained = first("--why")
    assert {name: part for name, part in explained.pop("why").items() if part} == {"transducer": 3}
    assert explained == first("")


def test_text(cli):
    assert cli("analyse -m xx.tlm -n 0 --no-guess --why talola")[1] == (
        "talola\n"
        "  talola+N   talola     2.50  62%\n"
        "  talo+la+N  talo + la  3.00  38%\n"
        "\n"
        "             transducer  weight\n"
        "  talola+N         2.50    2.50\n"
        "  talo+la+N        3.00    3.00\n"
    )


def test_tree(cli):
    assert cli("analyse -m xx.tlm --tree netalotonus")[1].splitlines()[2:] == [
        "    N",
        "    ├─ A",
        "    │  ├─ ne (prefix)",
        "    │  └─ A",
        "    │     ├─ N ─ talo",
        "    │     └─ ton (suffix)",
        "    └─ us (suffix)",
    ]
    assert cli("analyse -m xx.tlm --tree vume")[1].endswith("\n    N ─ vume (guess)\n")


@pytest.mark.parametrize("form", ["a b", "[", "]", "[[a]N b]N", "a]N [", " ", "{0}"])
def test_forms_that_look_like_a_tree(form):
    morphemes = (Morpheme(form, form, "root", True), Morpheme(form, form, "suffix", True))
    analysis = Analysis("", 0, tree=f"[[[{form}]N {form}]A]V", morphemes=morphemes)
    assert drawn_tree(analysis) == ["V ─ A", f"    ├─ N ─ {form}", f"    └─ {form} (suffix)"]


@pytest.mark.parametrize("option", ["--why", "--tree"])
def test_where_they_cannot_be_given(cli, option):
    status, _, error = cli(f"analyse -m plain.tlm {option} sheep")
    assert (status, "plain.tlm is a plain grammar" in error) == (1, True)
    status, _, error = cli(f"analyse -m xx.tlm --format tsv {option} talo")
    assert (status, f"{option} goes with --format text or json" in error) == (2, True)
