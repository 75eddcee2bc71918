"""Doubts about a lexicon by itself."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from twolevel.checking.findings import Finding, suggestion
from twolevel.compiler.lexc.syntax import END_OF_WORD, Lexc, unescape

_TAG = re.compile(r"@[PNRDCU]\.[^@\s]+@|<[^<>\s]+>|\{[^{}\s]+\}|[+^][^\W\d_][\w/]*")


def check_lexicons(lexc: Lexc, mistakes: Sequence[Finding]) -> Iterator[Finding]:
    yield from _continuations(lexc)
    yield from _unreachable(lexc, mistakes)
    yield from _undeclared(lexc)


def _at_all(lexc: Lexc, kind: str, offsets: list[int], message: str, fix: str) -> Finding:
    first, *others = map(lexc.source.locate, sorted(set(offsets)))
    return Finding(kind, first, message, fix, others=tuple(others))


def _continuations(lexc: Lexc) -> Iterator[Finding]:
    undefined = defaultdict(list)
    text = lexc.source.text
    for lexicon in lexc.lexicons.values():
        for entry in lexicon.entries:
            if entry.continuation not in lexc.lexicons and entry.continuation != END_OF_WORD:
                undefined[entry.continuation].append(entry.continuation_offset)
            if entry.upper and text.find("\n", entry.offset, entry.continuation_offset) >= 0:
                last = entry.lower or entry.upper
                if last in lexc.lexicons or last == END_OF_WORD:
                    message = f"{last} is read as a form, which continues to {entry.continuation}"
                    fix = f"add ';' after {last}"
                    yield _at_all(lexc, "split-entry", [entry.offset], message, fix)
    for name, offsets in undefined.items():
        message = f"there is no LEXICON {name}, so entries that continue to it give no words"
        fix = suggestion(name, lexc.lexicons, f"define it, or write '{name} # ;' if it is a form")
        yield _at_all(lexc, "undefined-lexicon", offsets, message, fix)


def _unreachable(lexc: Lexc, mistakes: Sequence[Finding]) -> Iterator[Finding]:
    """A lexicon that only unreachable ones lead to is listed under the first of them."""
    seen = {lexicon.name for lexicon in lexc.reachable()}

    def visit(names: list[str]) -> list[str]:
        found = []
        for name in names:
            if name in lexc.lexicons and name not in seen:
                seen.add(name)
                found.append(name)
                names += dict.fromkeys(entry.continuation for entry in lexc.lexicons[name].entries)
        return found

    # An entry that could not be read may have led to a lexicon.
    for mistake in mistakes:
        if not mistake.location.source_line.startswith("LEXICON"):
            visit(re.findall(r"[^\s;]+", mistake.location.source_line))
    rest = [lexicon for lexicon in lexc.lexicons.values() if lexicon.name not in seen]
    named = {entry.continuation for lexicon in rest for entry in lexicon.entries}
    for lexicon in sorted(rest, key=lambda lexicon: lexicon.name in named):
        if names := visit([lexicon.name]):
            first, *others = (lexc.source.locate(lexc.lexicons[name].offset) for name in names)
            message = f"LEXICON {lexicon.name} is never reached from {lexc.root.name}"
            if others:
                message += f"; nor are {len(others)} that it leads to"
            fix = "continue to it from some entry, or remove it"
            yield Finding("unreachable-lexicon", first, message, fix, others=tuple(others))


def _undeclared(lexc: Lexc) -> Iterator[Finding]:
    declared = lexc.multichar_symbols
    known = set(declared)
    whole, split = defaultdict(list), defaultdict(list)
    for definition in lexc.definitions:
        for symbol, offset in definition.expression.symbols():
            if len(symbol) > 1 and symbol not in known:
                whole[symbol].append(offset)
        known.add(definition.name)
    longest_first = sorted((s for s in declared if len(s) > 1), key=len, reverse=True)
    symbols = re.compile("|".join([*map(re.escape, longest_first), "(.)"]))
    # Where tags are written `<n>`, a plus joins a clitic.
    plus_joins = sum(s[0] == "<" for s in declared) > sum(s[0] == "+" for s in declared)
    for lexicon in lexc.lexicons.values():
        for entry in lexicon.entries:
            for symbol, offset in entry.expression.symbols() if entry.expression else ():
                if len(symbol) > 1 and symbol not in known:
                    whole[symbol].append(offset)
            for side in (entry.upper, entry.lower or ""):
                for tag in _split_tags(side, declared, symbols):
                    if plus_joins and tag[0] == "+":
                        continue
                    found = lexc.source.text.find(tag, entry.offset, entry.continuation_offset)
                    split[tag].append(max(found, entry.offset))
    for places, reading in ((whole, "a new symbol"), (split, "several symbols")):
        for symbol, offsets in places.items():
            message = f"{symbol} is not in Multichar_Symbols, so it is read as {reading}"
            fix = suggestion(symbol, known, "declare it")
            yield _at_all(lexc, "undeclared-symbol", offsets, message, fix)


def _split_tags(side: str, declared: dict[str, int], symbols: re.Pattern[str]) -> Iterator[str]:
    """What looks like a tag, but falls apart into letters."""
    side = side.replace("%", "") if "%%" not in side else unescape(side)
    found: list[re.Match[str]] = []
    for tag in _TAG.finditer(side):
        # Zeros after a tag only align the sides.
        if tag[0] in declared or tag[0].rstrip("0") in declared:
            continue
        found = found or list(symbols.finditer(side))
        first = bisect_right(found, tag.start(), key=re.Match.end)
        parts = found[first : first + 2]
        # `+Pll` is `+Pl` and a letter. An archiphoneme is often followed by letters on purpose.
        overlong = tag[0][0] == "+" and parts[0].end() < tag.end() and parts[1][1]
        if parts[0][1] or overlong:
            yield tag[0].rstrip("0") if tag[0].endswith("00") else tag[0]
