"""Answering a stream of items in batches, on one thread or several."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

# Enough to spread the cost of a call into the kernels, and little enough to hold all results.
BATCH_SIZE = 128


def growing_batches(items: Iterable[_Item]) -> Iterator[list[_Item]]:
    """Small batches first, so that the first answer does not wait for many items."""
    rest = iter(items)
    size = 1
    while batch := list(islice(rest, size)):
        yield batch
        size = min(2 * size, BATCH_SIZE)


def map_in_order(
    work: Callable[[_Item], _Answer], items: Iterable[_Item], jobs: int
) -> Iterator[_Answer]:
    """Like `map` on `jobs` threads. Unlike Executor.map, it reads only a little ahead."""
    if jobs == 1:
        yield from map(work, items)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    pending: deque[Future[_Answer]] = deque()
    pool = ThreadPoolExecutor(jobs)
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > 2 * jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
