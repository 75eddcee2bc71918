"""Writes the layers that ranking/_table.pyx reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.ranking.tables import IS_RESERVED, SCALE

_LOAD = 0.7


def value_layer(keys: NDArray[np.uint64], values: NDArray[Any]) -> NDArray[np.uint32]:
    """Open addressing, filled in order of home slot so that numpy can place all keys at once."""
    order = np.argsort(keys, kind="stable")
    keys, values = keys[order], values[order]
    home_count = int(len(keys) / _LOAD) + 1
    homes = ((keys >> 32) * np.uint64(home_count) >> 32).astype(np.int64)
    ranks = np.arange(len(keys))
    places = np.maximum.accumulate(homes - ranks) + ranks
    layer = np.zeros(max(home_count, places.max(initial=0) + 1) + 2, np.uint32)
    layer[0] = home_count
    layer[1 + places] = np.maximum(keys & 0xFFFF, 1) << 16 | values.astype(np.uint16)
    return layer


def weight_layer(keys: NDArray[np.uint64], weights: NDArray[Any]) -> NDArray[np.uint32]:
    steps = np.clip(np.rint(weights * SCALE), -0x7FFF, 0x7FFF).astype(np.int16)
    return value_layer(keys, steps.view(np.uint16))


def as_weights(values: NDArray[np.int32]) -> NDArray[np.float32]:
    """The weights that `Table.values` stand for; 0 for a missing one."""
    steps = np.maximum(values, 0).astype(np.uint16).view(np.int16)
    return (steps / SCALE).astype(np.float32)


def without_reserved_words(layer: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """A layer of the table of words that says nothing of the reserved ones."""
    cleared = np.where(layer & IS_RESERVED, layer & 0xFFFF0000, layer).astype(np.uint32)
    cleared[0] = layer[0]
    return cleared
