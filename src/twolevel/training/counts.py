"""From counted events to the smoothed costs that ranking/_odds.pyx looks up."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twolevel.training.hash_tables import weight_layer

# The same layout as Event in _odds.pxd.
EVENT = np.dtype(
    [("key", "u8"), ("context", "u8"), ("backoff", "u8"), ("base_cost", "f4"), ("count", "f4")]
)
# Rarer events are left to the shorter context, which keeps the table small.
_LEAST_COUNT = 1.5
_LONGEST_CHAIN = 4


def odds_layer(batches: Iterable[bytes]) -> NDArray[np.uint32]:
    """Witten-Bell smoothing, as corrections to the cost in the next shorter context."""
    events, counts = _merged(np.frombuffer(b"".join(batches), EVENT))
    contexts, context_of = np.unique(events["context"], return_inverse=True)
    kept = counts >= _LEAST_COUNT
    kinds = np.bincount(context_of, np.minimum(counts, 1))
    totals = np.bincount(context_of, counts) + kinds
    passed_on = (kinds + np.bincount(context_of, counts * ~kept)) / totals

    has_backoff = events["backoff"] != 0
    backoff = np.searchsorted(events["key"], events["backoff"])
    own_share = counts * kept / totals[context_of]
    shorter = base = np.exp(-events["base_cost"].astype(np.float64))
    for _ in range(_LONGEST_CHAIN):
        probabilities = own_share + passed_on[context_of] * shorter
        shorter = np.where(has_backoff, probabilities[backoff], base)

    telling = passed_on < 0.99
    keys = np.concatenate([events["key"][kept], contexts[telling]])
    ratios = np.concatenate([(probabilities / shorter)[kept], passed_on[telling]])
    return weight_layer(keys, -np.log(ratios))


def _merged(events: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    _, first, same = np.unique(events["key"], return_index=True, return_inverse=True)
    return events[first], np.bincount(same, events["count"])
