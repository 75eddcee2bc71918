"""Barriers: temporary symbols that stop determinisation from multiplying a large lexicon.

Without one, a list of stems is copied into every state that continues to it, and a loop such as
`[a | b]+` is woven into every stem beside it. A barrier is an upper-side symbol against epsilon,
so the rules do not see it. It becomes an epsilon when the last optimisation is over.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from twolevel.compiler.algebra import rename_symbols
from twolevel.compiler.lexc.syntax import Entry, Lexicon
from twolevel.fst.transducer import EPSILON, Transducer

# Copies of fewer entries than this cost less than the extra step that a barrier adds to lookup.
LARGE_LEXICON = 500

# No grammar can spell a symbol that holds a line end.
_PREFIX = "\nbarrier "
EXPRESSION_BARRIER = f"{_PREFIX}<>"


def is_barrier(symbol: str) -> bool:
    return symbol.startswith(_PREFIX)


def is_link(entry: Entry) -> bool:
    """Whether the entry does nothing but continue."""
    return entry.expression is None and entry.upper in ("", "0") and entry.lower in (None, "", "0")


def choose_barriers(lexicons: Sequence[Lexicon]) -> dict[str, str]:
    """A barrier for each large lexicon that is entered in more than one way. The root is first."""
    ways_in = Counter(entry.continuation for lexicon in lexicons for entry in lexicon.entries)
    ways_in[lexicons[0].name] += 1
    unvisited = {lexicon.name: lexicon for lexicon in lexicons}
    shared = [unvisited.pop(lexicon.name) for lexicon in lexicons if ways_in[lexicon.name] > 1]
    for lexicon in shared:
        shared.extend(
            unvisited.pop(entry.continuation)
            for entry in lexicon.entries
            if entry.continuation in unvisited and is_link(entry)
        )
    return {
        lexicon.name: _PREFIX + lexicon.name
        for lexicon in shared
        if len(lexicon.entries) >= LARGE_LEXICON
    }


def erase_barriers(transducer: Transducer) -> Transducer:
    kept = np.array([not is_barrier(symbol) for symbol in transducer.symbols])
    if kept.all():
        return transducer
    symbols = tuple(symbol for symbol in transducer.symbols if not is_barrier(symbol))
    return rename_symbols(transducer, symbols, np.where(kept, np.cumsum(kept) - 1, EPSILON))
