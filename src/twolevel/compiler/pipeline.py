"""From the sources of a grammar to its transducer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from twolevel.compiler.algebra import merge_copies, optimise
from twolevel.compiler.effort import Budget
from twolevel.compiler.lexc.barriers import erase_barriers
from twolevel.compiler.lexc.building import build_lexicon
from twolevel.compiler.lexc.checks import check_lexc
from twolevel.compiler.lexc.parsing import parse_lexc
from twolevel.compiler.lexc.syntax import Lexc
from twolevel.compiler.limits import MAX_STATES, TooLargeError
from twolevel.errors import GrammarError, GrammarWarning, InputError
from twolevel.files.source import Source
from twolevel.fst.transducer import ARC, IDENTITY, RESERVED_SYMBOLS, Transducer
from twolevel.progress import Progress, no_progress


@dataclass(frozen=True)
class CompiledGrammar:
    transducer: Transducer
    warnings: tuple[GrammarWarning, ...]


def compile_grammar(
    lexicons: Sequence[Source],
    rules: Source | None = None,
    *,
    resolve: bool = False,
    extend: Callable[[Lexc], Lexc] | None = None,
    progress: Progress = no_progress,
    max_states: int = MAX_STATES,
) -> CompiledGrammar:
    """Compile lexc sources, read as if concatenated, and apply twolc rules to their lower side.

    With no lexicon, the rules apply to any string. `resolve` settles left-arrow conflicts.
    `extend` may add to the lexicon once it is read. `max_states` scales the limits on size.
    """
    if not lexicons and rules is None:
        raise InputError("nothing to compile: give a lexicon, rules or both")
    warnings: tuple[GrammarWarning, ...] = ()
    if lexicons:
        # A lexicon is built nearly minimal, and what is left to merge is merged after the rules.
        transducer, warnings = _compile_lexicon(
            lexicons, extend, progress, max_states, minimal=rules is None
        )
    else:
        transducer = _any_string()
    if rules is not None:
        from twolevel.compiler.compose import blaming_rules, compose_intersect
        from twolevel.compiler.twolc import compile_rules

        rule_set = compile_rules(rules, resolve=resolve, progress=progress, max_states=max_states)
        warnings += tuple(rule_set.warnings)
        with blaming_rules(rules, max_states):
            transducer = compose_intersect(transducer, rule_set, progress, max_states)
            progress("merging states")
            scale = transducer.state_count
            transducer = merge_copies(transducer)
            progress("minimising")
            transducer = optimise(transducer, Budget(max_states), scale=scale)
    return CompiledGrammar(erase_barriers(transducer), warnings)


def _compile_lexicon(
    sources: Sequence[Source],
    extend: Callable[[Lexc], Lexc] | None,
    progress: Progress,
    max_states: int,
    *,
    minimal: bool,
) -> tuple[Transducer, tuple[GrammarWarning, ...]]:
    lexc = parse_lexc(sources, progress)
    if_empty = lexc.source.warning(lexc.root.offset, "there are no words: no path reaches '#'")
    warnings = check_lexc(lexc, lexc.reachable())
    transducer = build_lexicon(extend(lexc) if extend else lexc, progress, max_states)
    del lexc  # The entries take as much memory as the optimiser will.
    progress("minimising the lexicon" if minimal else "determinising the lexicon")
    try:
        transducer = optimise(transducer, Budget(max_states), minimal=minimal)
    except TooLargeError as error:
        advice = "shorten its chains of entries that only continue"
        message = error.message("the lexicon", advice, max_states)
        raise GrammarError(message, if_empty.location) from None
    has_words = np.isfinite(transducer.final_weights).any()
    return transducer, warnings if has_words else (*warnings, if_empty)


def _any_string() -> Transducer:
    loop = np.array([(IDENTITY, IDENTITY, 0, 0.0)], ARC)
    return Transducer.from_arcs(
        RESERVED_SYMBOLS, np.zeros(1, np.int64), loop, np.zeros(1, np.float32)
    )
