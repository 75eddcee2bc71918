"""All the checks of a grammar, in one run."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from twolevel.checking.characters import check_characters
from twolevel.checking.findings import KINDS, Finding, from_error, suggestion
from twolevel.checking.lexc_reading import read_lexc
from twolevel.checking.lexicons import check_lexicons
from twolevel.checking.rules import check_conflicts, check_idle, check_names, check_pairs
from twolevel.checking.tracing import TracedLexicon
from twolevel.checking.twolc_reading import read_twolc
from twolevel.checking.words import WordCheck
from twolevel.compiler.lexc.syntax import Lexc
from twolevel.compiler.limits import MAX_STATES
from twolevel.compiler.twolc.building import inspect_rules
from twolevel.errors import GrammarError, InputError
from twolevel.files.source import Source
from twolevel.fst.transducer import IDENTITY, UNKNOWN
from twolevel.progress import Progress, no_progress


def check_grammar(
    lexicons: Sequence[Source],
    rules: Source | None = None,
    *,
    resolve: bool = False,
    progress: Progress = no_progress,
    max_states: int = MAX_STATES,
    ignore: Collection[str] = (),
) -> list[Finding]:
    """The findings by kind, errors first, and within a kind in the order of the sources.

    `ignore` names the kinds to leave out.
    """
    for kind in ignore:
        if kind not in KINDS:
            advice = suggestion(kind, KINDS, f"choose from {', '.join(KINDS)}")
            raise InputError(f"{kind!r} is not a kind of finding: {advice}")
    sources = [*lexicons, rules] if rules else lexicons
    findings = [finding for source in sources for finding in check_characters(source)]
    lexc, mistakes = read_lexc(lexicons, progress) if lexicons else (None, [])
    findings += mistakes
    traced = None
    if lexc:
        findings += check_lexicons(lexc, mistakes)
        try:
            traced = TracedLexicon(lexc, progress, max_states)
        except GrammarError as error:
            findings.append(from_error(error))
        if traced and not traced.entries and not mistakes:
            place = lexc.source.locate(lexc.root.offset)
            message = "there are no words: no path reaches '#'"
            findings.append(Finding("no-words", place, message, "end some entry with '# ;'"))
    if rules:
        try:
            for finding in _check_rules(
                rules, lexc, traced, not mistakes, resolve, progress, max_states
            ):
                findings.append(finding)
        except GrammarError as error:
            findings.append(from_error(error))
    kinds, files = list(KINDS), [source.name for source in sources]
    return sorted(
        dict.fromkeys(finding for finding in findings if finding.kind not in ignore),
        key=lambda f: (kinds.index(f.kind), files.index(f.location.file), f.location.line),
    )


def _check_rules(
    source: Source,
    lexc: Lexc | None,
    traced: TracedLexicon | None,
    lexicon_is_whole: bool,
    resolve: bool,
    progress: Progress,
    max_states: int,
) -> Iterator[Finding]:
    progress("reading rules")
    reading = read_twolc(source)
    yield from reading.findings
    names = []
    if reading.first:
        names = list(check_names(reading.first, lexc.multichar_symbols if lexc else ()))
    yield from names
    if grammar := reading.grammar:
        named = {place for name in names for place in (name.location, *name.others)}
        yield from (pair for pair in check_pairs(grammar) if pair.location not in named)
        rules, conflicts, unmatched = inspect_rules(
            grammar, resolve=resolve, progress=progress, max_states=max_states
        )
        yield from check_conflicts(grammar, conflicts)
        lexical = _lower_symbols(traced) if traced and lexicon_is_whole else None
        yield from check_idle(grammar, unmatched, lexical)
        if lexc and traced and reading.whole:
            words = WordCheck(lexc, traced, rules, source, progress, max_states)
            progress("looking for sample words")
            yield from words.lost_entries()
            yield from words.leftover_symbols()
    if not grammar or (lexc and not reading.whole):
        skipped = "the rules were not tried on the words" if grammar else "the rest was not checked"
        message = f"because of this mistake, {skipped}"
        yield Finding("incomplete", reading.findings[-1].location, message, "mend it and run again")


def _lower_symbols(traced: TracedLexicon) -> set[str] | None:
    """None if a wildcard lets any symbol in."""
    numbers = set(np.unique(traced.machine.arcs["lower"]).tolist())
    return None if numbers & {UNKNOWN, IDENTITY} else {traced.machine.symbols[n] for n in numbers}
