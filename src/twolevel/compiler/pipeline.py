"""From the sources of a grammar to its transducer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from twolevel.compiler.algebra import optimise
from twolevel.compiler.lexc.barriers import erase_barriers
from twolevel.compiler.lexc.building import build_lexicon
from twolevel.compiler.lexc.parsing import parse_lexc
from twolevel.errors import GrammarWarning, InputError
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
    progress: Progress = no_progress,
) -> CompiledGrammar:
    """Compile lexc sources, read as if concatenated, and apply twolc rules to their lower side.

    With no lexicon, the rules apply to any string. `resolve` settles left-arrow conflicts.
    """
    if not lexicons and rules is None:
        raise InputError("nothing to compile: give a lexicon, rules or both")
    if lexicons:
        transducer, warnings = build_lexicon(parse_lexc(lexicons, progress), progress)
        progress("minimising the lexicon")
        transducer = optimise(transducer)
    else:
        transducer, warnings = _any_string(), ()
    if rules is not None:
        from twolevel.compiler.compose import compose_intersect
        from twolevel.compiler.twolc import compile_rules

        rule_set = compile_rules(rules, resolve=resolve, progress=progress)
        warnings += tuple(rule_set.warnings)
        transducer = compose_intersect(transducer, rule_set, progress)
        progress("minimising")
        transducer = optimise(transducer)
    return CompiledGrammar(erase_barriers(transducer), warnings)


def _any_string() -> Transducer:
    loop = np.array([(IDENTITY, IDENTITY, 0, 0.0)], ARC)
    return Transducer.from_arcs(
        RESERVED_SYMBOLS, np.zeros(1, np.int64), loop, np.zeros(1, np.float32)
    )
