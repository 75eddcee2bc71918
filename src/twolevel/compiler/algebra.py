"""The bridge between flat transducers and pynini, and the optimisation that every stage ends in."""

import struct
from typing import Any

import numpy as np
import pynini
from numpy.typing import NDArray

from twolevel.compiler._shrink import Shrinker
from twolevel.compiler.effort import Budget, Fst
from twolevel.compiler.limits import MAX_STATES, TooLargeError
from twolevel.fst.transducer import ARC, MAX_SYMBOLS, Transducer

# OpenFst's vector format: this header; then, for each state, its final weight, a 64-bit count of
# arcs, and each arc as input label, output label, weight and target.
_HEADER = struct.Struct("=ii6si8siiQqqq")
_MAGIC, _VERSION = 0x7EB2FDD6, 2
_EXPANDED_AND_MUTABLE, _ACCEPTOR = 0x3, 0x10000
_STATE_WORDS = 3
_FST_ARC = np.dtype([("input", "i4"), ("output", "i4"), ("weight", "f4"), ("target", "i4")])

# OpenFst rounds weights to this step. Its default, 1/1024, shows in results.
_WEIGHT_STEP = 2.0**-20
_RELAXATION_ROUNDS = 200


def to_fst(transducer: Transducer) -> Fst:
    """The upper side becomes the input. Labels are indices into `transducer.symbols`."""
    arcs = transducer.arcs
    return _pack(transducer, arcs["upper"], arcs["lower"], arcs["weight"])


def from_fst(fst: Fst, symbols: tuple[str, ...]) -> Transducer:
    """The reverse of `to_fst`, for a machine without symbol tables."""
    sources, fst_arcs, final_weights = _unpack(fst)
    arcs = np.empty(len(fst_arcs), ARC)
    arcs["upper"], arcs["lower"] = fst_arcs["input"], fst_arcs["output"]
    arcs["target"], arcs["weight"] = fst_arcs["target"], fst_arcs["weight"]
    return Transducer.from_arcs(symbols, sources, arcs, final_weights)


def merge_copies(transducer: Transducer) -> Transducer:
    """Merge the states that differ only in where their paths pay their weight, if at all.

    Composition makes many such copies. This costs a small part of what OpenFst would spend on them.
    """
    return transducer if _may_have_negative_loop(transducer) else _pushed(transducer, merge=True)


def optimise(
    transducer: Transducer, budget: Budget | None = None, *, minimal: bool = True, scale: int = 0
) -> Transducer:
    """Trim, remove epsilons, determinise and minimise, with each pair of symbols as one label.

    Symbols keep their places along a path, and weights move toward the start. Not every weighted
    machine has a deterministic form, and an unweighted one's may be vast. So each attempt has a
    limit, past which the result is the same relation, only less deterministic. The limit grows
    with the number of states, or with `scale` if that is more.
    Raises TooLargeError if even removing the epsilons is beyond the budget.
    """
    budget = budget or Budget(MAX_STATES)
    scale = max(scale, transducer.state_count)
    if _may_have_negative_loop(transducer):
        return _optimise_with_fixed_weights(transducer, scale, budget)
    labels = _Labels(transducer, with_weights=False)
    fst = budget.without_epsilons(labels.encode(transducer), delta=_WEIGHT_STEP)
    weighted = transducer.arcs["weight"].any()
    # With weights, a search that does not end must fail early, as there is a good second way.
    limit = 3 * scale + 5_000 if weighted else _unweighted_limit(scale)
    deterministic = _determinised(fst, limit, budget)
    if deterministic is None:
        transducer = labels.decode(fst)
        return _optimise_with_fixed_weights(transducer, scale, budget) if weighted else transducer
    del fst
    if not minimal:
        return labels.decode(deterministic)
    if not weighted:
        return labels.decode(_minimised(deterministic))
    transducer = labels.decode(deterministic)
    del deterministic
    return _minimise_pushed(_pushed(transducer, merge=False))


