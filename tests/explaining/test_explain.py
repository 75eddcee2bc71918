import itertools
import random

import pytest
from support import require_shared

import twolevel
from twolevel.cli import run
from twolevel.explaining.explainer import Explainer
from twolevel.explaining.rules import Rules
from twolevel.explaining.sources import Sources
from twolevel.files.modelfile import write_model_file
from twolevel.files.sections import Sections
from twolevel.files.source import Source

LEXC = """Multichar_Symbols +N +Sg +Pl +Num @P.MASS.ON@ @D.MASS@
LEXICON Root
fox Noun ; cat Noun ; sky Noun ;
@P.MASS.ON@rice Noun ;
< [1|2]+ "+Num":0 > # ;
LEXICON Noun
+N+Sg:0 # ;
@D.MASS@+N+Pl:@D.MASS@%>s # ;
"""
RULES = """Alphabet a c e f i k o r s t x y y:i %>:0 0:e ;
Rules
"y to i" y:i <=> _ %>: ;
"insert e" 0:e <=> [ x | y:i ] %>: _ s ;
"""
GRAMMAR = "g.lexc", "--rules", "g.twolc"


@pytest.fixture
def explain(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.lexc").write_text(LEXC)
    (tmp_path / "g.twolc").write_text(RULES)

    def call(*arguments):
        status = run(["explain", *arguments])
        return status, "".join(capsys.readouterr())

    return call


@pytest.mark.parametrize(
    "query", [("-a", "sky+N+Pl"), ("-w", "skies"), ("-a", "sky+N+Pl", "-w", "skies")]
)
def test_shows_path_tapes_and_rules(explain, query):
    status, text = explain(*GRAMMAR, *query)
    assert status == 0
    assert text.startswith("accepted: sky+N+Pl -> skies\n")
    assert "g.lexc:3" in text
    assert "  lexical s k y > 0 s\n  surface s k i 0 e s\n" in text
    assert '  y:i  "y to i" (g.twolc:3)\n' in text
    assert '  0:e  "insert e" (g.twolc:4)\n' in text


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (
            ("-a", "fox+N+Pl", "-w", "foxs"),
            '0 s\n                  ^\n  rejected at s:s by "insert',
        ),
        (("-w", "cates"), 'by "insert e"'),
        (("-a", "cat+N+Sg", "-w", "cot"), "a:o is not a pair of the Alphabet"),
        (("-a", "cat+N+Du"), "no entry of Noun goes on with +N+Du"),
        (("-a", "cat"), "the word cannot end here: it must go on in Noun"),
        (("-a", "rice+N+Pl"), "the flag @D.MASS@"),
        (("-w", "rices"), "the flag @D.MASS@"),
        (("-w", "dog"), "no path: dog"),
    ],
)
def test_says_why_not(explain, query, expected):
    status, text = explain(*GRAMMAR, *query)
    assert status == 1
    assert expected in text


def test_follows_expressions_and_needs_no_rules(explain):
    assert explain("g.lexc", "-w", "121")[1].startswith("accepted: 121+Num -> 121")


def test_a_deletion_that_feeds_another_rule(explain, tmp_path):
    (tmp_path / "o.twolc").write_text(
        "Alphabet a b i n o o:w b:0 %>:0 ; Sets V = a i o ; Rules\n"
        '"drop b" b:0 <=> V: %>: _ ;\n"glide" o:w <=> _ V ;\n'
    )
    assert "-> oina\n" in explain("--rules", "o.twolc", "-l", "o>bina")[1]
    assert 'by "drop b"' in explain("--rules", "o.twolc", "-l", "o>bina", "-w", "obina")[1]


def test_a_model_explains_like_its_files(explain):
    model = twolevel.compile("g.lexc", "g.twolc")
    model.save("g.tlm")
    assert explain("-m", "g.tlm", "-w", "foxes") == explain(*GRAMMAR, "-w", "foxes")
    sections = dict(model._engine.sections)
    write_model_file("bad.tlm", Sections(sections | {"sources": b"junk"}))
    assert "is damaged" in explain("-m", "bad.tlm", "-w", "foxes")[1]
    del sections["sources"]
    write_model_file("bare.tlm", Sections(sections))
    assert "does not hold its sources" in explain("-m", "bare.tlm", "-w", "foxes")[1]


@pytest.mark.parametrize(
    "context",
    ["c _", "_ c* .#.", "[c c]/b _", "\\c _ (b) c", ".#. ~$c _", ".#. $.c _", "_ c^2,3 b"],
)
def test_a_rule_applies_just_where_its_table_demands_the_change(context):
    rules = Rules(Source("r", f'Alphabet a b c a:x ; Rules "r" a:x <=> {context} ;'))
    choices = [("a", "a"), ("a", "x"), ("b", "b"), ("c", "c")]
    changes = 0
    for word in itertools.product(choices, repeat=4):
        alignment = rules.judge(word)
        if not alignment.faults:
            changed = [at for at, pair in enumerate(word) if pair == ("a", "x")]
            assert [at for at, _ in alignment.applied] == changed
            changes += len(changed)
    assert changes


def test_agrees_with_hfst_on_a_real_grammar():
    folder = require_shared("grammars/muspilli-osx")
    explainer = Explainer(Sources.read([folder / "lexicon.lexc"], folder / "rules.twolc", False))
    expected = {}
    for line in (folder / "generate.tsv").read_text().splitlines():
        analysis, form = line.split("\t")
        expected.setdefault(analysis, set()).update([form] if form else [])
    for analysis in random.Random(1).sample(sorted(expected), 100):
        alignments = [found.alignment for found in explainer.explain(analysis).derivations]
        assert {each.surface for each in alignments if not each.faults} == expected[analysis]
