"""The Python interface: load a model, then ask it about words.

Importing this module loads neither numpy nor the kernels: that waits for the first model.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar
from warnings import warn

from twolevel.batches import growing_batches, map_in_order
from twolevel.errors import GrammarWarning, InputError, ModelError
from twolevel.extras import needing_extra
from twolevel.files.textfile import FilePath, TextFile, shortened
from twolevel.references import Reference, checksum_of
from twolevel.results import Analysis, Form, Pronunciation
from twolevel.shipped import find_pack, shipped_packs
from twolevel.tag_case import generator_of

if TYPE_CHECKING:
    from twolevel.engine import Classed, Engine, Result

_Item = TypeVar("_Item")


class Model:
    """A language pack, a compiled grammar or a learned model. Threads may share one.

    Results come best first, and an item with none gives an empty list. `n` keeps the n best and
    0 keeps all; the default is all for a plain grammar and the best for the others. With
    `guess=False` only known morphemes are used. The `_many` methods are lazy, give one list for
    each item in the items' order, and work on `jobs` threads. To them a bad item, such as None
    or a word with an unknown class, is no error: it gets an empty list and a warning.
    """

    def __init__(self, engine: "Engine", warnings: Iterable[GrammarWarning] = ()) -> None:
        self._engine = engine
        self._warnings = tuple(warnings)
        self._reference: Reference | None = None
        self._encoding: str | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """A model that has no file goes whole."""
        if self._reference:
            return _reloaded, (self._reference, self._checksum, self._encoding)
        if self._engine.has_user_lexicon:
            raise ModelError("a model cannot be pickled if it, or its lexicon, came from a pipe")
        blocks = {name: bytes(block) for name, block in self._engine.sections.items()}
        return _rebuilt, (blocks, self._warnings)

    @cached_property
    def _checksum(self) -> int:
        return checksum_of(self._engine.sections)

    def __repr__(self) -> str:
        kind = f"language pack {self.language}" if self.language else "plain grammar"
        return f"<twolevel.Model: {'learned' if self._engine.is_learned else kind}>"

    def _repr_svg_(self) -> str | None:
        from twolevel.drawing.graph import notebook_svg
        from twolevel.drawing.machines import draw_machine

        return notebook_svg(lambda: draw_machine(self._engine.transducer))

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

    def analyse(
        self, word: str, *, n: int | None = None, guess: bool = True, why: bool = False
    ) -> list[Analysis]:
        """The analyses of a word. With `why`, a pack gives each the parts of its weight."""
        return self._engine.analyser(n, guess, why=why)([_checked(word)])[0]

    def generate(self, analysis: str, *, n: int | None = None, guess: bool = True) -> list[Form]:
        """The ways to write an analysis."""
        return generator_of(self._engine, n, guess)([_checked(analysis)])[0]

    def pronounce(
        self,
        word: str,
        *,
        n: int | None = None,
        guess: bool = True,
        phones: str = "ipa",
        category: str | None = None,
    ) -> list[Pronunciation]:
        """The pronunciations of a word, in one of `phone_sets`.

        `category` is a word class or a tagger's tag, and chooses among a homograph's readings.
        Without it and without `n`, a homograph gives one reading for each of its classes.
        """
        return self._engine.pronouncer(n, guess, phones, category)([_checked(word)])[0]

    def analyse_many(
        self,
        words: Iterable[str],
        *,
        n: int | None = None,
        guess: bool = True,
        why: bool = False,
        jobs: int = 1,
    ) -> Iterator[list[Analysis]]:
        """`analyse` for each word."""
        return _answer_many(self._engine.analyser(n, guess, why=why), words, jobs, _checked)

    def generate_many(
        self, analyses: Iterable[str], *, n: int | None = None, guess: bool = True, jobs: int = 1
    ) -> Iterator[list[Form]]:
        """`generate` for each analysis."""
        return _answer_many(generator_of(self._engine, n, guess), analyses, jobs, _checked)

    def pronounce_many(
        self,
        words: Iterable[str | tuple[str, str | None]],
        *,
        n: int | None = None,
        guess: bool = True,
        phones: str = "ipa",
        jobs: int = 1,
    ) -> Iterator[list[Pronunciation]]:
        """`pronounce` for each word, or each pair of a word and its `category`."""
        answer = self._engine.pronouncer(n, guess, phones)
        return _answer_many(answer, words, jobs, self._checked_with_class)

    def _checked_with_class(self, item: "Classed") -> "Classed":
        if not (isinstance(item, tuple | list) and len(item) == 2):
            return _checked(item)
        word, name = _checked(item[0]), item[1]
        categories = self._engine.categories
        if name is not None and name != "" and categories.find(_checked(name)) is None:
            raise InputError(f"after {shortened(word)!r}: {categories.complaint(name)}")
        return word, name

    def save(self, path: FilePath) -> None:
        """Write a model file. If that fails, an older file of the same name stays whole."""
        from twolevel.files.modelfile import write_model_file

        write_model_file(path, self._engine.sections)

    def export(
        self,
        path: FilePath,
        format: str,
        *,
        generator: bool = False,
        dialect: str | None = None,
        boundary: str | None = None,
    ) -> list[str]:
        """Write the analyser, or the generator, as `att`, `hfst`, `hfstol`, `foma` or `openfst`.

        `dialect` names the reader of `att`: `hfst` (the default), `foma`, `lttoolbox` or `openfst`.
        `tex` and `pyphen` hold a learned model's patterns, which break a word at every type of
        boundary, or at those with the mark `boundary`.
        Returns a notice for each thing that could not be carried.
        """
        from twolevel.exchange.exporting import export_file

        return export_file(self._engine, path, format, generator, dialect, boundary)

    def to_pynini(self, *, generator: bool = False) -> Any:
        """The `openfst` export as a `pynini.Fst`. Its notices are given as warnings."""
        from twolevel.exchange.exporting import export_openfst

        with needing_extra("compile", "converting to pynini"):
            import pynini

        content, notices = export_openfst(self._engine, generator)
        for notice in notices:
            warn(notice, stacklevel=2)
        return pynini.Fst.read_from_string(content)


def load(
    model: FilePath,
    *,
    lexicon: FilePath | Iterable[FilePath] | None = None,
    encoding: str | None = None,
) -> Model:
    """A shipped language pack by its code, or a model file by its path.

    `lexicon` is a file of your own words, or several, to add to a pack. `encoding` is
    that of text files that are not UTF-8, UTF-16 or UTF-32.
    Raises ModelError if there is no such model, or if it is damaged or too new, and GrammarError
    for a bad line in a lexicon.
    """
    from twolevel.engine import Engine

    is_code = isinstance(model, str) and re.fullmatch(r"[\w-]+", model)
    if is_code and (model in shipped_packs() or not Path(model).is_file()):
        model = find_pack(str(model))
    lexicons = [lexicon] if isinstance(lexicon, str | os.PathLike) else list(lexicon or ())
    loaded = Model(Engine.read(model, [TextFile.of(path, encoding) for path in lexicons]))
    loaded._reference = Reference.of(model, lexicons)
    loaded._encoding = encoding
    return loaded


# A pool sends the model again with each task, and a worker should prepare it only once.
@lru_cache(maxsize=4)
def _reloaded(reference: Reference, checksum: int, encoding: str | None) -> Model:
    model = load(reference.model_file(), lexicon=reference.lexicons, encoding=encoding)
    if (model._reference, model._checksum) != (reference, checksum):
        raise reference.changed()
    return model


def _rebuilt(blocks: dict[str, bytes], warnings: Iterable[GrammarWarning]) -> Model:
    from twolevel.engine import Engine
    from twolevel.files.sections import Sections

    return Model(Engine(Sections(blocks)), warnings)


def _answer_many(
    answer: "Callable[[list[_Item]], list[list[Result]]]",
    items: Iterable[_Item],
    jobs: int,
    check: Callable[[_Item], _Item],
) -> "Iterator[list[Result]]":
    if isinstance(items, str):
        raise InputError("expected an iterable of strings, not one string")
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs!r}")

    def usable(number: int, item: _Item) -> _Item | None:
        try:
            return check(item)
        except InputError as error:
            warn(f"item {number} gets no results: {error}", stacklevel=3)
            return None

    def answer_usable(batch: list[_Item | None]) -> "list[list[Result]]":
        answers = iter(answer([item for item in batch if item is not None]))
        return [[] if item is None else next(answers) for item in batch]

    batches = growing_batches(map(usable, count(1), items))
    return chain.from_iterable(map_in_order(answer_usable, batches, jobs))


def _checked(item: object) -> str:
    if not isinstance(item, str):
        raise InputError(f"expected a string, not {type(item).__name__}")
    return item
