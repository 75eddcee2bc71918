import itertools
import re
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from support import require_tools

import twolevel
from twolevel.cli.group import twolevel as command
from twolevel.compiler.twolc import compile_rules
from twolevel.drawing.graph import Graph
from twolevel.drawing.rules import draw_rule
from twolevel.drawing.words import draw_lattice
from twolevel.files.source import Source

LEXC = """Multichar_Symbols +N +Sg +Pl
LEXICON Root
Nouns ;
LEXICON Nouns
cat N ; dog N ; fox N ;
LEXICON N
+N:0 Number ;
LEXICON Number
+Sg:0 # ; +Pl:s # ;
"""
RULES = """Alphabet a b c a:b c:0 ;
Rules
"a to b" a:b <=> c: _ .#. ;
"c drops" c:0 <=> .#. _ ; b _ :b ;
"""


@pytest.fixture(autouse=True)
def grammar(tmp_path, monkeypatch):
    (tmp_path / "n.lexc").write_text(LEXC)
    (tmp_path / "r.twolc").write_text(RULES)
    monkeypatch.chdir(tmp_path)


def draw(*arguments):
    return CliRunner().invoke(command, ["draw", *arguments], catch_exceptions=False)


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_classes_have_counts_and_can_be_narrowed():
    whole = draw("n.lexc", "--format", "dot").stdout
    assert r"Nouns\n3 entries" in whole
    assert "Number" in whole
    part = draw("n.lexc", "--from", "Nouns", "--depth", "1", "--format", "dot")
    assert "Root" not in part.stdout
    assert "Number" not in part.stdout
    assert "lead further" in part.stderr


def test_a_big_grammar_is_cut_unless_all_is_asked_for(tmp_path):
    chain = "".join(f"LEXICON L{n}\na L{n + 1} ;\n" for n in range(100))
    (tmp_path / "big.lexc").write_text(chain)
    assert "L50" not in draw("big.lexc", "--format", "dot").stdout
    assert r"L100\nundefined" in draw("big.lexc", "--depth", "0", "--format", "dot").stdout


@pytest.mark.parametrize("number", [0, 1])
def test_the_drawn_automaton_accepts_what_the_rule_does(number):
    rules = compile_rules(Source("r", RULES))
    rule = rules.rules[number]
    dot = draw_rule(rules, rule).dot()
    final = re.findall(r'n(\d+) \[label="\d+", shape="doublecircle"', dot)
    edges = re.findall(r'n(\d+) -> n(\d+) \[label="(.*?)"', dot)
    edges = [(source, to, label.replace(r"\n", " ").split()) for source, to, label in edges]
    named = {name for *_, names in edges for name in names}
    pairs = {
        at: upper if upper == lower else f"{upper}:{lower or 0}"
        for at, (upper, lower) in enumerate(rules.alphabet.pairs)
        if at > 1
    }

    def step(state, pair):
        name = pairs[pair] if pairs[pair] in named else "other"
        found = (to for at, to, on in edges if at == state and (name in on) != ("all" in on))
        return next(found, None)

    for word in (word for size in range(5) for word in itertools.product(pairs, repeat=size)):
        state = "0"
        for pair in word:
            state = step(state, pair)
        assert (state in final) == rule.accepts(word)


def test_a_rule_with_many_arrows_is_a_table():
    require_tools("dot")
    text = r'Alphabet a b c d %< %& %\N a:b ; Rules "long" a:b <=> %< %& %\N c d b _ c d c b ;'
    rules = compile_rules(Source("r", text))
    graph = draw_rule(rules, rules.rules[0])
    assert "->" not in graph.dot()
    assert {"a:b", "<", "%&", r"%\N", "-"} <= set(texts(graph.svg()))


def test_a_lattice_has_no_false_paths():
    analyses = [twolevel.Analysis(text, 0) for text in ("a+N+Sg", "b+N+Pl", "c+N+Pl")]
    dot = draw_lattice("w", analyses).dot()
    assert [dot.count(f'[label="{tag}"') for tag in ("+N", "+Sg", "+Pl")] == [2, 1, 1]


def test_labels_come_through_as_they_are():
    require_tools("dot")
    labels = ['"]; x', r"\N\l" + "\\", "<b>&amp;</b>", "{a|b}"]
    graph = Graph(labels[1])
    for number, label in enumerate([*labels, "\0"]):
        graph.node(number, label)
    assert texts(graph.svg()) == [labels[1], *labels, "U+0000"]


def test_a_tree_is_written_as_the_ending_says(tmp_path):
    require_tools("dot")
    draw("--word", "unhappiness", "--tree", "-o", "t.svg")
    assert {"un", "happy → happi", "ness", "Adj"} <= set(texts((tmp_path / "t.svg").read_bytes()))


def test_only_svg_needs_graphviz(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    draw("n.lexc", "-o", "n.dot")
    assert (tmp_path / "n.dot").read_text().startswith("digraph")
    with pytest.raises(twolevel.MissingDependencyError, match="Graphviz"):
        draw("n.lexc", "-o", "n.svg")
    assert not (tmp_path / "n.svg").exists()
    assert twolevel.Analysis("a+N", 0)._repr_svg_() is None


def test_notebook_pictures():
    require_tools("dot")
    model = twolevel.compile("n.lexc")
    assert "+Pl:s" in " ".join(texts(model._repr_svg_()))
    assert texts(model.analyse("cats")[0]._repr_svg_()) == ["cat", "+N", "+Pl"]
    assert twolevel.load("en")._repr_svg_() is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["n.lexc", "--from", "Nuons"], "did you mean Nouns"),
        (["--rules", "r.twolc"], '2  "c drops"'),
        (["--rules", "r.twolc", "--rule", "9"], "no rule matches"),
        (["--word", "zzqx", "--no-guess"], "no analysis"),
        (["n.lexc", "-o", "n.lexc"], "one of the sources"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(twolevel.InputError, match=message):
        draw(*arguments)


@pytest.mark.parametrize("arguments", [[], ["n.lexc", "--tree"], ["n.lexc", "-o", "n.png"]])
def test_bad_usage(arguments):
    assert draw(*arguments).exit_code == 2
