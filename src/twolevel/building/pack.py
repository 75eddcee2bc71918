"""A language pack from lexc/LANG and rules/LANG."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from twolevel.analysis.adviser import ADVICE, Advice
from twolevel.buckets import RESERVED_BUCKET, bucket
from twolevel.building.affixes import missing_affixes
from twolevel.building.pack_sources import PackSources
from twolevel.building.speech import build_speech
from twolevel.building.tokens import token_blocks
from twolevel.compiler.limits import MAX_STATES
from twolevel.compiler.pipeline import compile_grammar
from twolevel.compiler.wordgrammar.compiling import compile_word_grammar
from twolevel.errors import GrammarWarning, InputError
from twolevel.files.modelfile import read_model_file
from twolevel.files.reading import read_text
from twolevel.files.sections import Block, Sections, json_block, prefixed
from twolevel.files.source import Source
from twolevel.fst.symbols import parse_morpheme_mark
from twolevel.fst.transducer import Transducer
from twolevel.learned.settings import Settings
from twolevel.progress import Progress, no_progress
from twolevel.ranking.tables import RankerTables
from twolevel.ranking.word_grammar import WordGrammar
from twolevel.training.hash_tables import without_reserved_words

WordTest = Callable[[str], bool]
Warn = Callable[[GrammarWarning], None]

_ENTRY = re.compile(r"^([^\s:;!]+)(?::(\S*))? .*;$", re.MULTILINE)
_NOT_LETTERS = re.compile(r"@[^@]*@|%\^[A-Z]\w*|%\{[^}]*\}|%.|[#+0]")


def build_pack(
    language: str,
    root: Path,
    *,
    hold_out: bool = False,
    exclude: WordTest | None = None,
    progress: Progress = no_progress,
    max_states: int = MAX_STATES,
    warn: Warn | None = None,
) -> Sections:
    """With `hold_out`, the words of the reserved bucket are in no lexicon and no training set.

    `exclude` names the words to leave out of the lexicons instead, for benchmarks.
    `warn` is called for each affix that the word grammar names and the lexicon lacks.
    """
    sources = PackSources.read(language, root)
    meta = {
        "language": language,
        "credits": read_text(sources.credits) if sources.credits.is_file() else "",
        "hold_out": hold_out,
        "sources": sources.digest(),
    }
    exclude = exclude or (_is_reserved if hold_out else None)
    morphology = morphology_blocks(sources, exclude, progress, max_states, warn)
    blocks = {"meta": json_block(meta), **morphology}
    if sources.ranker:
        blocks |= ranker_blocks(
            RankerTables.from_sections(read_model_file(sources.ranker)), hold_out
        )
    if sources.adviser:
        blocks |= adviser_blocks(*sources.adviser)
    if (sources.rules_folder / "speech.toml").is_file():
        speech = build_speech(
            sources.rules_folder, exclude=exclude or (lambda word: False), progress=progress
        )
        blocks |= prefixed("speech", speech)
        progress("Finding homographs")
        blocks |= token_blocks(sources.rules_folder, blocks, exclude)
    return Sections(blocks)


def morphology_blocks(
    sources: PackSources,
    exclude: WordTest | None = None,
    progress: Progress = no_progress,
    max_states: int = MAX_STATES,
    warn: Warn | None = None,
) -> dict[str, Block]:
    """All that analysis needs but the trained ranker."""
    grammar_source = Source.read(sources.word_grammar)
    word_grammar = compile_word_grammar(grammar_source)
    transducer = _compile_transducer(sources, exclude, progress, max_states)
    _check_classes(transducer, word_grammar, sources)
    # An affix may be among the words that were left out.
    if warn and not exclude:
        for warning in missing_affixes(grammar_source, transducer):
            warn(warning)
    return {
        "morphology/settings": json_block(sources.conventions.to_settings()),
        "morphology/word_grammar": word_grammar.to_block(),
        **prefixed("transducer", transducer.to_blocks()),
    }


def ranker_blocks(tables: RankerTables, hold_out: bool = False) -> dict[str, Block]:
    if hold_out:
        layers = [without_reserved_words(layer) for layer in tables.word_layers]
        tables = replace(tables, word_layers=layers)
    return prefixed("morphology/ranker", tables.to_blocks())


def adviser_blocks(path: Path, advice: Advice) -> dict[str, Block]:
    model = read_model_file(path)
    if not model.under("learned") or Settings.from_sections(model).method != "memory":
        raise InputError(f"{path}: an adviser must be made by 'twolevel learn --method memory'")
    blocks = prefixed("adviser", model.under("learned"))
    return prefixed("morphology", {ADVICE: json_block(advice._asdict()), **blocks})


def _check_classes(transducer: Transducer, grammar: WordGrammar, sources: PackSources) -> None:
    """A morpheme that the word grammar cannot place would be lost without a word."""
    for symbol in transducer.symbols:
        if mark := parse_morpheme_mark(symbol):
            if mark.kind == "root" and mark.category is None:
                raise InputError(f"{sources.lexicon_folder}: the mark {symbol} needs a word class")
            unknown = {mark.category} - {None, *grammar.classes}
            unknown |= set(mark.features) - set(grammar.feature_values)
            if unknown:
                raise InputError(
                    f"{sources.word_grammar} does not declare {min(map(str, unknown))!r}, "
                    f"which the lexicon has in {symbol}"
                )


def _compile_transducer(
    sources: PackSources, exclude: WordTest | None, progress: Progress, max_states: int
) -> Transducer:
    generated = [Source.read(path) for path in sources.generated_lexicons]
    if exclude:
        generated = [_without_words(source, exclude) for source in generated]
    lexicons = [*map(Source.read, sources.lexicons), *generated]
    spelling = Source.read(sources.spelling)
    return compile_grammar(lexicons, spelling, progress=progress, max_states=max_states).transducer


def _is_reserved(word: str) -> bool:
    return bucket(word) == RESERVED_BUCKET


def _without_words(source: Source, exclude: WordTest) -> Source:
    """Generated lexicons have one entry a line. Blanking it keeps the line numbers."""

    def kept(entry: re.Match[str]) -> str:
        sides = (_NOT_LETTERS.sub("", side) for side in entry.groups() if side)
        return "" if any(map(exclude, sides)) else entry[0]

    return Source(source.name, _ENTRY.sub(kept, source.text))
