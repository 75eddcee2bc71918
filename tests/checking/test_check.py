import json
import random

import pytest

from twolevel.checking.grammar import check_grammar
from twolevel.cli import run
from twolevel.compiler.pipeline import compile_grammar
from twolevel.errors import GrammarError
from twolevel.files.source import Source

LEXC = """Multichar_Symbols +Pl %{A%}
LEXICON Root
cat N ;
dog N ;
LEXICON N
# ;
+Pl:%{A%}s # ;
"""
RULES = """Alphabet a c d g o s t %{A%}:a %{A%}:o ;
Sets
Round = o ;
Stop = t g ;
Rules
"round" %{A%}:o <=> Round Stop _ ;
"""


def check(lexc=None, rules=None, **options):
    lexicons = [] if lexc is None else [Source("a.lexc", lexc)]
    return check_grammar(lexicons, rules and Source("a.twolc", rules), **options)


def places(findings):
    return [(finding.kind, finding.location.line) for finding in findings]


def only(kind, *grammar):
    (finding,) = check(*grammar)
    assert finding.kind == kind
    return finding


def test_clean_grammar():
    assert check(LEXC, RULES) == []


def test_pair_outside_the_alphabet():
    assert "a:b" in only("undeclared-pair", None, 'Alphabet a b ; Rules "r" a:b <=> _ b ;').message


def test_misspelt_set():
    finding = only("undefined-set", None, RULES.replace("> Round", "> Rond"))
    assert str(finding.location) == "a.twolc:6:21"
    assert "did you mean Round" in finding.fix


def test_misspelt_set_inside_a_set():
    assert "Round" in only("undefined-set", None, RULES.replace("t g ;", "t g Ronud ;")).fix


@pytest.mark.parametrize("entry", ['< {ox} "+Lp":0 > # ;', "ox+Lp:ox # ;", "ox+Pll:ox # ;"])
def test_misspelt_tag(entry):
    assert "did you mean +Pl?" in only("undeclared-symbol", LEXC + entry).fix


def test_zeros_after_a_tag_are_no_misspelling():
    assert check(LEXC + "+Pl00:abc # ;") == []


def test_undefined_and_unreachable_lexicons():
    findings = check("LEXICON Root\na # ;\nb Nuon ;\nLEXICON Noun\nX ;\nLEXICON X\n# ;")
    assert places(findings) == [("undefined-lexicon", 3), ("unreachable-lexicon", 4)]
    assert "Noun" in findings[0].fix


def test_lexicon_defined_twice():
    assert only("duplicate-lexicon", LEXC + "LEXICON N\ns # ;").location.line == 8


def test_forgotten_end_of_entry():
    finding = only("missing-semicolon", "LEXICON Root\ncat # ;\ndog\nfox # ;")
    assert str(finding.location) == "a.lexc:3:4"


def test_forgotten_semicolon_that_still_parses():
    findings = check("LEXICON Root\nA\nB ;\nLEXICON A\na # ;\nLEXICON B\nb # ;")
    assert ("split-entry", 2) in places(findings)


def test_bad_expression():
    assert only("syntax", LEXC + "< [a | - ] > # ;\nb # ;").location.line == 8


def test_stray_quote_in_a_rule():
    finding = only("syntax", None, 'Alphabet a b c a:b ; Rules\n"r" a:b <=> _ " c ;')
    assert str(finding.location) == "a.twolc:2:15"


def test_escaped_space_is_shown_as_written():
    finding = only("undeclared-pair", None, 'Alphabet a ; Rules "r" % N:0 <=> _ a ;')
    assert "% N:0" in finding.message


def test_all_mistakes_in_one_run():
    lexc = LEXC.replace("cat N ;", "cat N").replace("dog N ;", "dog N ! pet\no:x:y N ;\nox M ;")
    rules = RULES.replace("o ;\nStop", "o\nStop").replace("Stop _ ;", 'Stop _\n"x" a:o => _ Stp')
    assert places(check(lexc, rules)) == [
        ("syntax", 5),
        *[("missing-semicolon", line) for line in (3, 4, 3, 6, 7)],
        ("undefined-lexicon", 6),
        ("undefined-set", 7),
        ("undeclared-pair", 7),
    ]


def test_no_break_space_and_look_alike():
    findings = check("LEXICON Root\nc\u0430t # ;\na\u00a0b # ; ! \u00a0\nc%\u00a0d # ;")
    assert places(findings) == [("invisible-character", 3), ("look-alike", 2)]
    assert not findings[0].others
    assert "LATIN SMALL LETTER A" in findings[1].fix


