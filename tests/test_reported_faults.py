"""Kinds of fault that users of HFST, foma and pynini report in lookup and export.

Those about finding mistakes in a grammar are in tests/checking and tests/explaining.
"""

import json

import pytest

import twolevel
from twolevel.cli import run

FOXES = "Multichar_Symbols +N +Pl\nLEXICON Root\nfox+N+Pl:foxes # ;\n"


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    """Compiles texts to g.tlm through the command line, and gives the model."""
    monkeypatch.chdir(tmp_path)

    def compile(lexc=None, rules=None, *options):
        arguments = ["compile", "-o", "g.tlm", *options]
        if lexc:
            (tmp_path / "g.lexc").write_text(lexc, encoding="utf-8")
            arguments.append("g.lexc")
        if rules:
            (tmp_path / "g.twolc").write_text(rules, encoding="utf-8")
            arguments += ["--rules", "g.twolc"]
        assert run(arguments) == 0
        return twolevel.load("g.tlm")

    return compile


@pytest.fixture
def analyse(capsys):
    def output(*arguments):
        capsys.readouterr()
        assert run(["analyse", "-m", "g.tlm", *arguments]) == 0
        return capsys.readouterr().out

    return output


def forms(model, analysis):
    return [found.form for found in model.generate(analysis)]


def analyses(model, word, **options):
    return [found.analysis for found in model.analyse(word, **options)]


def test_a_rule_file_applies_all_its_rules_together(grammar):
    rules = """Alphabet b u s %>:0 %{e%}:0 %{s%}:z ; Rules
        "e" %{e%}:e <=> s %>: _ ;  "s" %{s%}:s <=> :e _ ;"""
    assert forms(grammar(None, rules), "bus>{e}{s}") == ["buses"]


def test_rules_need_no_lexicon(grammar):
    assert forms(grammar(None, 'Alphabet a c e ; Rules "c" c:s <=> _ e ;'), "ace") == ["ase"]


def test_weighted_loops_compile(grammar):
    model = grammar("LEXICON Root\n< [a::1]* > # ;\n< [a::2]* > # ;\n")
    assert [found.weight for found in model.analyse("aa")] == [2]


def test_a_guesser_gives_distinct_guesses_cheapest_first(grammar):
    model = grammar("LEXICON Root\n< [a:0::1]* [b:0::2]* c > # ;\n")
    assert analyses(model, "c", n=4) == ["c", "ac", "bc", "aac"]


def test_the_best_filter_keeps_ties(grammar, analyse):
    grammar('LEXICON Root\na:x # ; b:x # ; c:x # ; d:x # "weight: 5" ;\n')
    lines = analyse("--best", "--format", "tsv", "x").splitlines()
    assert [line.split("\t")[1] for line in lines] == ["a", "b", "c"]


def test_the_best_filter_keeps_a_heavy_word_known(grammar, analyse):
    grammar('LEXICON Root\na:x # "weight: 10" ;\n')
    assert analyse("--best", "--format", "tsv", "x") == "x\ta\t10.000000\n"


def test_results_have_no_internal_symbols(grammar):
    assert forms(grammar("LEXICON Root\n< a:0 b > # ;\n"), "ab") == ["b"]


def test_a_wildcard_root_works_in_lookup(grammar):
    model = grammar("Multichar_Symbols +Pl\nLEXICON Root\n< ?+ > N ;\nLEXICON N\n+Pl:s # ;\n")
    assert analyses(model, "wugs") == ["wug+Pl"]


def test_python_and_the_command_line_have_the_same_defaults(grammar, tmp_path):
    rules = 'Alphabet a b c x ; Rules "r" a:b <=> c _ ; "s" a:x <=> c _ x ;'
    grammar("LEXICON Root\nca # ; cax # ;\n", rules)
    twolevel.compile("g.lexc", "g.twolc").save("python.tlm")
    assert (tmp_path / "python.tlm").read_bytes() == (tmp_path / "g.tlm").read_bytes()


def test_a_model_can_be_made_without_its_sources(grammar, capsys):
    assert analyses(grammar(FOXES, None, "--no-sources"), "foxes") == ["fox+N+Pl"]
    assert run(["explain", "-m", "g.tlm", "-w", "foxes"]) == 1
    assert "source" in capsys.readouterr().err


def test_a_letter_with_a_combining_mark_is_analysed_in_running_text(grammar, analyse):
    grammar("Multichar_Symbols k\u030c +N\nLEXICON Root\nak\u030ca+N:ak\u030ca # ;\n")
    assert analyse("--text", "--format", "apertium", "ak\u030ca").startswith(
        "^ak\u030ca/ak\u030ca<N>$"
    )


def test_capitalised_text_is_analysed(grammar, analyse):
    grammar(FOXES)
    lines = analyse("--text", "--format", "tsv", "FOXES Foxes").splitlines()
    assert [line.split("\t")[1] for line in lines] == ["fox+N+Pl"] * 2


def test_an_unknown_word_before_punctuation_stays_whole(grammar, analyse):
    grammar("Multichar_Symbols %<sent%>\nLEXICON Root\n.%<sent%>:. # ; w # ;\n")
    assert analyse("--text", "--format", "apertium", "wug.").strip() == "^wug/*wug$^./.<sent>$"


def test_lookup_ends_on_very_ambiguous_input(grammar, analyse):
    grammar("LEXICON Root\na:1 N ; b:1 N ; c:1 N ;\nLEXICON N\n# ; - Root ;\n")
    answer = json.loads(analyse("--format", "json", "-".join("1" * 25)))
    assert answer["cut"]
    assert 0 < len(answer["analyses"]) <= 10_000


def test_every_line_of_a_cut_list_has_the_same_fields(grammar, analyse):
    grammar("LEXICON Root\n< [a:0]* b > # ;\n")
    assert {line.count("\t") for line in analyse("--format", "hfst", "b").split("\n") if line} == {
        2
    }


def test_att_text_is_plain_to_other_tools(grammar, tmp_path):
    grammar(FOXES).export("g.att", "att", dialect="openfst")
    rows = [line.split("\t") for line in (tmp_path / "g.att").read_text().splitlines()]
    arcs = [row for row in rows if len(row) > 2]
    names = {line.split()[0] for path in tmp_path.glob("*syms*") for line in path.open()}
    assert arcs
    assert all(len(arc) >= 4 and {*arc[2:4]} <= names for arc in arcs)


def test_text_outside_ascii_comes_through(grammar):
    model = grammar("LEXICON Root\nné # ;\n")
    assert (
        analyses(twolevel.from_pynini(model.to_pynini()), "né") == analyses(model, "né") == ["né"]
    )
