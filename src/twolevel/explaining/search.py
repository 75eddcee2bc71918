"""Searches of graphs that are made as they are walked."""

import heapq
import itertools
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Generic, TypeVar

MAX_NODES = 300_000

Node = TypeVar("Node", bound=Hashable)
Label = TypeVar("Label")


class Graph(Generic[Node, Label]):
    """All that can be reached from `start`, nearest first. `cut` says that there was more."""

    def __init__(self, start: Node, moves: Callable[[Node], Iterable[tuple[Label, Node]]]) -> None:
        self._start = start
        self.arrivals: dict[Node, list[tuple[Label, Node]]] = {start: []}
        pending = deque([start])
        while pending and len(self.arrivals) < MAX_NODES:
            node = pending.popleft()
            for label, target in moves(node):
                if target not in self.arrivals:
                    self.arrivals[target] = []
                    pending.append(target)
                self.arrivals[target].append((label, node))
        self.cut = bool(pending)

    def paths(self, goals: Iterable[Node]) -> Iterator[tuple[Label, ...]]:
        """The ways to the goals that hold no loop."""
        pending: list[tuple[int, Node, tuple[Label, ...]]]
        pending = [(0, goal, ()) for goal in reversed(list(goals))]
        # From the goal back to the node in hand: each node, with the label that leaves it, if any.
        trail: dict[Node, tuple[Label, ...]] = {}
        for _ in range(MAX_NODES):
            if not pending:
                return
            depth, node, leaving = pending.pop()
            while len(trail) > depth:
                trail.popitem()
            trail[node] = leaving
            if node == self._start:
                yield tuple(itertools.chain.from_iterable(reversed(trail.values())))
            for label, source in reversed(self.arrivals[node]):
                if source not in trail:
                    pending.append((depth + 1, source, (label,)))
        self.cut = True


def cheapest(
    start: Node,
    moves: Callable[[Node], Iterable[tuple[Label, Node, int]]],
    is_goal: Callable[[Node], bool],
) -> tuple[Label, ...] | None:
    """The way of least cost, or None if none is found within `MAX_NODES`."""
    order = itertools.count(1)
    queue: list[tuple[int, int, Node, tuple[Label, ...]]] = [(0, 0, start, ())]
    seen: set[Node] = set()
    while queue and len(seen) < MAX_NODES:
        cost, _, node, labels = heapq.heappop(queue)
        if is_goal(node):
            return labels
        if node not in seen:
            seen.add(node)
            for label, target, price in moves(node):
                if target not in seen:
                    # Among equals the latest goes first, which reaches a goal sooner.
                    heapq.heappush(queue, (cost + price, -next(order), target, (*labels, label)))
    return None
