"""A grammar past a limit is refused at its place, by a process with capped memory and time."""

import re
from pathlib import Path

import pytest
from capped import capped
from tiny_pack import write_sources

import twolevel
from twolevel.cli import run
from twolevel.testing import grammar_tests

RULES = 'Alphabet a b c a:b ;\nRules\n"r" '
DEEP = "(" * 10_000 + "a" + ")" * 10_000
DOUBLING = "".join(f"D{number + 1} = D{number} D{number} ;\n" for number in range(60))
VARIABLES = " ".join(f"V{number} in (a b c)" for number in range(30))


def entry(expression):
    return f"LEXICON Root\n< {expression} > # ;\n"


EXPLOSIONS = {
    "complement.lexc": (entry("~[[a | b]* a [a | b]^40]"), "2:3: .* over 1,000,000 states"),
    "power.lexc": (entry("[[a^1000]^1000]^1000"), "2:.* over 1,000,000 states and arcs"),
    "optional.lexc": (entry("(a)^100000"), "2:.* to skip its optional parts"),
    "product.lexc": (
        entry(" & ".join(f"[[?^{prime}]* a]" for prime in (97, 89, 83, 79, 73))),
        "2:.* over 1,000,000 states and arcs",
    ),
    "doubling.lexc": (f"Definitions\nD0 = a b ;\n{DOUBLING}{entry('D60')}", "20:.* states"),
    "brackets.lexc": (entry("[" * 10_000 + "a" + "]" * 10_000), "2:2: .* 1,000 levels"),
    "long.lexc": (f"LEXICON Root\n{'a' * 5_000_000} # ;\n", "2:1: .* 1,000,000 characters"),
    "far.twolc": (f"{RULES}a:b => a ?^40 _ ;", '3:1: .* "r" needs over 50,000 states'),
    "brackets.twolc": (f"{RULES}a:b => {DEEP} _ ;", "3:1: .* more than 100 deep"),
    "power.twolc": (f"{RULES}a:b => [[a^1000]^1000]^1000 _ ;", "3:1: .* 100,000 parts"),
    "where.twolc": (f"{RULES}a:b => _ ; where {VARIABLES} ;", "3:1: .* 10,000 rules"),
}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", EXPLOSIONS)
def test_an_explosion_is_refused(name):
    text, expected = EXPLOSIONS[name]
    Path(name).write_text(text)
    source = ["--rules", name] if name.endswith(".twolc") else [name]
    status, _, messages = capped(["compile", *source, "-o", "m.tlm"], megabytes=1500)
    assert status == 1
    assert re.match(f"{name}:{expected}", messages)
    assert len(messages) < 500
    assert not Path("m.tlm").exists()


def test_a_long_entry_is_checked_in_little_memory():
    Path("g.lexc").write_text(f"LEXICON Root\n{'a' * 20_000_000} # ;\n")
    status, printed, _ = capped(["check", "g.lexc"], megabytes=1500)
    assert (status, b"over 1,000,000 characters" in printed) == (1, True)


def test_a_long_chain_of_lexicons_is_explained():
    chain = "".join(f"LEXICON L{number}\nL{number + 1} ;\n" for number in range(30_000))
    Path("g.lexc").write_text(f"{chain}LEXICON L30000\na # ;\n")
    assert capped(["explain", "g.lexc", "-w", "a"], megabytes=1500)[0] == 0


@pytest.mark.parametrize(
    "line",
    [
        "compile g.lexc --rules g.twolc -o m.tlm",
        "check g.lexc --rules g.twolc",
        "explain g.lexc --rules g.twolc -w c",
        "test g.lexc --rules g.twolc",
        "draw --rules g.twolc --format dot",
        "build xx",
    ],
)
def test_the_flag_moves_the_limit(line, capsys):
    Path("g.lexc").write_text("LEXICON Root\nc # ;\n!!€ c: c\n", encoding="utf-8")
    Path("g.twolc").write_text(f"{RULES}a:b => a ?^5 _ ;")
    write_sources(Path())
    assert run(line.split()) == 0
    assert run([*line.split(), "--max-states", "100"]) == 1
    assert "raise --max-states from 100" in "".join(capsys.readouterr())


def test_python_takes_the_limit():
    Path("g.lexc").write_text(entry("a^500") + "!!€ a: a\n", encoding="utf-8")
    assert twolevel.compile("g.lexc").analyse("a" * 500)
    for make in twolevel.compile, grammar_tests:
        with pytest.raises(twolevel.GrammarError, match="--max-states from 1,000"):
            make("g.lexc", max_states=1000)
        with pytest.raises(twolevel.InputError, match="max_states must be"):
            make("g.lexc", max_states=0)
