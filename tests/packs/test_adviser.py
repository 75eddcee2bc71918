"""The learned model that rescores what a pack is unsure of."""

import pytest
from support import REPOSITORY

from twolevel.analysis.adviser import ADVICE, Advice, member_starts
from twolevel.building.pack import adviser_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.engine import Engine
from twolevel.errors import InputError, ModelError
from twolevel.files.sections import Sections
from twolevel.shipped import find_pack
from twolevel.training.gold import GoldWord
from twolevel.training.retraining import retrained

SECTION = f"morphology/{ADVICE}"
MEMBERS = ["kwart", "bal", "zee", "mog", "Staat", "ver", "pels", "lam", "rente", "tor", "in"]
WORDS = [first + last.lower() for first in MEMBERS for last in MEMBERS]
WORDS += ["", "12", "жук", "a" * 300, "zee-egel", "auto's", "ﬁlmster"]


@pytest.fixture(scope="module")
def advised():
    return Engine.read(find_pack("nl"))


@pytest.fixture(scope="module")
def unadvised(advised):
    return Engine(Sections({k: v for k, v in advised.sections.items() if k != SECTION}))


def test_only_unsure_words_change(advised, unadvised):
    moved = 0
    answers = (engine.analyser(1, True)(WORDS) for engine in (unadvised, advised))
    for before, after in zip(*answers, strict=True):
        if not before or before[0].probability >= 0.9:
            assert after == before
        else:
            moved += member_starts(before[0]) != member_starts(after[0])
    assert moved


def test_function_words_take_no_advice(advised):
    [[first]] = advised.analyser(1, True)(["indien"])
    assert first.analysis == "indien+Conj"


@pytest.mark.parametrize("guess", [True, False])
def test_n_does_not_change_the_order_or_the_figures(advised, guess):
    whole = advised.analyser(0, guess)(WORDS)
    for n in 1, 2, 5, 7:
        assert advised.analyser(n, guess)(WORDS) == [found[:n] for found in whole]


def test_weights_rise_and_are_the_sums_of_their_parts(advised):
    names = set()
    for found in advised.analyser(0, True, why=True)(WORDS):
        weights = [each.weight for each in found]
        assert weights == sorted(weights)
        assert all(0 <= each.probability <= found[0].probability for each in found)
        assert sum(each.probability for each in found) < 1.01
        for each in found:
            assert sum(part for _, part in each.why) == pytest.approx(each.weight, abs=0.02)
            names.add(tuple(name for name, _ in each.why))
    assert [each[-1] for each in names] == ["adviser"]


def test_the_same_analyses_are_offered(advised, unadvised):
    answers = (engine.analyser(0, True)(WORDS) for engine in (unadvised, advised))
    for before, after in zip(*answers, strict=True):
        assert sorted(each.analysis for each in before) == sorted(each.analysis for each in after)


def test_training_turns_the_adviser_off(advised):
    trained = retrained(advised, [GoldWord("zeebal", ("zee", "bal"))], {})
    [[first]] = trained.analyser(1, True, why=True)(["zeebal"])
    assert "adviser" not in dict(first.why)


@pytest.mark.parametrize(
    "settings", [b"[]", b"{}", b'{"classes":[],"sure":1,"scale":NaN,"seam_cost":0}']
)
def test_damaged_settings_are_refused(advised, settings):
    engine = Engine(Sections({**advised.sections, SECTION: settings}))
    with pytest.raises(ModelError, match="is damaged: the adviser needs a list"):
        engine.analyser(1, True)(["zeebal"])


def test_an_adviser_must_be_a_learned_model():
    with pytest.raises(InputError, match="must be made by 'twolevel learn"):
        adviser_blocks(REPOSITORY / "rules/nl/ranker.tlm", Advice(["N"], 0.9, 1, 0))


def test_a_bad_setting_is_named(tmp_path):
    (tmp_path / "rules/xx").mkdir(parents=True)
    (tmp_path / "rules/xx/pack.toml").write_text('adviser = "adviser.tlm"\n')
    with pytest.raises(InputError, match=r"pack\.toml: the adviser needs a list"):
        PackSources.read("xx", tmp_path)
