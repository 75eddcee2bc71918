"""Expressions where HFST is no guide, and the optimiser that they lean on."""

import pytest
from hfst_oracle import relation

from twolevel.compiler import algebra
from twolevel.compiler.algebra import from_fst, optimise, to_fst
from twolevel.compiler.pipeline import compile_grammar
from twolevel.errors import GrammarError
from twolevel.files.source import Source
from twolevel.fst.lookup import Lookup


def compiled(*expressions):
    entries = "".join(f"<{expression}> # ;\n" for expression in expressions)
    return compile_grammar([Source("test.lexc", f"LEXICON Root\n{entries}")]).transducer


def generate(transducer, item):
    return dict(Lookup(transducer.inverted()).lookup_batch([item])[0])


@pytest.mark.parametrize(
    ("expression", "item", "results"),
    [
        ("a(b)", "ab", {"ab": 0}),
        ("{ab}:[c | d]", "ab", {"c": 0, "d": 0}),
        ('"\\u00e4" "\\x41"', "äA", {"äA": 0}),
        ('";" ">" {!} ! a comment\n a', ";>!a", {";>!a": 0}),
        ("[?:a] .o. [a:?] .o. b", "b", {"b": 0}),
        ("[[?:? - ?] .o. [?:? - ?]] & ?", "z", {"z": 0}),
        ("[a::1]^{1,3} b::0.25", "aab", {"aab": 2.25}),
        ("a^{0,2000}", "a" * 2001, {}),
        (" | ".join(f"{{a{n}}}" for n in range(2000)), "a1999", {"a1999": 0}),
    ],
    ids=lambda value: str(value)[:20],
)
def test_meaning(expression, item, results):
    assert generate(compiled(expression), item) == results


@pytest.mark.parametrize(
    ("expression", "column", "message"),
    [
        ("[a | - ]", 7, "unexpected '-'"),
        ("[a b", 6, "expected ']'"),
        ("(a b", 6, r"expected '\)'"),
        ("a |", 5, "expected a symbol"),
        ("", 2, "expected a symbol"),
        ('a " b', 4, "not closed"),
        ("a <- b", 4, "no replace"),
        ('@"file"', 2, "from a file"),
        ("b ~[a:b]", 4, "needs plain strings"),
        ("[a:b] .x. c", 8, "needs plain strings"),
        ("a^{3,1}", 3, "no number of repetitions"),
        ("a^<0", 3, "no number of repetitions"),
        ("a^99999999", 3, "--max-states"),
        ("`[a, ?, b]", 7, "plain symbols"),
        ("[" * 3000 + "a" + "]" * 3000, 2, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mistake(expression, column, message):
    with pytest.raises(GrammarError, match=message) as caught:
        compiled(expression)
    assert (caught.value.line, caught.value.column) == (2, column)


def test_weighted_loops_with_no_deterministic_form():
    machine = compiled("[a::1]* b", "[a::2]* c", "[a::3]*", "[a::0.5]* b::4")
    assert machine.state_count < 10
    assert generate(machine, "aab") == {"aab": 2}
    assert generate(machine, "aac") == {"aac": 4}
    assert generate(machine, "a" * 10 + "b") == {"a" * 10 + "b": 9}


@pytest.mark.parametrize("loop", ["[a::-1]*", "[0::-1]* a*"])
def test_negative_loops_compile(loop):
    assert compiled(loop, "[a::1]* b").state_count < 10


def test_negative_loop_keeps_its_weight():
    assert generate(compiled("[a::-1]* b::5"), "aab") == {"aab": 3}


def test_optimise_gives_the_minimal_machine():
    machine = compiled("{cat}::1", "{cats}::1", "{rat}::2", "{rats}::2", "{cat}::7")
    assert (machine.state_count, len(machine.arcs)) == (5, 5)
    assert generate(machine, "rats") == {"rats": 2}


def test_round_trip_through_pynini():
    machine = compiled("[a:b::1.5]+ c:0 (d::2)")
    backwards = from_fst(to_fst(machine), machine.symbols)
    assert relation(backwards, 5) == relation(machine, 5) != {}


def test_empty_language():
    machine = optimise(compiled("a & b"))
    assert (machine.state_count, len(machine.arcs), relation(machine)) == (1, 0, {})


def test_a_vast_deterministic_form_is_not_built(monkeypatch):
    monkeypatch.setattr(algebra, "_unweighted_limit", lambda fst: 1000)
    vast = "[a | b]* a [a | b]^24"
    assert generate(compiled(vast), "a" + "b" * 24)
    assert not generate(compiled(vast), "b" * 25)
