import subprocess
from pathlib import Path

import pytest
from support import require_tools

import twolevel
from twolevel.cli import run
from twolevel.testing import grammar_tests

LEXC = """Multichar_Symbols +Sg +Pl
LEXICON Root
fox Noun ; cat Noun ; no Noun ;
cats+Sg:cats # ;
LEXICON Noun
!!€gt-norm: Plurals
!!€ foxes: fox+Pl ! a remark
!!$ foxs: fox+Pl
+Sg:0 # ; +Pl:%>s # ;
"""
RULES = """Alphabet a c e f i n o s t x y y:i %>:0 %>:e ;
Rules
"y to i" y:i <=> _ %>: ;
"e" %>:e <=> x _ s ;
"""
GRAMMAR = "g.lexc", "--rules", "g.twolc"


@pytest.fixture(autouse=True)
def grammar(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.lexc").write_text(LEXC)
    Path("g.twolc").write_text(RULES)


@pytest.fixture
def command(capsys):
    return lambda *arguments: (run(["test", *arguments]), "".join(capsys.readouterr()))


def write_yaml(*lines):
    Path("t.yaml").write_text("Tests:\n  Nouns:\n" + "".join(f"    {line}\n" for line in lines))


def test_lexc_comments_run_both_ways_and_idle_rules_are_listed(command):
    assert command(*GRAMMAR) == (
        0,
        'No test exercises 1 of 2 rules:\n  "y to i" (g.twolc:3)\n\n3 passed, 0 failed\n',
    )


@pytest.mark.parametrize(
    ("line", "status", "expected"),
    [
        ("no+Sg: no", 0, "5 passed"),
        ("fox+Pl: [foxes, ~foxs]", 0, "6 passed"),
        ("fox+Pl: foxs", 1, "t.yaml:3: failed: generate fox+Pl\n  missing: foxs"),
        ("fox+Pl: foxs", 1, 'by "e"'),
        ("fox+Pl: ~foxes", 1, "forbidden: foxes"),
        ("cat+Pl: cats", 1, "unexpected: cats+Sg"),
        ("cat+Pl: {a: b}", 1, "t.yaml:3:13: error: expected plain text"),
        ("cat+Pl: [cats", 1, "error: this is not YAML"),
    ],
)
def test_yaml(command, line, status, expected):
    write_yaml(line)
    result = command("t.yaml", *GRAMMAR)
    assert result[0] == status
    assert expected in result[1]


def test_extra_analyses_can_be_forgiven_and_a_model_serves(command):
    write_yaml("cat+Pl: cats")
    twolevel.compile("g.lexc", "g.twolc").save("g.tlm")
    result = command("t.yaml", "-m", "g.tlm", "--extra-analyses")
    assert result == command("t.yaml", *GRAMMAR, "--extra-analyses")
    assert result[0] == 0


def test_having_no_tests_or_half_a_test_is_an_error(command):
    assert "found no tests" in command("--rules", "g.twolc")[1]
    Path("g.twolc").write_text(RULES + "!!€ fox\n")
    assert "g.twolc:5:1: error: this test needs a second line" in command(*GRAMMAR)[1]


def test_a_misaligned_negative_test_gets_a_warning(command):
    Path("g.twolc").write_text(RULES + "!!$ cat>s\n!!$ cats\n")
    status, text = command("--rules", "g.twolc")
    assert status == 0
    assert "warning" in text
    assert "surface c a t 0 s" in text


def test_the_pytest_helper():
    write_yaml("cat+Pl: cats")
    generating, analysing, *_ = grammar_tests("g.lexc", "t.yaml", rules="g.twolc")
    generating.check()
    with pytest.raises(AssertionError, match="analyse cats"):
        analysing.check()


def test_pair_tests_agree_with_hfst():
    require_tools("hfst-twolc", "hfst-pair-test")
    subprocess.run(["hfst-twolc", "-q", "g.twolc", "-o", "g.hfst"], check=True)
    pairs = ["fox>s foxes", "fox>s fox0s", "cat>s cats", "fy>s fi0s", "fox0 foxe", "cat> cat"]
    for mark in "€$":
        for pair in pairs:
            Path("t.twolc").write_text(RULES + "".join(f"!!{mark} {s}\n" for s in pair.split()))
            theirs = subprocess.run(
                ["hfst-pair-test", "-X", "-i", "g.hfst", "-I", "t.twolc"], capture_output=True
            )
            (ours,) = grammar_tests(rules="t.twolc")
            assert bool(ours.failure) == bool(theirs.returncode), (mark, pair)


def test_boundaries_can_be_ignored(command):
    Path("g.twolc").write_text(RULES.replace("%>:0", "%>"))
    write_yaml("no+Pl: nos")
    assert "unexpected: no>s" in command("t.yaml", *GRAMMAR)[1]
    assert command("t.yaml", *GRAMMAR, "--ignore", ">")[0] == 0


@pytest.mark.parametrize("code", ["49999999", "99999999"])
def test_a_yaml_escape_beyond_unicode(code):
    Path("t.yaml").write_text(f'Tests:\n  Nouns:\n    cat+Sg: "\\U{code}"\n')
    with pytest.raises(twolevel.GrammarError, match=r"t\.yaml:3:16: .* not YAML"):
        grammar_tests("g.lexc", "t.yaml")
