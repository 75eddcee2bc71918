"""The shipped Dutch pack's morphology."""

import re

import pytest
from support import REPOSITORY

import twolevel
from twolevel.building.pack import morphology_blocks, ranker_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.engine import Engine
from twolevel.files.modelfile import read_model_file
from twolevel.files.sections import Sections
from twolevel.ranking.tables import RankerTables


@pytest.fixture(scope="module")
def dutch():
    return twolevel.load("nl")


def parts(analysis):
    return "+".join(morpheme.form for morpheme in analysis.morphemes)


@pytest.mark.parametrize(
    ("word", "morphemes", "lemma"),
    [
        ("beneveling", "be+nevel+ing", "beneveling"),
        ("nadelige", "na+deel+ig+e", "nadelig"),
        ("hoofdagent", "hoofd+agent", "hoofdagent"),
        ("heldin", "held+in", "heldin"),
        ("avonduur", "avond+uur", "avonduur"),
        ("avontuur", "avontuur", "avontuur"),
        ("bejaardentehuizen", "bejaarde+en+tehuis+en", "bejaardentehuis"),
        ("straten", "straat+en", "straat"),
        ("kippen", "kip+en", "kip"),
        ("zeeën", "zee+en", "zee"),
        ("opgebeld", "op+ge+bel+d", "opbellen"),
        ("koninkje", "koning+kje", "koning"),
    ],
)
def test_best_analysis(dutch, word, morphemes, lemma):
    best = dutch.analyse(word)[0]
    assert (parts(best), best.lemma) == (morphemes, lemma)


@pytest.mark.parametrize("word", ["beneveling", "ontbossing"])
def test_a_verbal_prefix_cannot_follow_a_nominal_suffix(dutch, word):
    analyses = dutch.analyse(word, n=0)
    assert analyses[0].category == "N"
    assert "V" not in {analysis.category for analysis in analyses}


def test_on_makes_adjectives_and_nouns(dutch):
    assert [dutch.analyse(word)[0].category for word in ("onecht", "onrecht")] == ["Adj", "N"]


def test_levels_order_the_tree(dutch):
    tree = dutch.analyse("onverdraagzaamheid")[0].tree
    assert re.sub(r"\]\w+", "]", tree) == "[[on [[ver [draag]] zaam]] heid]"


def test_both_readings_of_an_ambiguous_compound(dutch):
    assert {"kwart+slag+en", "kwarts+laag+en"} <= set(map(parts, dutch.analyse("kwartslagen", n=5)))


def test_a_compound_whose_nouns_are_not_listed():
    sources = PackSources.read("nl", REPOSITORY)
    blocks = morphology_blocks(sources, lambda word: word in ("bejaarde", "tehuis"))
    blocks |= ranker_blocks(RankerTables.from_sections(read_model_file(sources.ranker)))
    [[best]] = Engine(Sections(blocks)).morphology.analyse_batch(["bejaardentehuizen"], 1, True)
    assert re.fullmatch(r"\[\[\[\[.+\]N en\]N \[.+\]N\]N en\]N", best.tree)
    assert best.analysis.replace("+", "") == "bejaardeentehuisNPl"


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("dag+N+Pl", "dagen"),
        ("brief+N+Pl", "brieven"),
        ("kous+N+Pl", "kousen"),
        ("auto+N+Pl", "auto's"),
        ("bacterie+N+Pl", "bacteriën"),
        ("hoofdstad+N+Pl", "hoofdsteden"),
        ("mogelijkheid+N+Pl", "mogelijkheden"),
        ("bal+N+Dim+Sg", "balletje"),
        ("boom+N+Dim+Sg", "boompje"),
        ("auto+N+Dim+Pl", "autootjes"),
        ("opbellen+V+Pres+3Sg", "belt op"),
        ("overleven+V+PastPart", "overleefd"),
        ("eisen+V+PastPart", "geëist"),
        ("verstaan+V+Past+Pl", "verstonden"),
        ("verliezen+V+PastPart", "verloren"),
        ("duur+Adj+Cmp", "duurder"),
        ("officieel+Adj+E", "officiële"),
        # The same rules, through the unknown root.
        ("smoep+N+Pl", "smoepen"),
        ("kloop+N+Pl", "klopen"),
        ("snup+N+Pl", "snuppen"),
        ("pluif+N+Pl", "pluiven"),
        ("droes+Adj+E", "droeze"),
        ("knurfel+N+Pl", "knurfels"),
        ("flurken+V+PastPart", "geflurkt"),
    ],
)
def test_best_form(dutch, analysis, form):
    assert dutch.generate(analysis)[0].form == form


def test_the_lexicon_is_large_enough_without_its_names():
    text = (REPOSITORY / "lexc/nl/generated/stems.lexc").read_text("utf-8")
    assert len(set(re.findall(r"^[a-z]\w+", text, re.MULTILINE))) >= 30_000
