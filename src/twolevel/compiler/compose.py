"""Intersecting composition: the lexicon's lower side goes through all the rules at once."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from twolevel.compiler._compose import BUNDLE_SIZE, Composer, ParallelRules
from twolevel.compiler.limits import MAX_STATES, TooLargeError, check, share
from twolevel.compiler.twolc.alphabet import EDGE, OTHER, ZERO, Alphabet
from twolevel.compiler.twolc.ruleset import REJECT, RuleSet, Table
from twolevel.errors import InputError
from twolevel.files.source import Source
from twolevel.fst.symbols import is_mark, parse_flag
from twolevel.fst.transducer import ARC, EPSILON, IDENTITY, MAX_SYMBOLS, UNKNOWN, Transducer
from twolevel.progress import Progress, no_progress

# The walk may use so much memory for each of --max-states, and a multiple for a large lexicon.
_BYTES_PER_STATE = 50
_STATES_PER_MULTIPLE, _GREATEST_MULTIPLE = 25_000, 8
# The kernel counts in 32 bits.
_MAX_SIZE = 1_000_000_000

_WORK_BETWEEN_REPORTS = 100_000
_SILENT = (-1, -1)
_NO_PAIRS = (0, 0)


def compose_intersect(
    lexicon: Transducer,
    rules: RuleSet,
    progress: Progress = no_progress,
    max_states: int = MAX_STATES,
) -> Transducer:
    """The lexicon with surface forms on its lower side; trimmed, but not minimised.

    An arc keeps its upper symbol and weight. An inserted symbol has an arc of its own, after any
    arcs that the rules cannot see. Arcs with epsilon on both sides stand where the word edges were.
    Raises TooLargeError past the limit.
    """
    multiple = min(_GREATEST_MULTIPLE, 1 + lexicon.state_count // _STATES_PER_MULTIPLE)
    state_limit = multiple * share(max_states, 1)
    progress("applying rules")
    alphabet = rules.alphabet
    lexicon = _with_symbols(lexicon, alphabet.symbols, max_states)
    numbers = {symbol: number for number, symbol in enumerate(lexicon.symbols)} | {EDGE: EPSILON}
    ranges = _pair_ranges(alphabet)
    composer = Composer(
        _between_edges(lexicon),
        lexicon.state_count,
        _in_parallel(rules.tables, len(alphabet.pairs)),
        _pairs_by_symbol((*lexicon.symbols, EDGE), alphabet, ranges),
        ranges.get(ZERO, _NO_PAIRS),
        np.array([numbers[surface] for _, surface in alphabet.pairs], np.uint16),
    )
    unfinished = True
    while unfinished:
        unfinished = composer.advance(_WORK_BETWEEN_REPORTS)
        if unfinished:
            progress("applying rules", composer.states_done)
        check(composer.states_done, state_limit, "states")
        check(composer.memory // 10**6, state_limit * _BYTES_PER_STATE // 10**6, "MB of states")
        check(composer.size, _MAX_SIZE, "states and arcs")
    return Transducer(lexicon.symbols, *composer.finish())


@contextmanager
def blaming_rules(rules: Source, max_states: int) -> Iterator[None]:
    """Report a limit that is passed in applying the rules. No one rule is the cause."""
    try:
        yield
    except TooLargeError as error:
        advice = "look for pairs that no rule restricts"
        message = error.message("applying these rules to the lexicon", advice, max_states)
        raise rules.error(0, message) from None


def _is_silent(symbol: str) -> bool:
    return symbol == ZERO or parse_flag(symbol) is not None or is_mark(symbol)


def _with_symbols(lexicon: Transducer, symbols: list[str], max_states: int) -> Transducer:
    """Add the symbols, and arcs for them wherever a wildcard has matched them so far."""
    known = set(lexicon.symbols)
    merged = (*lexicon.symbols, *(symbol for symbol in symbols if symbol not in known))
    if len(merged) > MAX_SYMBOLS:
        raise InputError(f"the lexicon and the rules have over {MAX_SYMBOLS:,} symbols")
    added = [n for n in range(len(known), len(merged)) if not _is_silent(merged[n])]
    arcs, wildcards = lexicon.arcs, (UNKNOWN, IDENTITY)
    wild = np.flatnonzero(np.isin(arcs["upper"], wildcards) | np.isin(arcs["lower"], wildcards))
    if not added or not len(wild):
        return Transducer(merged, lexicon.first_arc, arcs, lexicon.final_weights)
    both_unknown = int(np.sum((arcs["upper"] == UNKNOWN) & (arcs["lower"] == UNKNOWN)))
    check(len(added) * (len(wild) + both_unknown * len(added)), max_states, "arcs for '?'")
    sources = lexicon.sources()
    extra, extra_sources = [], []
    for source, (upper, lower, *rest) in zip(sources[wild], arcs[wild].tolist(), strict=True):
        for labels in _spelt_out(upper, lower, added):
            extra.append((*labels, *rest))
            extra_sources.append(source)
    return Transducer.from_arcs(
        merged,
        np.concatenate([sources, np.array(extra_sources, np.uint32)]),
        np.concatenate([arcs, np.array(extra, ARC)]),
        lexicon.final_weights,
    )


def _spelt_out(upper: int, lower: int, added: list[int]) -> list[tuple[int, int]]:
    if upper == IDENTITY:
        return [(symbol, symbol) for symbol in added]
    uppers = [upper, *added] if upper == UNKNOWN else [upper]
    lowers = [lower, *added] if lower == UNKNOWN else [lower]
    return [(a, b) for a in uppers for b in lowers if a != b and (a, b) != (upper, lower)]


def _between_edges(lexicon: Transducer) -> Transducer:
    """Two more states, a start and an end, joined by arcs that read one symbol more: the edge."""
    start, end, edge = lexicon.state_count, lexicon.state_count + 1, len(lexicon.symbols)
    finals = np.flatnonzero(np.isfinite(lexicon.final_weights))
    edges = np.zeros(len(finals) + 1, ARC)
    edges["lower"] = edge
    edges["target"][:-1] = end
    edges["weight"][:-1] = lexicon.final_weights[finals]
    final_weights = np.full(end + 1, np.inf, np.float32)
    final_weights[end] = 0
    return Transducer.from_arcs(
        (*lexicon.symbols, EDGE),
        np.concatenate([lexicon.sources(), finals, [start]]),
        np.concatenate([lexicon.arcs, edges]),
        final_weights,
    )


def _pair_ranges(alphabet: Alphabet) -> dict[str, tuple[int, int]]:
    """Where the pairs of each lexical symbol start and end."""
    ranges: dict[str, tuple[int, int]] = {}
    for number, (lexical, _) in enumerate(alphabet.pairs):
        ranges[lexical] = ranges.get(lexical, (number,))[0], number + 1
    return ranges


def _pairs_by_symbol(
    symbols: tuple[str, ...], alphabet: Alphabet, ranges: dict[str, tuple[int, int]]
) -> NDArray[np.int32]:
    known = {*alphabet.symbols, EDGE}

    def pairs_of(symbol: str) -> tuple[int, int]:
        if symbol in known:
            return ranges.get(symbol, _NO_PAIRS)
        return _SILENT if _is_silent(symbol) else ranges[OTHER]

    return np.array([pairs_of(symbol) for symbol in symbols], np.int32)


def _in_parallel(tables: list[Table], pair_count: int) -> ParallelRules:
    """Lay all the tables out in one array of cells, in whole bundles.

    A state is the index of its row of moves; the cell before the row says whether it is final.
    """
    permissive = Table(np.zeros(pair_count, np.int32), np.zeros((1, 1), np.int32), np.ones(1, bool))
    tables = tables + [permissive] * (BUNDLE_SIZE - len(tables) % BUNDLE_SIZE)
    blocks, starts, size = [], [], 0
    for table in tables:
        rows = size + 1 + table.moves * (table.moves.shape[1] + 1)
        block = np.column_stack([table.final, np.where(table.moves == REJECT, REJECT, rows)])
        blocks.append(block.astype(np.int32).ravel())
        starts.append(size + 1)
        size += block.size
        check(size, _MAX_SIZE, "table cells")
    class_of = np.column_stack([table.class_of for table in tables])
    bundles = np.split(class_of, len(tables) // BUNDLE_SIZE, axis=1)
    bundle_class_of = np.column_stack([_number_rows(bundle) for bundle in bundles])
    return ParallelRules(np.concatenate(blocks), starts, class_of, bundle_class_of)


def _number_rows(rows: NDArray[np.int32]) -> NDArray[np.int32]:
    """Equal rows get equal numbers."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows], np.int32)
