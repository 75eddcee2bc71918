"""The Python interface for making a model: from a grammar, a word list, or another tool's file.

What is slow to import, or needs an extra, is imported only when it is called for.
"""

import os
from collections.abc import Iterable
from typing import Any

from twolevel.compiler.limits import MAX_STATES
from twolevel.errors import GrammarWarning, InputError, Location
from twolevel.extras import needing_extra
from twolevel.files.textfile import FilePath, TextFile
from twolevel.model import Model
from twolevel.progress import Progress, no_progress


def compile(
    lexicons: FilePath | Iterable[FilePath] = (),
    rules: FilePath | None = None,
    *,
    resolve: bool = False,
    guess: bool | Iterable[str] = False,
    keep_sources: bool = True,
    encoding: str | None = None,
    max_states: int = MAX_STATES,
    progress: Progress = no_progress,
) -> Model:
    """A model from lexc files, read as if concatenated, and a twolc file. Either may be left out.

    `guess` adds unknown roots: to the open classes if it is true, or to the lexicons that it names.
    With `keep_sources`, the model holds the files' text, for `explain` and `test`.
    `resolve` settles left-arrow conflicts in favour of the narrower rule. `progress` is called
    with the name of each stage, and with `done` and `total` where steps can be counted.
    `max_states` scales the limits on the size of automata.
    Raises GrammarError for a mistake in a file, and InputError if one cannot be read.
    """
    from twolevel.engine import Engine
    from twolevel.explaining.sources import Sources

    paths = [lexicons] if isinstance(lexicons, str | os.PathLike) else list(lexicons)
    if not paths and rules is None:
        raise InputError("nothing to compile: give a lexicon, rules, or both")
    with needing_extra("compile", "compiling"):
        from twolevel.compiler.pipeline import compile_grammar

        guesser = None
        if guess:
            from twolevel.guessing.wildcards import Guesser

            if not paths:
                raise InputError("guessing needs a lexicon to learn from")
            guesser = Guesser(
                () if guess is True else [guess] if isinstance(guess, str) else [*guess]
            )
        sources = Sources.read(
            [TextFile.of(path, encoding) for path in paths],
            None if rules is None else TextFile.of(rules, encoding),
            resolve,
        )
        compiled = compile_grammar(
            sources.lexicons,
            sources.rules,
            resolve=resolve,
            extend=guesser.extend if guesser else None,
            progress=progress,
            max_states=max_states,
        )
    kept = sources.blocks() if keep_sources else {}
    if guesser:
        transducer = guesser.finish(compiled.transducer)
        engine = Engine.of_transducer(transducer, {**guesser.blocks(), **kept})
    else:
        engine = Engine.of_transducer(compiled.transducer, kept)
    return Model(engine, compiled.warnings)


def learn(
    gold: FilePath,
    method: str = "combined",
    *,
    encoding: str | None = None,
    header: bool | None = None,
    progress: Progress = no_progress,
) -> Model:
    """A model from a file of segmented words, by `fst`, `memory`, `patterns` or `combined`.

    `header` says whether the first row is one, where its headings do not show it.
    Rows whose morphemes cannot be aligned with their word are in the model's `warnings`.
    Raises InputError if the file cannot be read, or has nothing to learn from.
    """
    from twolevel.learned.methods import METHODS
    from twolevel.learning.pipeline import learn_model
    from twolevel.training.gold import read_gold

    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; use {', '.join(METHODS)}")
    with needing_extra("compile", f"learning by the method {method}"):
        learned = learn_model(read_gold(TextFile(gold, encoding, header=header)), method, progress)
    warnings = [
        GrammarWarning(
            "the morphemes cannot be aligned with the word",
            Location(os.fspath(gold), row.line, 1, f"{row.word}\t{row.segmentation}"),
        )
        for row in learned.unaligned
    ]
    return Model(learned.engine, warnings)


def import_file(
    path: FilePath,
    *,
    generator: bool = False,
    dialect: str | None = None,
    encoding: str | None = None,
) -> Model:
    """A model from an HFST, foma, OpenFst or AT&T file, recognised by its content.

    The file is taken for an analyser, unless `generator` is true. `dialect` names the writer of
    AT&T text. Raises InputError if the file cannot be read.
    """
    from twolevel.engine import Engine
    from twolevel.exchange import importing

    transducer = importing.import_file(TextFile.of(path, encoding), generator, dialect)
    return Model(Engine.of_transducer(transducer))


def from_pynini(fst: Any, *, generator: bool = False) -> Model:
    """A model from a `pynini.Fst` whose input is the word, or with `generator` the analysis.

    Without symbol tables, labels are code points or pynini's bracketed symbols.
    """
    from twolevel.engine import Engine
    from twolevel.exchange.importing import import_openfst

    with needing_extra("compile", "converting from pynini"):
        import pynini

    if not isinstance(fst, pynini.Fst):
        raise InputError(f"expected a pynini.Fst, not {type(fst).__name__}")
    bracketed = {label: f"[{name}]" for label, name in pynini.generated_symbols() if label}
    return Model(Engine.of_transducer(import_openfst(fst.write_to_string(), generator, bracketed)))