def _optimise_with_fixed_weights(transducer: Transducer, scale: int, budget: Budget) -> Transducer:
    """Merge only arcs of equal weight, which ends whatever the loops weigh."""
    labels = _Labels(transducer, with_weights=True)
    fst = budget.without_epsilons(labels.encode(transducer), delta=_WEIGHT_STEP)
    deterministic = _determinised(fst, _unweighted_limit(scale), budget)
    return labels.decode(fst if deterministic is None else _minimised(deterministic))


def _unweighted_limit(state_count: int) -> int:
    return 10 * state_count + 100_000


def _determinised(fst: Fst, state_limit: int, budget: Budget) -> Fst | None:
    """The deterministic form of an epsilon-free acceptor, unless it passes the limit."""
    if fst.properties(pynini.I_DETERMINISTIC, True) == pynini.I_DETERMINISTIC:
        return fst
    try:
        return budget.determinised(fst, state_limit, delta=_WEIGHT_STEP)
    except TooLargeError:
        return None


def _minimised(fst: Fst) -> Fst:
    fst.minimize(delta=_WEIGHT_STEP)
    # When the start is on a loop, the least weight is put on a new epsilon arc before it.
    if fst.num_states() and fst.num_input_epsilons(fst.start()):
        fst.rmepsilon(delta=_WEIGHT_STEP)
    return fst


def _pushed(transducer: Transducer, *, merge: bool) -> Transducer:
    shrinker = Shrinker(transducer, _WEIGHT_STEP)
    if merge:
        shrinker.merge()
    return Transducer(transducer.symbols, *shrinker.finish())


def _minimise_pushed(transducer: Transducer) -> Transducer:
    """Hide the weights in the labels, or OpenFst would push them again, and slowly.

    A final weight hides in a loop on its state, with a symbol that no alphabet has.
    """
    symbols, final_weights = transducer.symbols, transducer.final_weights.copy()
    weighted = np.flatnonzero(np.isfinite(final_weights) & (final_weights != 0))
    loops = np.zeros(len(weighted), ARC)
    loops["lower"], loops["target"] = MAX_SYMBOLS, weighted
    loops["weight"], final_weights[weighted] = final_weights[weighted], 0
    sources = np.concatenate([transducer.sources(), weighted])
    arcs = np.concatenate([transducer.arcs, loops])
    transducer = Transducer.from_arcs(symbols, sources, arcs, final_weights)
    del sources, arcs

    labels = _Labels(transducer, with_weights=True)
    transducer = labels.decode(labels.encode(transducer).minimize())

    arcs, final_weights = transducer.arcs, transducer.final_weights.copy()
    is_loop = arcs["lower"] == MAX_SYMBOLS
    final_weights[arcs["target"][is_loop]] = arcs["weight"][is_loop]
    sources = transducer.sources()[~is_loop]
    return Transducer.from_arcs(symbols, sources, arcs[~is_loop], final_weights)


def _may_have_negative_loop(transducer: Transducer) -> bool:
    """OpenFst's shortest distances never settle on such a loop."""
    weights = transducer.arcs["weight"]
    if not (weights < 0).any():
        return False
    sources, targets = transducer.sources(), transducer.arcs["target"]
    distances = np.zeros(transducer.state_count)
    for _ in range(_RELAXATION_ROUNDS):
        offers = distances[sources] + weights
        better = offers < distances[targets]
        if not better.any():
            return False
        np.minimum.at(distances, targets[better], offers[better])
    return True