@pytest.mark.parametrize(
    "rule", ["a => t _ ; except t _ ;", "a /<= _ .#. t ;", "x /<= _ t ;", "Round:Stop => _ ;"]
)
def test_rule_that_never_applies(rule):
    rules = RULES.replace("Alphabet", "Alphabet x") + f'"idle" {rule}'
    assert ("idle-rule", 7) in places(check(LEXC, rules))


def test_conflict_has_an_example():
    rules = RULES + '"flat" %{A%}:a <= Stop _ ;'
    assert only("rule-conflict", None, rules).example == "o g [%{A%}]"
    assert check(None, rules, resolve=True) == []


def test_entry_that_a_rule_kills():
    finding = only("lost-entry", LEXC, RULES + '"no dogs" d /<= _ o ;')
    assert (finding.location.line, finding.example) == (4, "dog : dog")
    assert '"no dogs" (line 7)' in finding.message


def test_unknown_symbol_matters_only_if_words_are_lost():
    lexc = LEXC.replace("dog", "fog")
    assert check(lexc, RULES) == []
    assert only("lost-entry", lexc, RULES.replace("a c", "a c c:f")).example == "fog : fog"


def test_abstract_symbol_that_the_rules_do_not_know():
    finding = only("leftover-symbol", LEXC.replace("+Pl ", "+Pl %{K%} ") + "%{K%} # ;", RULES)
    assert (finding.severity, finding.example) == ("error", "cat{K} -> cat{K}")


def test_abstract_symbol_left_in_one_context():
    rules = RULES.replace("%{A%}:a", "%{A%}").replace("Round Stop", "t")
    assert only("leftover-symbol", LEXC, rules).example == "dog+Pl -> dog{A}s"


def test_samples_obey_flags():
    lexc = """Multichar_Symbols @P.F.x@ @R.F.x@ %{K%}
    LEXICON Root\na N ;\n@P.F.x@cat N ;\nLEXICON N\n@R.F.x@%{K%} # ;"""
    assert only("leftover-symbol", lexc, "Alphabet a ; Rules").example == "cat{K} -> cat{K}"


def test_damaged_grammars_have_errors_whenever_the_compiler_refuses_them():
    chance = random.Random(1)
    for _ in range(300):
        texts = [LEXC, RULES]
        for _ in range(chance.randint(1, 3)):
            which = chance.randrange(2)
            text, at = texts[which], chance.randrange(len(texts[which]))
            added = chance.choice(["", *';:"<>%!\n _[='])
            texts[which] = text[:at] + added + text[at + chance.randrange(3) :]
        findings = check(*texts)
        try:
            compile_grammar([Source("a.lexc", texts[0])], Source("a.twolc", texts[1]))
        except GrammarError:
            assert any(finding.severity == "error" for finding in findings), texts


@pytest.mark.parametrize(
    ("extra", "options", "status"),
    [("", ["--strict"], 0), ("cat ;", [], 0), ("cat ;", ["--strict"], 1), ("cat", [], 1)],
)
def test_exit_status(tmp_path, extra, options, status):
    (tmp_path / "a.lexc").write_text(LEXC + extra)
    assert run(["check", str(tmp_path / "a.lexc"), *options]) == status


def test_json_is_whole_and_text_is_short(tmp_path, capsys):
    path = tmp_path / "a.lexc"
    path.write_text(LEXC + "".join(f"a X{number} ;\n" for number in range(30)))
    run(["check", str(path), "--format", "json"])
    records = json.loads(capsys.readouterr().out)
    assert [(record["line"], record["column"]) for record in records] == [
        (line, 3) for line in range(8, 38)
    ]
    run(["check", str(path)])
    assert "and 27 more" in capsys.readouterr().out


def test_a_kind_can_be_ignored(tmp_path, capsys):
    (tmp_path / "a.lexc").write_text("LEXICON Root\ncat # ;\ndog Missing ;\n")
    line = ["check", str(tmp_path / "a.lexc"), "--strict"]
    assert run(line) == 1
    assert run([*line, "--ignore", "undefined-lexicon"]) == 0
    assert run([*line, "--ignore", "undefined-lexikon"]) == 1
    assert "did you mean undefined-lexicon" in capsys.readouterr().err
