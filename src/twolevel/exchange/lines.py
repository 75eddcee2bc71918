"""Text with a line for each arc, made without a Python step for each."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Texts = NDArray[np.object_]


def texts(items: Sequence[str]) -> Texts:
    return np.array(items, np.object_)


def formatted(numbers: NDArray[Any], template: str) -> Texts:
    """Each number, in the shortest form that reads back the same, put into the template."""
    distinct, places = np.unique(numbers, return_inverse=True)
    table = texts([template.format(str(number)) for number in distinct])
    return table[places]


def by_state(states: NDArray[Any], *groups: Sequence[Texts]) -> str:
    """Join groups of equally many columns, with their rows in the order of `states`."""
    rows = np.concatenate([np.stack(columns, axis=1) for columns in groups])
    return "".join(rows[np.argsort(states, kind="stable")].ravel().tolist())