class _Labels:
    """Numbers the kinds of arc in a transducer, so that it can be handled as an acceptor."""

    def __init__(self, transducer: Transducer, *, with_weights: bool) -> None:
        self._symbols = transducer.symbols
        self._with_weights = with_weights
        # Label 0 must be the weightless epsilon, whether or not any arc is one.
        self._kinds = np.union1d(np.zeros(1, np.uint64), np.unique(self._keys(transducer)))

    def _keys(self, transducer: Transducer) -> NDArray[np.uint64]:
        arcs = transducer.arcs
        keys: NDArray[np.uint64] = arcs["lower"].astype(np.uint64) << 16 | arcs["upper"]
        if self._with_weights:
            keys |= arcs["weight"].view(np.uint32).astype(np.uint64) << 32
        return keys

    def encode(self, transducer: Transducer) -> Fst:
        labels = np.searchsorted(self._kinds, self._keys(transducer)).astype(np.int32)
        weights = transducer.arcs["weight"]
        if self._with_weights:
            weights = np.zeros_like(weights)
        return _pack(transducer, labels, labels, weights)

    def decode(self, fst: Fst) -> Transducer:
        sources, fst_arcs, final_weights = _unpack(fst)
        kinds = self._kinds[fst_arcs["input"]]
        arcs = np.empty(len(fst_arcs), ARC)
        arcs["upper"], arcs["lower"] = kinds & 0xFFFF, kinds >> 16 & 0xFFFF
        arcs["target"] = fst_arcs["target"]
        arcs["weight"] = fst_arcs["weight"] + (kinds >> 32).astype(np.uint32).view(np.float32)
        return Transducer.from_arcs(self._symbols, sources, arcs, final_weights)


def _layout(first_arc: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Where each state begins among a file's 32-bit words, and which words belong to arcs."""
    arc_words = _FST_ARC.itemsize // 4
    starts = _STATE_WORDS * np.arange(len(first_arc)) + arc_words * first_arc.astype(np.int64)
    in_arc = np.ones(starts[-1], np.bool_)
    for word in range(_STATE_WORDS):
        in_arc[starts[:-1] + word] = False
    return starts[:-1], in_arc


def _pack(
    shape: Transducer, inputs: NDArray[Any], outputs: NDArray[Any], weights: NDArray[Any]
) -> Fst:
    arcs = np.empty(len(shape.arcs), _FST_ARC)
    arcs["input"], arcs["output"] = inputs, outputs
    arcs["weight"], arcs["target"] = weights, shape.arcs["target"]
    starts, in_arc = _layout(shape.first_arc)
    words = np.empty(len(in_arc), np.int32)
    words[in_arc] = arcs.view(np.int32)
    words[starts] = shape.final_weights.astype(np.float32).view(np.int32)
    counts = np.diff(shape.first_arc).astype(np.int64).view(np.int32)
    words[starts + 1], words[starts + 2] = counts[0::2], counts[1::2]
    # Determinisation heeds its limit while it runs only if it is told that this is an acceptor.
    properties = _EXPANDED_AND_MUTABLE | (_ACCEPTOR if inputs is outputs else 0)
    header = _HEADER.pack(
        _MAGIC, 6, b"vector", 8, b"standard", _VERSION, 0, properties, 0, len(starts), len(arcs)
    )
    del arcs, in_arc
    return pynini.Fst.read_from_string(header + words.data)


def _unpack(fst: Fst) -> tuple[NDArray[np.int64], NDArray[Any], NDArray[np.float32]]:
    """Each arc's source, the arcs and the final weights, renumbered so that the start is 0."""
    start, count = fst.start(), fst.num_states()
    if start == pynini.NO_STATE_ID:
        return np.empty(0, np.int64), np.empty(0, _FST_ARC), np.full(1, np.inf, np.float32)
    counts = np.fromiter(map(fst.num_arcs, range(count)), np.int64, count)
    starts, in_arc = _layout(np.concatenate([[0], np.cumsum(counts)]))
    words = np.frombuffer(memoryview(fst.write_to_string())[-4 * len(in_arc) :], np.int32)
    arcs = words[in_arc].view(_FST_ARC)
    swapped = np.arange(count, dtype=np.int64)
    swapped[[0, start]] = start, 0
    arcs["target"] = swapped[arcs["target"]]
    return np.repeat(swapped, counts), arcs, words[starts[swapped]].view(np.float32)


def rename_symbols(
    transducer: Transducer, symbols: tuple[str, ...], new_numbers: NDArray[Any]
) -> Transducer:
    """The same machine over `symbols`, where symbol `n` has become `new_numbers[n]`."""
    arcs = transducer.arcs.copy()
    arcs["upper"], arcs["lower"] = new_numbers[arcs["upper"]], new_numbers[arcs["lower"]]
    return Transducer.from_arcs(symbols, transducer.sources(), arcs, transducer.final_weights)
