"""Optimising keeps the relation, and reaches the size that OpenFst reaches alone."""

import random

import numpy as np
import pynini
import pytest
from hfst_oracle import relation

from twolevel.compiler.algebra import merge_copies, optimise, to_fst
from twolevel.fst.transducer import ARC, RESERVED_SYMBOLS, Transducer

SYMBOLS = (*RESERVED_SYMBOLS, "a", "b")
A, B = 3, 4


def machine(arcs, finals):
    """Each arc is its source, upper symbol, lower symbol, target and weight."""
    final_weights = np.full(max([*finals, *(max(arc[0], arc[3]) for arc in arcs)]) + 1, np.inf)
    final_weights[list(finals)] = list(finals.values())
    return Transducer.from_arcs(
        SYMBOLS,
        np.array([arc[0] for arc in arcs], np.int64),
        np.array([arc[1:] for arc in arcs], ARC),
        final_weights.astype(np.float32),
    )


def random_machine(seed, *, loops):
    """Two copies of each state, and arcs that lead to either copy of their target."""
    chance = random.Random(seed)
    count = chance.randint(2, 7)
    weights = [0, 0, 0.5, 1.25] if loops else [0, 0, 0.5, 1.25, -2]
    arcs = []
    for _ in range(2 * count):
        source = chance.randrange(count - (not loops))
        target = chance.randrange(0 if loops else source + 1, count)
        pair = chance.choice(
            [(A, A), (B, B), (A, B), (A, 0), (0, 0)] if loops else [(A, A), (B, B)]
        )
        weight = chance.choice(weights)
        for copy in (0, count):
            arcs.append((source + copy, *pair, target + chance.choice([0, count]), weight))
    finals = {state: chance.choice(weights) for state in chance.sample(range(count), 2)}
    return machine(arcs, finals | {state + count: weight for state, weight in finals.items()})


@pytest.mark.parametrize("seed", range(60))
def test_the_relation_is_kept(seed):
    original = random_machine(seed, loops=seed % 3 > 0)
    merged = merge_copies(original)
    assert merged.state_count <= original.state_count // 2 + 1
    for result in (merged, optimise(merged), optimise(original, minimal=False)):
        assert relation(result, 4) == relation(original, 4)


@pytest.mark.parametrize("seed", range(40))
def test_the_result_is_minimal(seed):
    original = random_machine(seed, loops=False)
    expected = pynini.determinize(to_fst(original).connect()).minimize()
    assert optimise(merge_copies(original)).state_count == max(expected.num_states(), 1)


def test_states_merge_wherever_their_paths_pay():
    arcs = [(0, A, A, 1, 0), (0, B, B, 2, 0), (1, A, B, 3, 2), (2, A, B, 4, 0)]
    merged = merge_copies(machine(arcs, {3: 0, 4: 5}))
    assert merged.arcs.tolist() == [(A, A, 1, 2), (B, B, 1, 5), (A, B, 2, 0)]


def test_a_negative_loop_is_left_alone():
    original = machine([(0, A, A, 0, -1)], {0: 0})
    assert merge_copies(original) is original


def test_a_long_chain_keeps_every_state():
    chain = machine([(state, A, A, state + 1, 0) for state in range(50_000)], {50_000: 0})
    assert merge_copies(chain).state_count == chain.state_count
