"""The shipped German pack's morphology."""

import re

import pytest
from support import REPOSITORY

import twolevel


@pytest.fixture(scope="module")
def german():
    return twolevel.load("de")


def parts(analysis):
    return "+".join(morpheme.form for morpheme in analysis.morphemes)


@pytest.mark.parametrize(
    ("word", "morphemes", "lemma"),
    [
        ("Abteilungen", "ab+teil+ung+en", "Abteilung"),
        ("Reisende", "reis+end+e", "reisen"),
        ("Arbeitsprozess", "Arbeit+s+Prozess", "Arbeitsprozess"),
        ("eisärmste", "Eis+arm+st+e", "eisarm"),
        ("Häusern", "Haus+er+n", "Haus"),
        ("aufgelöst", "auf+ge+lös+t", "auflösen"),
        ("nimmt", "nehm+t", "nehmen"),
        ("FUSSBALL", "Fuß+Ball", "Fussball"),
    ],
)
def test_best_analysis(german, word, morphemes, lemma):
    best = german.analyse(word)[0]
    assert (parts(best), best.lemma) == (morphemes, lemma)


@pytest.mark.parametrize(
    ("word", "tree"),
    [
        ("Mietvertragsauflösung", "[[[[miet] [Vertrag]] s] [[auf [lös]] ung]]"),
        ("Nahverkehrszug", "[[[[nah] [Verkehr]] s] [Zug]]"),
        ("Computerbildschirm", "[[Computer] [[Bild] [Schirm]]]"),
    ],
)
def test_branching(german, word, tree):
    assert re.sub(r"\]\w+", "]", german.analyse(word)[0].tree) == tree


def test_every_seam_of_a_long_compound(german):
    members = "Rind fleisch etikettierungs überwachungs aufgaben übertragungs gesetz".split()  # noqa: SIM905
    surfaces = [morpheme.surface for morpheme in german.analyse("".join(members))[0].morphemes]
    starts = {"".join(surfaces[:count]) for count in range(len(surfaces))}
    assert {"".join(members[:count]) for count in range(len(members))} <= starts


def test_a_truncated_word(german):
    assert german.analyse("Vor-")[0].analysis.endswith("+Trunc")


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("Großstadt+N+Pl+Dat", "Großstädten"),
        ("Lehrerin+N+Pl+Nom", "Lehrerinnen"),
        ("Farbstoff+N+Pl+Nom", "Farbstoffe"),
        ("Knurfel+N+Pl+Dat", "Knurfeln"),
        ("auflösen+V+Pres+3Sg", "löst auf"),
        ("auflösen+V+ZuInf", "aufzulösen"),
        ("verstehen+V+PastPart", "verstanden"),
        ("studieren+V+PastPart", "studiert"),
        ("flurben+V+PastPart", "geflurbt"),
        ("atmen+V+Pres+2Sg", "atmest"),
        ("kurz+Adj+Sup+En", "kürzesten"),
    ],
)
def test_best_form(german, analysis, form):
    assert german.generate(analysis)[0].form == form


def test_the_lexicon_is_large_enough():
    text = (REPOSITORY / "lexc/de/generated/stems.lexc").read_text("utf-8")
    assert len(set(re.findall(r"^\w+", text, re.MULTILINE))) >= 30_000
