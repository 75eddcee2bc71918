"""The feasible pairs of a rule file."""

import itertools

from twolevel.compiler.twolc.alphabet import (
    EDGE,
    ZERO,
    Alphabet,
    spell_pair,
    symbol_of,
)
from twolevel.compiler.twolc.names import (
    Instances,
    Names,
    pairs_of,
    sides_of,
)
from twolevel.compiler.twolc.syntax import (
    RuleFile,
    pairs_in,
)
from twolevel.errors import GrammarWarning
from twolevel.files.source import Source

MAX_PAIRS = 20_000


def _written_pairs(file: RuleFile, instances: Instances) -> dict[tuple[str, str], int]:
    """The pairs in the definitions and rules, each with the offset of its first use."""
    written: dict[tuple[str, str], int] = {}
    for _, expression in file.definitions:
        for pair in pairs_in(expression):
            written.setdefault(sides_of(pair, {}), pair.offset)
    for rule, all_bindings in instances:
        for bindings, pair in itertools.product(all_bindings, pairs_of(rule)):
            written.setdefault(sides_of(pair, bindings), pair.offset)
    return written


def feasible_pairs(
    file: RuleFile, names: Names, instances: Instances
) -> tuple[Alphabet, list[GrammarWarning]]:
    """The Alphabet section, and every pair of plain symbols that is written elsewhere."""
    diacritics = {symbol_of(name.spelling) for name in file.diacritics}
    for name in file.diacritics:
        if symbol_of(name.spelling) in (ZERO, EDGE):
            raise file.source.error(name.offset, f"{name.spelling} cannot be a diacritic")
    feasible = {
        _symbol_pair(file.source, pair.lexical, pair.surface, pair.offset) for pair in file.alphabet
    }
    declared = {symbol for pair in feasible for symbol in pair}
    warnings = []
    for (lexical, surface), offset in _written_pairs(file, instances).items():
        if not (names.is_symbol(lexical) and names.is_symbol(surface)):
            continue
        pair = _symbol_pair(file.source, lexical, surface, offset)
        if pair in feasible or pair[0] in diacritics or pair in ((ZERO, ZERO), (EDGE, EDGE)):
            continue
        feasible.add(pair)
        if lexical == surface and len(pair[0]) > 1 and pair[0] not in declared:
            message = f"{lexical} is not a set, a definition or in the Alphabet: taken as a symbol"
            warnings.append(file.source.warning(offset, message))
        elif (lexical, surface) != ("#", "#"):
            message = f"the pair {spell_pair(*pair)} is not in the Alphabet"
            warnings.append(file.source.warning(offset, message))
    if len(feasible) + len(diacritics) > MAX_PAIRS:
        raise file.source.error(0, f"there are over {MAX_PAIRS:,} pairs, which is the limit")
    return Alphabet(feasible, diacritics), warnings


def _symbol_pair(source: Source, lexical: str, surface: str, offset: int) -> tuple[str, str]:
    pair = symbol_of(lexical), symbol_of(surface)
    if pair.count(EDGE) == 1:
        raise source.error(offset, "the word edge .#. cannot be paired with a symbol")
    return pair
