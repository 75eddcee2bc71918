import itertools
import random
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import require_tools
from tiny_machines import entry, machine, paths

from twolevel.cutlist import CutList
from twolevel.fst.lookup import Lookup
from twolevel.fst.symbols import GUESS_MARK

UNKNOWN, IDENTITY = "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@"
FLAGS = [
    *(
        f"@{operator}.{feature}.{value}@"
        for operator in "PNRDU"
        for feature in "FG"
        for value in "xy"
    ),
    *(f"@{operator}.{feature}@" for operator in "RDC" for feature in "FG"),
]


def results(transducer, item, **options):
    return Lookup(transducer).lookup_batch([item], **options)[0]


def outputs(transducer, item, **options):
    return [text for text, _ in results(transducer, item, **options)]


def test_results_are_distinct_and_ordered_by_weight_then_length_then_spelling():
    listed = [("z", 2), ("bb", 1), ("ab", 1), ("c", 1), ("z", -0.5), ("", 3)]
    transducer = paths(*(entry("w", text, weight) for text, weight in listed))
    expected = [("z", -0.5), ("c", 1), ("ab", 1), ("bb", 1), ("", 3)]
    assert results(transducer, "w") == expected
    assert results(transducer, "w", n=2) == expected[:2]
    assert results(transducer, "w", n=10**30) == expected


def test_the_order_of_adding_weights_does_not_break_a_tie():
    transducer = paths([("w", "b", 0.3)], [("w", "a", 0.1), ("", "", 0.2)])
    assert results(transducer, "w") == [("a", 0.3), ("b", 0.3)]


def test_input_is_split_once_by_longest_match():
    transducer = paths([("ab", "x")], entry("ab", "y"), entry("abc", "z"), [("abcd", "w")])
    assert outputs(transducer, "ab") == ["x"]
    assert outputs(transducer, "abc") == []
    assert outputs(transducer, "abcd") == ["w"]


def test_a_multichar_symbol_of_the_output_side_does_not_split_the_input():
    assert outputs(paths([("x", "ab")], entry("ab", "y")), "ab") == ["y"]


def test_only_the_flags_of_the_input_side_are_checked_and_none_is_printed():
    transducer = paths([("c", "d"), ("@R.F.v@", "")], [("e", "@R.F.v@"), ("", "f")])
    assert outputs(transducer, "c") == []
    assert outputs(transducer, "e") == ["f"]
    assert outputs(transducer.inverted(), "d") == ["c"]
    assert outputs(transducer.inverted(), "f") == []


def test_many_features_do_not_disturb_each_other():
    sets = [(f"@P.F{number}.v{number % 3}@", "") for number in range(70)]
    checks = [(f"@R.F{number}.v{number % 3}@", "") for number in range(70)]
    wrong = ("@R.F69.v1@", "")
    transducer = paths([*sets, *checks, ("a", "yes")], [*sets, wrong, ("a", "no")])
    assert outputs(transducer, "a") == ["yes"]


def test_wildcards_match_only_what_the_transducer_does_not_know():
    arcs = [
        (0, 0, IDENTITY, IDENTITY),
        (0, 0, "a", "b"),
        (0, 1, UNKNOWN, "!"),
        (1, 2, "a", UNKNOWN),
    ]
    transducer = machine(arcs, {0: 0, 2: 0})
    assert outputs(transducer, "é😀a") == ["é!?", "é😀b"]
    assert outputs(transducer, "b") == []
    assert outputs(transducer, "\0\ud800") == ["\0\ud800"]


def test_marks_are_silent_and_guesses_can_be_refused_in_both_directions():
    transducer = paths([("", GUESS_MARK), ("a", "x"), ("", "@root.N@")], [("a", "y", 1)])
    assert outputs(transducer, "a") == ["x", "y"]
    assert outputs(transducer, "a", guess=False) == ["y"]
    assert outputs(transducer.inverted(), "x") == ["a"]
    assert outputs(transducer.inverted(), "x", guess=False) == []


def test_a_machine_without_arcs():
    assert Lookup(machine([], {0: 1.5})).lookup_batch(["", "a"]) == [[("", 1.5)], []]
    assert results(machine([], {}), "") == []


@pytest.mark.parametrize("weight", [0, 1])
def test_a_loop_that_writes_gives_a_cut_list_with_the_cheapest_first(weight):
    transducer = machine([(0, 0, "", "x", weight), (0, 1, "a", "b")], {1: 0})
    found = results(transducer, "a")
    assert isinstance(found, CutList)
    assert found == [("x" * count + "b", count * weight) for count in range(len(found))]
    assert len(found) > 100
    best = results(transducer, "a", n=3)
    assert best == found[:3]
    assert not isinstance(best, CutList)


def test_a_loop_that_writes_nothing_cuts_nothing():
    arcs = [(0, 1, "@P.F.x@", ""), (1, 0, "@C.F@", ""), (0, 0, "", ""), (0, 2, "a", "b")]
    found = results(machine(arcs, {2: 0}), "a")
    assert found == [("b", 0)]
    assert not isinstance(found, CutList)


