"""The shipped English pack, as a user meets it."""

import random
import re

import pytest
from support import REPOSITORY, require_shared

from twolevel.analysis.folding import fold


def parts(analysis):
    return "+".join(morpheme.form for morpheme in analysis.morphemes)


def guessed(analysis):
    return [morpheme.form for morpheme in analysis.morphemes if not morpheme.known]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("boxes", "box+s"),
        ("skies", "sky+s"),
        ("hamperance", "hamper+ance"),
        ("thatcherisation", "Thatcher+ise+ation"),
        ("scarcity", "scarce+ity"),
        ("beers", "beer+s"),
        ("cartoons", "cartoon+s"),
        ("walker", "walk+er"),
        ("unkind", "un+kind"),
        ("happiness", "happy+ness"),
        ("unreadability", "un+read+able+ity"),
        ("weeknote", "week+note"),
        ("text-to-speech", "text+to+speech"),
        ("mother-in-law’s", "mother+in+law+'s"),
        ("said", "say+ed"),
        ("services", "service+s"),
        ("overtook", "over+took"),
        ("FOXES", "fox+s"),
    ],
)
def test_best_analysis(english, word, expected):
    best = english.analyse(word)[0]
    assert (parts(best), guessed(best)) == (expected, [])


def test_an_unknown_root_gets_its_own_spelling(english):
    analyses = english.analyse("mogged", n=0)
    best = analyses[0]
    assert (best.analysis, best.lemma, best.category) == ("mog+V+Past", "mog", "V")
    assert [(m.form, m.surface, m.kind, m.known) for m in best.morphemes] == [
        ("mog", "mogg", "root", False),
        ("ed", "ed", "inflection", True),
    ]
    assert {"mogg+ed", "mogge+ed"} <= set(map(parts, analyses))
    assert parts(english.analyse("yomping")[0]) == "yomp+ing"
    assert "re+mone+ed" in map(parts, english.analyse("remoned", n=3))


@pytest.mark.parametrize(
    ("word", "forbidden"),
    [("computer", r"co\+mput.*"), ("resting", r"re\+ste?\+ing"), ("bipeds", r".*\+ed\+s")],
)
def test_impossible_analyses_have_no_rank(english, word, forbidden):
    found = [parts(analysis) for analysis in english.analyse(word, n=0)]
    assert found
    assert not [split for split in found if re.fullmatch(forbidden, split)]


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("mog+V+PresPart", "mogging"),
        ("florp+V+3Sg", "florps"),
        ("glarch+N+Pl", "glarches"),
        ("snurgy+Adj+Cmp", "snurgier"),
        ("blate+V+PresPart", "blating"),
        ("tie+V+PresPart", "tying"),
        ("be+V+PastPart", "been"),
        ("panic+V+Past", "panicked"),
        ("refer+V+Past", "referred"),
        ("visit+V+Past", "visited"),
        ("agree+V+Past", "agreed"),
        ("notice+able+Adj", "noticeable"),
        ("read+able+ity+N+Sg", "readability"),
        ("crisp+ify+ation+N+Sg", "crispification"),
        ("simple+ly+Adv", "simply"),
        ("child+N+Pl+Poss", "children's"),
        ("box+N+Pl+Poss", "boxes'"),
        ("overtake+V+Past", "overtook"),
        ("walker+N+Pl", "walkers"),
        ("Thatcher+ise+ation+N+Sg", "Thatcherisation"),
    ],
)
def test_best_form(english, analysis, form):
    assert english.generate(analysis)[0].form == form


@pytest.mark.parametrize(
    ("word", "analysis", "lemma"),
    [("went", "go+V+Past", "go"), ("mice", "mouse+N+Pl", "mouse"), ("was", "be+V+Past", "be")],
)
def test_an_irregular_form_has_its_lemma(english, word, analysis, lemma):
    best = english.analyse(word)[0]
    assert (best.analysis, best.lemma) == (analysis, lemma)


def test_the_tree_follows_the_affixes_classes(english):
    assert english.analyse("unreadability")[0].tree == "[[un [[read]V able]Adj]Adj ity]N"


def test_british_and_american_spellings(english):
    forms = {form.form for form in english.generate("travel+V+Past", n=0, guess=False)}
    assert forms == {"traveled", "travelled"}
    for word in "colour", "color", "centre", "center", "realise", "realize":
        assert english.analyse(word, guess=False)


@pytest.mark.parametrize("word", ["boxs", "skys", "runing", "goed", "mogged"])
def test_no_guess_refuses_what_the_lexicon_does_not_give(english, word):
    assert not [
        a
        for a in english.analyse(word, n=0, guess=False)
        if "Pl" in a.analysis or "Past" in a.analysis
    ]


@pytest.mark.parametrize("word", ["Nkrumah", "любовь", "xq" * 5000])
def test_any_word_of_letters_is_at_least_a_root(english, word):
    best = english.analyse(word)[0]
    assert guessed(best) == [word]
    assert word in [form.form for form in english.generate(best.analysis, n=0)]


@pytest.mark.parametrize("item", ["", " ", "1234", "🙂", "-"])
def test_what_is_no_word_has_no_analysis(english, item):
    assert english.analyse(item) == []


def invented_words(count):
    chance = random.Random(7)
    syllables = [o + v + c for o in ("", "b", "gl", "st", "qu") for v in "aeiouy" for c in "ptrx "]
    for _ in range(count):
        yield (
            chance.choice(["", "", "re", "un", "Anti-", "ÉL", "cafe\u0301"])
            + "".join(chance.choices(syllables, k=chance.randint(1, 3))).replace(" ", "")
            + chance.choice(["", "s", "ed", "ing", "ies", "ability", "ier", "’s", "house"])
        )


def assert_round_trips(english, words):
    for word, analyses in zip(words, english.analyse_many(words, n=8), strict=True):
        assert analyses
        assert len({analysis.analysis for analysis in analyses}) == len(analyses)
        for analysis in analyses:
            assert "".join(morpheme.surface for morpheme in analysis.morphemes) == word
            forms = english.generate(analysis.analysis, n=0)
            assert fold(word) in [fold(form.form) for form in forms], analysis.analysis


def test_analyses_of_invented_words_generate_them_again(english):
    assert_round_trips(english, list(invented_words(400)))


def test_analyses_of_real_words_generate_them_again(english):
    rows = require_shared("gold/en/sigmorphon2022/words.tsv").read_text("utf-8").splitlines()
    assert_round_trips(english, [row.split("\t")[0] for row in random.Random(7).sample(rows, 400)])


def test_the_lexicon_is_large_enough():
    def forms(*names):
        text = "".join((REPOSITORY / "lexc/en" / name).read_text("utf-8") for name in names)
        return set(re.findall(r"^([a-z]+) ", text, re.MULTILINE))

    assert len(forms("generated/stems.lexc")) >= 50_000
    assert len(forms("prefixes.lexc")) + len(forms("suffixes.lexc")) >= 250
