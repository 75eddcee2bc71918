import json

import pytest
from click.testing import CliRunner

import twolevel
from twolevel.cli.group import twolevel as command

LEXC = """Multichar_Symbols +N +Sg +Pl +Dim @P.Mass.on@ @D.Mass@
LEXICON Root
Stems ;
LEXICON Stems
cat N ; hat N ; rat N ; catnip N ; ox En ; box En ; fox En ;
@P.Mass.on@rice N ;
LEXICON N
+N+Sg:0 # ;
@D.Mass@+N+Pl:@D.Mass@s # ;
+N%#:0 Stems ;
LEXICON En
+N+Sg:0 # ;
+N+Pl:en # ;
"""


def run(*arguments):
    arguments = ["generate", "--paradigm", *arguments]
    return CliRunner().invoke(command, arguments, catch_exceptions=False)


def table(*arguments):
    rows = json.loads(run("--format", "json", *arguments).stdout)["paradigm"]
    return {row["analysis"]: [each["form"] for each in row["forms"]] for row in rows}


@pytest.fixture
def compiled(tmp_path):
    def compile(text, **options):
        (tmp_path / "n.lexc").write_text(text)
        twolevel.compile(tmp_path / "n.lexc", **options).save(tmp_path / "n.tlm")
        return "-m", str(tmp_path / "n.tlm")

    return compile


@pytest.mark.parametrize("guess", [False, True])
def test_flags_hold_and_compounding_is_left_out(compiled, guess):
    model = compiled(LEXC, guess=guess)
    assert table(*model, "cat") == {"cat+N+Pl": ["cats"], "cat+N+Sg": ["cat"]}
    assert table(*model, "rice") == {"rice+N+Sg": ["rice"]}
    assert table(*model, "cat+N#ox+N+Pl") == {"cat+N#ox+N+Pl": ["catoxen"]}


def test_a_guess_keeps_to_one_class(compiled):
    model = compiled(LEXC, guess=True)
    assert table(*model, "zat")["zat+N+Pl"] == ["zats"]
    assert table(*model, "zox")["zox+N+Pl"] == ["zoxen"]
    assert run(*model, "zox").stdout.startswith("zox (guess)\n")
    assert run(*model, "--no-guess", "zox").stdout == "zox\n  (no form)\n"


def test_an_endless_paradigm_ends_with_a_notice(compiled):
    model = compiled(
        "Multichar_Symbols %<n%> %<dim%>\nLEXICON Root\nev%<n%>:ev N ;\n"
        "LEXICON N\n# ;\n%<dim%>:cik N ;\n"
    )
    result = run(*model, "--format", "tsv", "ev")
    assert result.stdout.startswith("ev<n>\tev\t0.000000\nev<n><dim>\tevcik\t")
    assert "endless" in result.stderr
    assert json.loads(run(*model, "--format", "json", "ev").stdout)["cut"]


@pytest.mark.parametrize(
    ("language", "lemma", "tags", "form"),
    [
        ("en", "overtake", "+V+Past", "overtook"),
        ("en", "zib+V", "+PresPart", "zibbing"),
        ("en", "un+happy", "+Adj+Cmp", "unhappier"),
        ("nl", "opbellen", "+V+PastPart", "opgebeld"),
        ("de", "Haustür", "+N+Pl+Dat", "Haustüren"),
        ("de", "zibben+V", "+PastPart", "gezibbt"),
    ],
)
def test_packs(language, lemma, tags, form):
    assert table("-l", language, lemma)[lemma + tags] == [form]


def test_tags_narrow_a_table():
    assert table("go+V+Past") == {"go+V+Past": ["went"]}
