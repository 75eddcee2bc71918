"""Warnings about lexc that compiles, but probably not to what its writer meant."""

from collections.abc import Iterator, Sequence

from twolevel.compiler.lexc.syntax import END_OF_WORD, Lexc, Lexicon
from twolevel.compiler.regex.syntax import Expression
from twolevel.errors import GrammarWarning


def check_lexc(lexc: Lexc, reachable: Sequence[Lexicon]) -> tuple[GrammarWarning, ...]:
    """Each doubt once, in the order of the source."""
    doubts = [*_undefined(lexc), *_unreachable(lexc, reachable), *_undeclared(lexc)]
    return tuple(lexc.source.warning(offset, message) for offset, message in sorted(doubts))


def _undefined(lexc: Lexc) -> Iterator[tuple[int, str]]:
    known = {END_OF_WORD, *lexc.lexicons}
    for lexicon in lexc.lexicons.values():
        for entry in lexicon.entries:
            if entry.continuation not in known:
                known.add(entry.continuation)
                yield (
                    entry.continuation_offset,
                    f"there is no LEXICON {entry.continuation}, so entries that continue to it "
                    "give no words",
                )


def _unreachable(lexc: Lexc, reachable: Sequence[Lexicon]) -> Iterator[tuple[int, str]]:
    for name in lexc.lexicons.keys() - {lexicon.name for lexicon in reachable}:
        yield lexc.lexicons[name].offset, f"LEXICON {name} is never reached from {lexc.root.name}"


def _undeclared(lexc: Lexc) -> Iterator[tuple[int, str]]:
    """A misspelt tag or definition would silently be a new symbol."""
    known = set(lexc.multichar_symbols)

    def check(expression: Expression) -> Iterator[tuple[int, str]]:
        for symbol, offset in expression.symbols():
            if len(symbol) > 1 and symbol not in known:
                known.add(symbol)
                yield (
                    offset,
                    f"'{symbol}' is neither in Multichar_Symbols nor an earlier definition; "
                    "it is read as one symbol",
                )

    for definition in lexc.definitions:
        yield from check(definition.expression)
        known.add(definition.name)
    for lexicon in lexc.lexicons.values():
        for entry in lexicon.entries:
            if entry.expression:
                yield from check(entry.expression)
