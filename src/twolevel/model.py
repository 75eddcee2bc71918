"""The Python interface: load or compile a model, then ask it about words.

Importing this module loads neither numpy nor the kernels: that waits for the first model.
"""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from twolevel.batches import growing_batches, map_in_order
from twolevel.errors import GrammarWarning, InputError
from twolevel.extras import needing_extra
from twolevel.progress import Progress, no_progress
from twolevel.results import Analysis, Form, Pronunciation
from twolevel.shipped import find_pack, shipped_packs

if TYPE_CHECKING:
    from twolevel.engine import Answerer, Engine, Result

_Path = str | os.PathLike[str]


class Model:
    """A language pack or a compiled grammar, from `load` or `compile`. Threads may share one.

    Results come best first, and an item with none gives an empty list. `n` keeps the n best and
    0 keeps all; the default is the best for a language pack and all for a plain grammar. With
    `guess=False` only known morphemes are used. The `_many` methods are lazy, give one list for
    each item in the items' order, and work on `jobs` threads.
    """

    def __init__(self, engine: "Engine", warnings: Iterable[GrammarWarning] = ()) -> None:
        self._engine = engine
        self._warnings = tuple(warnings)

    def __repr__(self) -> str:
        kind = f"language pack {self.language}" if self.language else "plain grammar"
        return f"<twolevel.Model: {kind}>"

    @property
    def language(self) -> str | None:
        """The code of a language pack; None for a plain grammar."""
        language = self._engine.meta.get("language")
        return None if language is None else str(language)

    @property
    def phone_sets(self) -> tuple[str, ...]:
        """What `phones` may be. It is empty if the model cannot pronounce."""
        return self._engine.phone_sets

    @property
    def warnings(self) -> tuple[GrammarWarning, ...]:
        """What the compiler found doubtful. They are not saved, so a loaded model has none."""
        return self._warnings

    def analyse(self, word: str, *, n: int | None = None, guess: bool = True) -> list[Analysis]:
        """The analyses of a word."""
        return self._engine.analyser(n, guess)([_checked(word)])[0]

    def generate(self, analysis: str, *, n: int | None = None, guess: bool = True) -> list[Form]:
        """The ways to write an analysis."""
        return self._engine.generator(n, guess)([_checked(analysis)])[0]

    def pronounce(
        self, word: str, *, n: int | None = None, guess: bool = True, phones: str = "ipa"
    ) -> list[Pronunciation]:
        """The pronunciations of a word, in one of `phone_sets`."""
        return self._engine.pronouncer(n, guess, phones)([_checked(word)])[0]

    def analyse_many(
        self, words: Iterable[str], *, n: int | None = None, guess: bool = True, jobs: int = 1
    ) -> Iterator[list[Analysis]]:
        """`analyse` for each word."""
        return _answer_many(self._engine.analyser(n, guess), words, jobs)

    def generate_many(
        self, analyses: Iterable[str], *, n: int | None = None, guess: bool = True, jobs: int = 1
    ) -> Iterator[list[Form]]:
        """`generate` for each analysis."""
        return _answer_many(self._engine.generator(n, guess), analyses, jobs)

    def pronounce_many(
        self,
        words: Iterable[str],
        *,
        n: int | None = None,
        guess: bool = True,
        phones: str = "ipa",
        jobs: int = 1,
    ) -> Iterator[list[Pronunciation]]:
        """`pronounce` for each word."""
        return _answer_many(self._engine.pronouncer(n, guess, phones), words, jobs)

    def save(self, path: _Path) -> None:
        """Write a model file. If that fails, an older file of the same name stays whole."""
        from twolevel.files.modelfile import write_model_file

        write_model_file(path, self._engine.sections)


def load(model: _Path) -> Model:
    """A shipped language pack by its code, or a model file by its path.

    Raises ModelError if there is no such model, or if it is damaged or too new.
    """
    from twolevel.engine import Engine

    is_code = isinstance(model, str) and re.fullmatch(r"[\w-]+", model)
    if is_code and (model in shipped_packs() or not Path(model).is_file()):
        model = find_pack(str(model))
    return Model(Engine.read(model))


def compile(
    lexicons: _Path | Iterable[_Path] = (),
    rules: _Path | None = None,
    *,
    resolve: bool = False,
    progress: Progress = no_progress,
) -> Model:
    """A model from lexc files, read as if concatenated, and a twolc file. Either may be left out.

    `resolve` settles left-arrow conflicts in favour of the narrower rule. `progress` is called
    with the name of each stage, and with `done` and `total` where steps can be counted.
    Raises GrammarError for a mistake in a file, and InputError if one cannot be read.
    """
    from twolevel.engine import Engine
    from twolevel.files.source import Source

    paths = [lexicons] if isinstance(lexicons, str | os.PathLike) else list(lexicons)
    if not paths and rules is None:
        raise InputError("nothing to compile: give a lexicon, rules, or both")
    with needing_extra("compile", "compiling"):
        from twolevel.compiler.pipeline import compile_grammar

        compiled = compile_grammar(
            [Source.read(path) for path in paths],
            None if rules is None else Source.read(rules),
            resolve=resolve,
            progress=progress,
        )
    return Model(Engine.of_transducer(compiled.transducer), compiled.warnings)


def _answer_many(
    answer: "Answerer[Result]", items: Iterable[str], jobs: int
) -> "Iterator[list[Result]]":
    if isinstance(items, str):
        raise InputError("expected an iterable of strings, not one string")
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs!r}")
    return chain.from_iterable(map_in_order(answer, growing_batches(map(_checked, items)), jobs))


def _checked(item: str) -> str:
    if not isinstance(item, str):
        raise InputError(f"expected a string, not {type(item).__name__}")
    return item
