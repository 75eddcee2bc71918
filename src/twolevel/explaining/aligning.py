"""Finds how the symbols of a lexical form pair up with the letters of a word."""

from collections.abc import Iterator, Sequence
from itertools import islice

from twolevel.compiler.twolc.alphabet import ZERO
from twolevel.errors import InputError
from twolevel.explaining.rules import Alignment, Pair, Rules
from twolevel.explaining.search import Graph, cheapest

# Symbols read, letters written, and the state of the rules.
_Node = tuple[int, int, int]
_END: _Node = (-1, -1, -1)
_NO_PAIR: Pair = (ZERO, ZERO)


def align(rules: Rules, lexical: Sequence[str], word: str | None, limit: int) -> list[Alignment]:
    """Up to `limit` alignments that the rules accept, or else the one that breaks the fewest.

    Without a word, any surface will do.
    """

    def moves(node: _Node) -> Iterator[tuple[Pair, _Node, int]]:
        if node == _END:
            return
        read, written, state = node
        broken = rules.broken_tables
        if read == len(lexical) and written == len(word or ""):
            yield _NO_PAIR, _END, broken[rules.finish(state)] - broken[state]
        for symbol in (ZERO, *lexical[read : read + 1]):
            for surface, pair in rules.choices(symbol):
                if word is None or word.startswith(surface, written):
                    after = rules.step(state, pair)
                    letters = 0 if word is None else written + len(surface)
                    target = read + bool(symbol), letters, after
                    yield (symbol, surface), target, broken[after] - broken[state]

    def weighted(node: _Node) -> Iterator[tuple[Pair, _Node, int]]:
        # Of alignments that break equally many rules, the one with the fewest insertions.
        for pair, target, broken in moves(node):
            yield pair, target, broken * 1000 + (pair[0] == ZERO)

    start = 0, 0, rules.start
    graph = Graph(start, lambda node: ((pair, to) for pair, to, cost in moves(node) if not cost))
    found = list(islice(graph.paths([_END] if _END in graph.arrivals else []), limit))
    if not found:
        possible = word is not None or all(map(rules.choices, lexical))
        nearest = cheapest(start, weighted, _END.__eq__) if possible else None
        found = [nearest or _outside_alphabet(rules, lexical, word)]
    return [rules.judge(pair for pair in pairs if pair != _NO_PAIR) for pairs in found]


def _outside_alphabet(rules: Rules, lexical: Sequence[str], word: str | None) -> tuple[Pair, ...]:
    """The alignment with the fewest infeasible pairs, whatever the rules say."""
    if word is None:
        return tuple((symbol, (rules.choices(symbol) or [(symbol, 0)])[0][0]) for symbol in lexical)

    def moves(node: tuple[int, int]) -> Iterator[tuple[Pair, tuple[int, int], int]]:
        read, written = node
        for symbol in (ZERO, *lexical[read : read + 1]):
            feasible = [surface for surface, _ in rules.choices(symbol)]
            for surface in dict.fromkeys([*feasible, ZERO, word[written : written + 1]]):
                if (symbol or surface) and word.startswith(surface, written):
                    cost = (symbol != surface) + (surface not in feasible) * 1000
                    yield (symbol, surface), (read + bool(symbol), written + len(surface)), cost

    pairs = cheapest((0, 0), moves, (len(lexical), len(word)).__eq__)
    if pairs is None:
        raise InputError("the word is too long to align")
    return pairs
