"""Walks over a transducer, a whole frontier of states at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.fst.transducer import Transducer


def leading_to(
    transducer: Transducer, goals: NDArray[Any], allowed: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Which states are goals, or reach one along allowed arcs."""
    sources, targets = transducer.sources()[allowed], transducer.arcs["target"][allowed]
    return _reached(goals, targets, sources, transducer.state_count)


def reached_from_start(transducer: Transducer, allowed: NDArray[np.bool_]) -> NDArray[np.bool_]:
    sources, targets = transducer.sources()[allowed], transducer.arcs["target"][allowed]
    return _reached(np.zeros(1, np.int64), sources, targets, transducer.state_count)


def _reached(
    seeds: NDArray[Any], tails: NDArray[Any], heads: NDArray[Any], count: int
) -> NDArray[np.bool_]:
    heads = heads[np.argsort(tails)]
    first = np.append(0, np.cumsum(np.bincount(tails, minlength=count)))
    found = np.zeros(count, np.bool_)
    frontier = np.unique(seeds)
    while len(frontier):
        found[frontier] = True
        reached = heads[ranges(first, frontier)[1]]
        frontier = np.unique(reached[~found[reached]])
    return found


def ranges(first: NDArray[Any], states: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """For each index in `first[s]:first[s + 1]`, the place of `s` in `states`, and the index."""
    starts = first[states].astype(np.int64)
    counts = first[states + 1] - starts
    owners = np.repeat(np.arange(len(states)), counts)
    return owners, np.arange(len(owners)) + (starts + counts - np.cumsum(counts))[owners]