def test_a_loop_of_negative_weight_ends():
    found = results(machine([(0, 0, "", "", -1), (0, 1, "a", "b")], {1: 0}), "a")
    assert [text for text, _ in found] == ["b"]
    assert isinstance(found, CutList)


def test_huge_ambiguity_gives_the_cheapest():
    transducer = machine([(0, 0, "a", "x", 1), (0, 0, "a", "y", 2)], {0: 0})
    found = results(transducer, "a" * 40)
    assert isinstance(found, CutList)
    assert [weight for _, weight in found[:42]] == [40, *[41] * 40, 42]


def test_countless_paths_with_one_output_or_none():
    transducer = machine([(0, 0, "a", "x", 1), (0, 0, "a", "x", 2), (0, 1, "b", "")], {1: 0})
    assert results(transducer, "a" * 60 + "b") == [("x" * 60, 60)]
    assert results(transducer, "a" * 60) == []


def test_very_long_input():
    assert outputs(machine([(0, 0, "a", "b")], {0: 0}), "a" * 300_000) == ["b" * 300_000]


def test_tsv_lines():
    transducer = paths(entry("a", "x", -1.25), entry("a", "y\t", 14.2), entry("é", "z", 2**100))
    pieces = list(Lookup(transducer).lookup_tsv("a\n\nb\tc\né"))
    expected = f"a\tx\t-1.250000\na\ty \t14.200000\n\t\t\nb c\t\t\né\tz\t{2**100}.000000\n"
    assert pieces == [(expected.encode(), None)]


def test_tsv_names_the_items_that_were_cut():
    transducer = machine([(0, 1, "a", ""), (1, 1, "", "x"), (0, 2, "b", "y")], {1: 0, 2: 0})
    pieces = list(Lookup(transducer).lookup_tsv("b\na\nb\n"))
    assert [cut for _, cut in pieces] == ["a", None]
    assert pieces[-1][0] == b"b\ty\t0.000000\n"


def test_threads_share_a_lookup():
    lookup = Lookup(machine([(0, 0, "a", "x"), (0, 0, "a", "y", 1), (0, 0, "b", "")], {0: 0}))
    words = ["".join(letters) for letters in itertools.product("ab", repeat=8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lookup.lookup_batch, [words] * 8)) == [lookup.lookup_batch(words)] * 8


def random_arcs(chance):
    """Only arcs that read may lead backwards, so every input has finitely many paths."""
    arcs = []
    for _ in range(30):
        source, target = chance.randrange(8), chance.randrange(8)
        read = chance.choice(["a", "b", "é", "ab"])
        written = chance.choice(["", "x", "y", "xy", "+T"])
        if source < target and chance.random() < 0.8:
            read = chance.choice(["", chance.choice(FLAGS), chance.choice(FLAGS)])
            written = read if chance.random() < 0.5 else written
        arcs.append((source, target, read, written, chance.randrange(-2, 9) / 4))
    return sorted(arcs)


WORDS = ["".join(word) for size in range(1, 5) for word in itertools.product("abé", repeat=size)]


def test_the_lattice_search_agrees_with_the_walk():
    compared = 0
    for seed in range(60):
        arcs = random_arcs(random.Random(seed))
        finals = {3: 0.5, 7: 0}
        # Loops that change nothing make the walk give up.
        loops = [(state, state, "", "") for state in range(8)]
        walk, search = Lookup(machine(arcs, finals)), Lookup(machine(arcs + loops, finals))
        for n in (0, 1, 3):
            expected = walk.lookup_batch(WORDS, n)
            assert search.lookup_batch(WORDS, n) == expected, seed
            compared += sum(map(len, expected))
    assert compared > 5000


def test_random_machines_agree_with_hfst(tmp_path):
    require_tools("hfst-txt2fst", "hfst-fst2fst", "hfst-lookup")
    compared = 0
    for seed in range(25):
        arcs = [(0, 1, "a", "x", 0), *random_arcs(random.Random(seed))]
        lines = [f"{s}\t{t}\t{read or '@0@'}\t{out or '@0@'}\t{w}\n" for s, t, read, out, w in arcs]
        att = "".join(lines) + "3\t0.5\n7\t0\n"
        binary = run(["hfst-fst2fst", "-w"], run(["hfst-txt2fst"], att.encode()))
        (tmp_path / "m.hfstol").write_bytes(binary)
        printed = run(
            ["hfst-lookup", "-q", tmp_path / "m.hfstol"], "\n".join([*WORDS, ""]).encode()
        )
        expected = {word: {} for word in WORDS}
        for line in filter(None, printed.decode().split("\n")):
            word, text, weight = line.split("\t")
            if weight != "inf":
                expected[word][text] = min(float(weight), expected[word].get(text, 99))
        found = Lookup(machine(arcs, {3: 0.5, 7: 0})).lookup_batch(WORDS)
        assert dict(zip(WORDS, map(dict, found), strict=True)) == expected, seed
        compared += sum(map(len, found))
    assert compared > 2000


def run(command, given):
    return subprocess.run(command, input=given, capture_output=True, check=True).stdout
