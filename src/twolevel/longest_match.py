"""Dividing running text into the longest stretches that a plain grammar knows."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import accumulate

import numpy as np

from twolevel.capitals import spellings
from twolevel.fst.lookup import Lookup
from twolevel.fst.symbols import GUESS_MARK
from twolevel.fst.transducer import EPSILON, IDENTITY, RESERVED_SYMBOLS, UNKNOWN, Transducer
from twolevel.running_text import Token, split_atoms, tokens_at, word_spans

# A grammar with a loop over blanks or punctuation could match on to the end of any line.
MAX_ATOMS = 64
_REMEMBERED = 1 << 16


class LongestMatch:
    """Punctuation, clitics and multiword entries are words if the grammar has them.

    A match never ends inside a run of letters, and a guess never reaches beyond one word.
    Threads may share one.
    """

    def __init__(
        self, transducer: Transducer, lookup: Lookup, *, guess: bool, fold_case: bool
    ) -> None:
        def test(lookup: Lookup, guess: bool) -> "partial[bool]":
            return partial(_accepts, lookup, guess, fold_case)

        remembering = lru_cache(_REMEMBERED)
        self._is_known = remembering(test(lookup, False))
        self._is_analysed = remembering(test(lookup, guess))
        self._begins_entry = remembering(test(Lookup(_prefix_acceptor(transducer)), False))
        self._symbol_starts = _symbol_starts(transducer)

    def tokenise(self, line: str) -> Iterator[Token]:
        return tokens_at(line, self._spans(line))

    def _spans(self, line: str) -> list[tuple[int, int]]:
        edges = [0, *accumulate(map(len, split_atoms(line)))]
        word_ends = dict(word_spans(line))
        spans: list[tuple[int, int]] = []
        position = word_end = 0
        unknown_until = -1  # The end of the word whose unknown start is the last span.
        for index, start in enumerate(edges[:-1]):
            word_end = word_ends.get(start, word_end)
            if start < position or line[start].isspace():
                continue
            end = self._longest(line, start, edges[index + 1 : index + 1 + MAX_ATOMS])
            if start in word_ends and (rest := line[max(end, edges[index + 1]) : word_end]):
                # A known clitic is better than a guess at the whole word.
                is_guessed = not self._is_known(rest) and self._is_analysed(line[start:word_end])
                end = word_end if is_guessed else end
            if end > start:
                spans.append((start, end))
                position, unknown_until = end, -1
            elif line[start].isalnum():
                # Hyphens and apostrophes that the grammar lacks do not divide an unknown word.
                first = spans.pop()[0] if start < unknown_until else start
                spans.append((first, edges[index + 1]))
                unknown_until = word_end
        return spans

    def _longest(self, line: str, start: int, ends: list[int]) -> int:
        """The last of `ends` at which a known entry ends, or else `start`."""
        longest = start
        for end in ends:
            stretch = line[start:end]
            if not stretch[-1].isspace() and self._is_known(stretch):
                longest = end
            elif not (self._begins_entry(stretch) or stretch.lower().endswith(self._symbol_starts)):
                break
        return longest


def _accepts(lookup: Lookup, guess: bool, fold_case: bool, text: str) -> bool:
    return any(lookup.lookup_batch(spellings(text) if fold_case else [text], 1, guess))


def _prefix_acceptor(transducer: Transducer) -> Transducer:
    """Accepts the start of whatever `transducer` reads, and writes only its guess marks."""
    arcs = transducer.arcs.copy()
    symbols = transducer.symbols
    guess_mark = symbols.index(GUESS_MARK) if GUESS_MARK in symbols else EPSILON
    arcs["upper"][arcs["upper"] != guess_mark] = EPSILON
    arcs["lower"][arcs["lower"] == IDENTITY] = UNKNOWN
    arcs["weight"] = 0
    return Transducer(symbols, transducer.first_arc, arcs, np.zeros_like(transducer.final_weights))


def _symbol_starts(transducer: Transducer) -> tuple[str, ...]:
    """Text that ends in one of these may end halfway through a multicharacter symbol."""
    read = np.flatnonzero(np.bincount(transducer.arcs["lower"]))
    symbols = (transducer.symbols[number] for number in read if number >= len(RESERVED_SYMBOLS))
    return tuple(
        {
            start.lower()
            for symbol in symbols
            if not (symbol.startswith("@") and symbol.endswith("@"))
            for start in accumulate(split_atoms(symbol)[:-1])
        }
    )
