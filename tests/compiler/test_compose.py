"""Intersecting composition, on lexicons made by hand."""

import itertools
import random

import numpy as np
import pytest
from hfst_oracle import relation

from twolevel.compiler import compose
from twolevel.compiler.compose import compose_intersect
from twolevel.compiler.limits import TooLargeError
from twolevel.compiler.twolc import compile_rules
from twolevel.files.source import Source
from twolevel.fst.transducer import ARC, RESERVED_SYMBOLS, Transducer

_, UNKNOWN, IDENTITY = RESERVED_SYMBOLS
CHANGE = 'Alphabet a b c a:b ; Rules "r" a:b <=> c _ ;'


def lexicon_of(*words):
    """A word is a list of arcs: (upper, lower, weight), or one symbol for both sides."""
    numbers = {symbol: number for number, symbol in enumerate(RESERVED_SYMBOLS)}
    sources, arcs, finals = [], [], []
    for word in words:
        state = 0
        for arc in word:
            *sides, weight = (arc, arc, 0) if isinstance(arc, str) else arc
            sources.append(state)
            state = len(arcs) + 1
            arcs.append((*(numbers.setdefault(s, len(numbers)) for s in sides), state, weight))
        finals.append(state)
    final_weights = np.full(len(arcs) + 1, np.inf, np.float32)
    final_weights[finals] = 0
    return Transducer.from_arcs(
        tuple(numbers), np.array(sources, np.uint32), np.array(arcs, ARC), final_weights
    )


def rules_of(text):
    return compile_rules(Source("rules", text))


def word_pairs(transducer):
    return {("".join(upper), "".join(lower)) for upper, lower in relation(transducer)}


def only_path(transducer):
    assert np.diff(transducer.first_arc).max() == 1
    arcs = [(transducer.symbols[u], transducer.symbols[d], w) for u, d, _, w in transducer.arcs]
    return [arc for arc in arcs if arc != ("", "", 0)]


def test_upper_symbols_and_weights_stay_with_their_surface():
    rules = rules_of('Alphabet a b c a:b %+:0 0:e ; Rules "r" a:b <=> c _ ; "e" 0:e <=> a: _ %+: ;')
    word = [("C", "c", 1), ("", "", 0), ("A", "a", 2), ("@root@", "", 3), ("+Pl", "+", 4)]
    assert only_path(compose_intersect(lexicon_of(word), rules)) == [
        ("C", "c", 1),
        ("A", "b", 2),
        ("@root@", "", 3),
        ("", "e", 0),
        ("+Pl", "", 4),
    ]


def test_final_weights_are_kept():
    lexicon = lexicon_of("ca")
    lexicon.final_weights[-1] = 1.5
    assert list(relation(compose_intersect(lexicon, rules_of(CHANGE))).values()) == [1.5]


@pytest.mark.parametrize(
    ("between", "last"), [("@P.F.v@", "b"), ("@root@", "b"), ("", "b"), ("z", "a"), ("+N", "a")]
)
def test_only_flags_marks_and_epsilons_are_invisible(between, last):
    result = compose_intersect(lexicon_of(["c", between, "a"]), rules_of(CHANGE))
    assert word_pairs(result) == {(f"c{between}a", f"c{between}{last}")}


def test_a_flag_in_the_alphabet_is_an_ordinary_symbol():
    rules = rules_of(CHANGE.replace("Alphabet", "Alphabet @P.F.v@"))
    result = compose_intersect(lexicon_of(["c", "@P.F.v@", "a"]), rules)
    assert word_pairs(result) == {("c@P.F.v@a", "c@P.F.v@a")}


def test_wildcards_still_match_the_symbols_that_the_rules_bring():
    result = compose_intersect(lexicon_of(["c", IDENTITY]), rules_of(CHANGE))
    assert word_pairs(result) == {("ca", "cb"), ("cb", "cb"), (f"c{IDENTITY}", f"c{IDENTITY}")}


def test_unknown_symbols_are_spelt_out_on_either_side():
    rules = rules_of("Alphabet a:b ; Rules")
    lexicon = lexicon_of([("x", UNKNOWN, 0)], [(UNKNOWN, "y", 0)], [(UNKNOWN, UNKNOWN, 0)])
    assert word_pairs(compose_intersect(lexicon, rules)) == {
        *itertools.product("x", ["b", UNKNOWN]),
        *itertools.product(["a", "b", UNKNOWN], ["y", UNKNOWN]),
        *itertools.product(["b", UNKNOWN], "b"),
    }


def test_no_word_left_gives_one_state():
    result = compose_intersect(lexicon_of("ca"), rules_of('Alphabet a c ; Rules "r" a /<= c _ ;'))
    assert (result.state_count, len(result.arcs), relation(result)) == (1, 0, {})


@pytest.mark.parametrize("seed", range(5))
def test_many_rules_in_step_agree_with_each_rule_run_alone(seed):
    chance = random.Random(seed)
    choices = {"a": "abc", "b": "bc", "c": "ca"}
    pairs = [f"{lexical}:{surface}" for lexical in choices for surface in choices[lexical]]
    bans = ['"r" {} /<= {} _ {} ;'.format(*chance.choices(pairs, k=3)) for _ in range(50)]
    rules = rules_of(f"Alphabet {' '.join(pairs)} ; Rules {' '.join(bans)}")
    words = ["".join(chance.choices("abc", k=5)) for _ in range(10)]

    def allowed(word, surface):
        numbers = [rules.alphabet.pairs.index(pair) for pair in zip(word, surface, strict=True)]
        return all(rule.accepts(numbers) for rule in rules.rules)

    result = compose_intersect(lexicon_of(*words), rules)
    assert word_pairs(result) == {
        (word, "".join(surface))
        for word in words
        for surface in itertools.product(*(choices[letter] for letter in word))
        if allowed(word, surface)
    }
    has_way_on = (np.diff(result.first_arc) > 0) | np.isfinite(result.final_weights)
    assert has_way_on.all()
    assert (np.diff(result.sources().astype(np.int64) << 16 | result.arcs["lower"]) >= 0).all()


def test_a_long_walk_reports_progress_and_can_be_stopped_there(monkeypatch):
    monkeypatch.setattr(compose, "_WORK_BETWEEN_REPORTS", 10)
    reports = []

    def interrupt(stage, done=0, total=None):
        reports.append(done)
        if len(reports) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compose_intersect(lexicon_of("ca" * 50), rules_of(CHANGE), interrupt)
    assert reports[0] < reports[1] < reports[2] < 100


def test_the_size_of_the_result_is_capped():
    with pytest.raises(TooLargeError, match="over 100 states"):
        compose_intersect(lexicon_of("ca" * 100), rules_of(CHANGE), max_states=100)
