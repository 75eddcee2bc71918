"""Puts the free letters of a guessed root into a compiled transducer.

They go in after the rules have been applied. Run through any string of letters, a real grammar's
rules reach so many combinations of states that composing them does not end.
"""

from collections.abc import Mapping

import numpy as np

from twolevel.fst.symbols import GUESS_MARK
from twolevel.fst.transducer import ARC, EPSILON, Transducer
from twolevel.guessing.shapes import LetterCosts


def with_loops(
    transducer: Transducer, loops: Mapping[str, LetterCosts], vowels: set[str]
) -> Transducer:
    """Each arc of a symbol in `loops` becomes a guess mark and then any letters, at those costs."""
    letters = {letter for loop in loops.values() for costs in loop.values() for letter in costs}
    symbols = tuple(dict.fromkeys([*transducer.symbols, GUESS_MARK, *sorted(letters)]))
    numbers = {symbol: number for number, symbol in enumerate(symbols)}
    arcs = transducer.arcs.copy()
    state_count = transducer.state_count
    added_sources, added_arcs = [], []
    for placeholder, loop in loops.items():
        places = np.flatnonzero(arcs["upper"] == numbers.get(placeholder, -1))
        exits, which = np.unique(arcs["target"][places], return_inverse=True)
        arcs["upper"][places], arcs["lower"][places] = numbers[GUESS_MARK], EPSILON
        arcs["target"][places] = state_count + len(loop) * which
        for exit_state in exits.tolist():
            states = {context: state_count + place for place, context in enumerate(loop)}
            state_count += len(loop)
            for context, costs in loop.items():
                leaving = [(EPSILON, EPSILON, exit_state, 0.0)]
                for letter, cost in costs.items():
                    target = states[letter.lower() in vowels]
                    leaving.append((numbers[letter], numbers[letter], target, round(cost, 2)))
                added_sources += [states[context]] * len(leaving)
                added_arcs += leaving
    final_weights = np.full(state_count, np.inf, np.float32)
    final_weights[: transducer.state_count] = transducer.final_weights
    return Transducer.from_arcs(
        symbols,
        np.concatenate([transducer.sources(), np.array(added_sources, np.uint32)]),
        np.concatenate([arcs, np.array(added_arcs, ARC)]),
        final_weights,
    )
