"""Explanations as text."""

import difflib
import unicodedata
from collections.abc import Iterator, Sequence

from twolevel.compiler.lexc.syntax import END_OF_WORD, Lexc, unescape
from twolevel.compiler.twolc.syntax import Rule
from twolevel.explaining.explainer import Derivation, Explainer, Explanation
from twolevel.explaining.rules import Alignment, Pair, Rules
from twolevel.explaining.walking import DeadEnd, Path
from twolevel.files.source import Source

_NAMES_SHOWN = 6


def describe(explainer: Explainer, explanation: Explanation, limit: int) -> str:
    """`limit` is the most derivations to show; 0 is all."""
    shown = explanation.derivations[: limit or None]
    blocks = ["\n".join(_derivation(explainer, derivation)) for derivation in shown]
    if explanation.dead_end:
        blocks.append("\n".join(_dead_end(explainer.network.lexc, explanation.dead_end)))
    if more := len(explanation.derivations) - len(shown):
        blocks.append(f"{more} more; -n 0 shows all")
    if explanation.cut:
        blocks.append("the search was cut short, so there may be other paths")
    return "\n\n".join(blocks)


def name_rule(rules: Rules, rule: Rule) -> str:
    return f'"{rule.name}" ({line_of(rules.source, rule.offset)})'


def line_of(source: Source, offset: int) -> str:
    location = source.locate(offset)
    return f"{location.file}:{location.line}"


def describe_alignment(rules: Rules, alignment: Alignment) -> Iterator[str]:
    """The two tapes, a caret under each fault, and then the faults or the changes."""
    pairs = alignment.pairs
    tapes = [["lexical", *(_shown(a) for a, _ in pairs), ""]]
    tapes.append(["surface", *(_shown(b) for _, b in pairs), ""])
    if marked := {*alignment.infeasible, *(position for position, _ in alignment.broken)}:
        tapes.append(["", *("^" if at in marked else "" for at in range(len(pairs) + 1))])
    yield from _columns(tapes, " ")
    for position in alignment.infeasible:
        yield f"  {_pair(pairs[position])} is not a pair of the Alphabet"
    for position, rule in alignment.broken:
        place = _pair(pairs[position]) if position < len(pairs) else "the end of the word"
        yield f"  rejected at {place} by {name_rule(rules, rule)}"
    if not alignment.faults:
        yield from _columns(list(_changes(rules, alignment)))


def _changes(rules: Rules, alignment: Alignment) -> Iterator[list[str]]:
    for position, pair in enumerate(alignment.pairs):
        reasons = [name_rule(rules, rule) for at, rule in alignment.applied if at == position]
        if not reasons and pair[0] != pair[1]:
            only = len(rules.choices(pair[0])) == 1 and pair[0]
            reasons = ["its only pair in the Alphabet" if only else "no rule forbids it here"]
        yield from ([_pair(pair), reason] for reason in reasons)


def _derivation(explainer: Explainer, derivation: Derivation) -> Iterator[str]:
    path, alignment = derivation.path, derivation.alignment
    upper = path.analysis if path.entries else "".join(path.lexical)
    yield f"{'rejected' if alignment.faults else 'accepted'}: {upper} -> {alignment.surface}"
    if path.entries:
        yield from _entries(explainer.network.lexc, path)
        yield ""
    if explainer.sources.rules or not alignment.faults:
        yield from describe_alignment(explainer.rules, alignment)
    else:
        yield f"  the lexicon spells it {''.join(path.lexical)}, and there are no rules"


def _entries(lexc: Lexc, path: Path) -> Iterator[str]:
    rows, lexicon = [], lexc.root.name
    for entry in path.entries:
        form = entry.upper if entry.lower is None else f"{entry.upper}:{entry.lower}"
        form = "<...>" if entry.expression else form
        rows.append([lexicon, form, f"{entry.continuation} ;", line_of(lexc.source, entry.offset)])
        lexicon = entry.continuation
    return _columns(rows)


def _dead_end(lexc: Lexc, end: DeadEnd) -> Iterator[str]:
    read, rest = end.text[: end.position], end.text[end.position :]
    yield f"no path: {end.text}"
    yield " " * _width(f"no path: {read}") + "^"
    yield from _entries(lexc, end.path)
    if end.flag:
        yield f"  the flag {end.flag} in the last entry blocks the path"
        return
    defined = [name for name in end.lexicons if name in lexc.lexicons]
    for name in end.lexicons:
        if name not in defined and name != END_OF_WORD:
            yield f"  LEXICON {name} is not defined"
    names = _some(defined)
    if not rest:
        yield "  the word cannot end here" + (f": it must go on in {names}" if names else "")
    elif defined:
        yield f"  no entry of {names} goes on with {rest}"
    elif END_OF_WORD in end.lexicons:
        yield f"  the word ends here, and {rest} is left over"
    offered = {unescape(e.upper) for name in defined for e in lexc.lexicons[name].entries} - {""}
    likeness = {
        upper: difflib.SequenceMatcher(None, upper, rest[: len(upper) + 1]).ratio()
        for upper in offered
        if upper[:1] == rest[:1] or len(offered) < 1000
    }
    if nearest := sorted(likeness, key=lambda upper: (-likeness[upper], upper))[:_NAMES_SHOWN]:
        yield f"  nearest entries: {', '.join(nearest)}"


def _some(names: Sequence[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" or {more} more" if more > 0 else "")


def _shown(symbol: str) -> str:
    return {"": "0", "0": "%0", " ": "% "}.get(symbol, symbol)


def _pair(pair: Pair) -> str:
    return f"{_shown(pair[0])}:{_shown(pair[1])}"


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
    )


def _columns(rows: list[list[str]], gap: str = "  ") -> Iterator[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell + " " * (size - _width(cell)) for cell, size in zip(row, widths, strict=True))
        yield f"  {gap.join(cells)}".rstrip()
