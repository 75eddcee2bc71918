"""Weighs the letters of a window by information gain, and orders them for each tree."""

from heapq import merge

import numpy as np
from numpy.typing import NDArray

from twolevel.learned.memory.tables import EDGE
from twolevel.learning.memory.instances import Instances

_REACH = 12
_MOST_SAMPLED = 100_000


def feature_orders(instances: Instances, focus_first: bool) -> list[NDArray[np.int8]]:
    """Offsets by falling gain, and two variants that read one side of the focus first.

    `focus_first` is for classes that make sense only with the right letter in focus.
    """
    gains = information_gains(instances)
    left, right = range(-1, -_REACH - 1, -1), range(2, _REACH + 1)
    by_gain = list(merge(left, right, key=lambda offset: -gains[offset]))
    rightwards = [0, 1, *right, *left] if focus_first else [1, *right, 0, *left]
    orders = [[0, 1, *by_gain], [0, *left, 1, *right], rightwards]
    return [np.array(order, np.int8) for order in orders]


def information_gains(instances: Instances) -> dict[int, float]:
    """For each offset, how many nats its letter tells about the class."""
    focuses = instances.focuses[:: len(instances.focuses) // _MOST_SAMPLED + 1]
    labels = instances.labels[focuses].astype(np.int64)
    uncertainty = _entropy(labels)
    gains = {}
    for direction in (-1, 1):
        places = focuses
        for distance in range(_REACH + 1):
            letters = instances.text[places]
            gain = uncertainty + _entropy(letters) - _entropy(labels << 16 | letters)
            # Rounded, so that the order does not hang on a machine's last digit.
            gains[direction * distance] = round(gain, 9)
            places = places + direction * (letters != EDGE)
    return gains


def _entropy(values: NDArray[np.integer]) -> float:
    shares = np.unique(values, return_counts=True)[1] / max(len(values), 1)
    return float(-(shares * np.log(shares)).sum())
