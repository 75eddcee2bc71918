import json
import subprocess

import pytest
from support import require_tools

import twolevel
from twolevel.cli import run

LEXC = """
Multichar_Symbols +N +V +Sg +Pl +Past +Inf
LEXICON Root
Nouns ; Verbs ; the # ;
LEXICON Nouns
cat N ; fox N ; table N ; station N ; nation N ; house N ; window N ;
LEXICON Verbs
walk V ; bake V ; organize V ; realize V ; jump V ;
LEXICON N
+N+Sg:0 # ; +N+Pl:%>s # ; Nouns ;
LEXICON V
+V+Inf:0 # ; +V+Past:%>ed # ;
"""
RULES = """
Alphabet a b c d e f g h i j k l m n o p q r s t u v w x y z %>:0 ;
Rules
"boxes" %>:e <=> x _ s ;
"baked" e:0 <=> _ %>: e ;
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guesser")
    (folder / "toy.lexc").write_text(LEXC)
    (folder / "toy.twolc").write_text(RULES)
    compiled(folder, guess=True).save(folder / "toy.tlm")
    return folder


def compiled(folder, **options):
    return twolevel.compile(folder / "toy.lexc", folder / "toy.twolc", **options)


def analyses(model, word, **options):
    return [found.analysis for found in model.analyse(word, **options)]


@pytest.mark.parametrize(
    ("word", "best"),
    [("zoxes", "zox+N+Pl"), ("blurbized", "blurbize+V+Past"), ("flumpations", "flumpation+N+Pl")],
)
def test_an_unknown_stem_takes_the_class_of_stems_like_it(folder, word, best):
    model = twolevel.load(folder / "toy.tlm")
    assert analyses(model, word)[0] == best
    assert word in [found.form for found in model.generate(best)]
    assert analyses(model, word, guess=False) == []


@pytest.mark.parametrize("word", ["foxes", "baked", "the", "cathouses"])
def test_known_words_keep_their_analyses_first(folder, word):
    known = compiled(folder).analyse(word)
    model = twolevel.load(folder / "toy.tlm")
    assert known
    assert model.analyse(word)[: len(known)] == known == model.analyse(word, guess=False)


def test_only_the_named_lexicons_guess(folder):
    found = analyses(compiled(folder, guess=["Verbs"]), "zibbed")
    assert found
    assert all("+V" in analysis for analysis in found)


def test_a_misspelt_lexicon_is_named(folder):
    with pytest.raises(twolevel.InputError, match=r"no LEXICON Nuons.*did you mean Nouns"):
        compiled(folder, guess="Nuons")


def test_the_export_guesses_too(folder):
    require_tools("hfst-lookup")
    twolevel.load(folder / "toy.tlm").export(folder / "toy.hfstol", "hfstol")
    command = ["hfst-lookup", "-q", folder / "toy.hfstol"]
    output = subprocess.run(command, input="zoxes\n", capture_output=True, text=True).stdout
    assert output.split("\t")[1] == "zox+N+Pl"


def suggested(capsys, tmp_path, text, *options):
    (tmp_path / "corpus.txt").write_text(text)
    assert run(["suggest", str(tmp_path / "corpus.txt"), *map(str, options)]) == 0
    return capsys.readouterr().out


def test_suggest_pools_the_forms_of_a_root(folder, capsys, tmp_path):
    text = "The cat glarked. Glark, glark! The foxes zox, the zoxes walk."
    lines = suggested(capsys, tmp_path, text, "-m", folder / "toy.tlm").splitlines()
    assert lines == [
        "glark V ;  ! in Verbs: glark 2, glarked 1",
        "zox N ;  ! in Nouns: zox 1, zoxes 1",
    ]


def test_a_packs_suggestions_are_a_user_lexicon(capsys, tmp_path):
    text = "They zibbed and kept zibbing, as one zibs. A walker saw it."
    first = json.loads(suggested(capsys, tmp_path, text, "--format", "json").splitlines()[0])
    assert (first["entry"], len(first["forms"])) == ("zib\tV", 3)
    (tmp_path / "words.tsv").write_text(suggested(capsys, tmp_path, text))
    english = twolevel.load("en", lexicon=tmp_path / "words.tsv")
    assert all(morpheme.known for morpheme in english.analyse("zibbed")[0].morphemes)


def test_suggest_needs_a_guesser(folder, capsys, tmp_path):
    compiled(folder).save(tmp_path / "plain.tlm")
    (tmp_path / "corpus.txt").write_text("zoxes")
    assert run(["suggest", str(tmp_path / "corpus.txt"), "-m", str(tmp_path / "plain.tlm")]) == 1
    assert "compile it with --guess" in capsys.readouterr().err
