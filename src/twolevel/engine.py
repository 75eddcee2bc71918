"""The parts of a model, each loaded on first use. Model and the command line both work on this."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

from twolevel.capitals import look_up_spellings
from twolevel.cutlist import CutList
from twolevel.errors import InputError, ModelError
from twolevel.files.modelfile import read_model_file
from twolevel.files.sections import Block, Sections, json_block, prefixed
from twolevel.files.textfile import FilePath
from twolevel.fst.transducer import Transducer
from twolevel.results import Analysis, Form, Pronunciation
from twolevel.running_text import Token, tokenise

if TYPE_CHECKING:
    from twolevel.analysis.morphology import Morphology
    from twolevel.fst.lookup import Lookup
    from twolevel.learned.analyser import LearnedAnalyser
    from twolevel.speech.pronouncer import Pronouncer
    from twolevel.speech.text import SpokenText
    from twolevel.user.categories import Categories
    from twolevel.user.roots import UserRoots

Result = TypeVar("Result")
# Takes a batch of items, and gives the results of each. Threads may share one.
Answerer = Callable[[list[str]], list[list[Result]]]
# A word, or a word and its class.
Classed = str | tuple[str, str | None]
_Search = Callable[[list[str], int, bool], list[list[tuple[str, float]]]]


class Engine:
    def __init__(self, sections: Sections) -> None:
        self.sections = sections
        self.is_pack = bool(sections.under("morphology"))
        self.is_learned = bool(sections.under("learned"))
        # Such a model folds words, divides them into morphemes, and gives its best by default.
        self.is_ranked = self.is_pack or self.is_learned
        self._user: UserRoots | None = None

    @classmethod
    def read(cls, path: FilePath, lexicons: Iterable[FilePath] = ()) -> "Engine":
        """`lexicons` are files of a user's words."""
        engine = cls(read_model_file(path))
        if paths := list(lexicons):
            from twolevel.user.loading import read_roots

            engine.require_pack("take a user's lexicon", "it has no roots")
            speech = engine.sections.under("speech")
            engine._user = read_roots(paths, speech, engine.morphology, engine.categories)
        return engine

    @classmethod
    def of_transducer(
        cls, transducer: Transducer, more: Mapping[str, Block] | None = None
    ) -> "Engine":
        blocks = prefixed("transducer", transducer.to_blocks())
        return cls(Sections({"meta": json_block({}), **blocks, **(more or {})}))

    @cached_property
    def meta(self) -> dict[str, Any]:
        meta = self.sections.json("meta")
        if not isinstance(meta, dict):
            raise self.sections.damaged("section 'meta' is malformed")
        return meta

    @cached_property
    def transducer(self) -> Transducer:
        if self.is_learned and not self.sections.under("transducer"):
            raise ModelError(
                f"{self.sections.origin} has no transducer: of the learned models, only those of "
                "--method fst and combined have one"
            )
        return Transducer.from_sections(self.sections.under("transducer"))

    @cached_property
    def learned(self) -> "LearnedAnalyser":
        from twolevel.learned.analyser import LearnedAnalyser

        return LearnedAnalyser(self.sections)

    @cached_property
    def analysis_lookup(self) -> "Lookup":
        from twolevel.fst.lookup import Lookup

        return Lookup(self.transducer)

    @cached_property
    def generation_lookup(self) -> "Lookup":
        from twolevel.fst.lookup import Lookup

        return Lookup(self.transducer.inverted())

    @cached_property
    def morphology(self) -> "Morphology":
        from twolevel.analysis.morphology import Morphology

        return Morphology(self.transducer, self.sections.under("morphology"))

    @cached_property
    def _pronouncer(self) -> "Pronouncer":
        from twolevel.speech.pronouncer import Pronouncer

        return Pronouncer(self.sections.under("speech"), self.morphology, self._user)

    @cached_property
    def spoken_text(self) -> "SpokenText":
        from twolevel.speech.conventions import Conventions
        from twolevel.speech.text import SpokenText

        return SpokenText(Conventions(self.sections.under("speech")))

    @cached_property
    def categories(self) -> "Categories":
        from twolevel.speech.conventions import Conventions
        from twolevel.user.categories import Categories

        tags = [symbol for symbol in self.transducer.symbols if symbol.startswith("+")]
        return Categories(self.word_classes, tags, Conventions(self.sections.under("speech")).tags)

    @property
    def has_user_lexicon(self) -> bool:
        return self._user is not None

    def has_entry(self, word: str) -> bool:
        """Whether the pack or the user lists the phones of a word."""
        return self._pronouncer.has_entry(word)

    @property
    def phone_sets(self) -> tuple[str, ...]:
        return self._pronouncer.phone_sets if self.sections.under("speech") else ()

    @property
    def word_classes(self) -> Sequence[str]:
        from twolevel.ranking.word_grammar import WordGrammar

        if not self.is_pack:
            return ()
        return WordGrammar.from_sections(self.sections.under("morphology")).classes

    def require_pack(self, action: str, reason: str) -> None:
        if self.is_learned:
            raise ModelError(
                f"{self.sections.origin} was learned from a word list, and cannot {action}. "
                "Add the words to the list, and run 'twolevel learn' again"
            )
        self.require_ranked(action, reason)

    def require_ranked(self, action: str, reason: str) -> None:
        if not self.is_ranked:
            raise ModelError(
                f"{self.sections.origin} is a plain grammar, which cannot {action}: {reason}. "
                "That needs a language pack, which 'twolevel build' makes"
            )

    def result_count(self, n: int | None) -> int:
        """How many results to give, where 0 is all."""
        if n is None:
            return 1 if self.is_ranked else 0
        if not isinstance(n, int) or n < 0:
            raise InputError(f"n must be a number of results, or 0 for all, not {n!r}")
        return n

    def tokeniser(self, guess: bool, fold_case: bool) -> Callable[[str], Iterator[Token]]:
        """How to divide a line of running text. A pack would make compounds across blanks."""
        if self.is_ranked:
            return tokenise
        from twolevel.longest_match import LongestMatch

        matcher = LongestMatch(
            self.transducer, self.analysis_lookup, guess=guess, fold_case=fold_case
        )
        return matcher.tokenise

    def analyser(
        self, n: int | None, guess: bool, fold_case: bool = False, *, why: bool = False
    ) -> Answerer[Analysis]:
        """`fold_case` is for a plain grammar: a pack always folds."""
        count = self.result_count(n)
        if self.is_pack:
            morphology = self._user or self.morphology
            return lambda words: morphology.analyse_batch(words, count, guess, why)
        if self.is_learned:
            return partial(self.learned.analyse_batch, n=count, guess=guess, why=why)
        if why:
            self.require_ranked("say why", "its weights have no parts")
        lookup = self.analysis_lookup
        search = partial(look_up_spellings, lookup) if fold_case else lookup.lookup_batch
        return partial(_look_up, search, Analysis, count, guess)

    def generator(self, n: int | None, guess: bool) -> Answerer[Form]:
        count = self.result_count(n)
        if self.is_pack:
            morphology = self.morphology
            return lambda analyses: morphology.generate_batch(analyses, count, guess)
        if self.is_learned:
            from twolevel.learned.generator import LearnedGenerator

            generator = LearnedGenerator(self.learned.settings, self.learned.ranker)
            return partial(generator.generate_batch, n=count, guess=guess)
        return partial(_look_up, self.generation_lookup.lookup_batch, Form, count, guess)

    def pronouncer(
        self, n: int | None, guess: bool, phones: str, category: str | None = None
    ) -> Callable[[Sequence[Classed]], list[list[Pronunciation]]]:
        """`category` is for the words that come without one."""
        count = self.result_count(n)
        if not self.phone_sets:
            raise ModelError(
                f"{self.sections.origin} has no pronunciations: it can only analyse and generate"
            )
        if phones not in self.phone_sets:
            raise InputError(
                f"unknown phone set {phones!r}; this model has: {', '.join(self.phone_sets)}"
            )
        pronouncer = self._pronouncer
        usual = self._category(category)

        def answer(items: Sequence[Classed]) -> list[list[Pronunciation]]:
            words = [item if isinstance(item, str) else item[0] for item in items]
            classes = [
                usual if isinstance(item, str) else self._category(item[1], item[0]) or usual
                for item in items
            ]
            return pronouncer.pronounce_batch(
                words, count, guess, phones, classes if any(classes) else (), n is None
            )

        return answer

    def _category(self, name: str | None, word: str = "") -> str | None:
        if name is None or name == "":
            return None
        if isinstance(name, str) and (category := self.categories.find(name)) is not None:
            return category
        place = f"after {word!r}: " if word else ""
        raise InputError(place + self.categories.complaint(name))


def _look_up(
    search: _Search, result: Callable[[str, float], Result], n: int, guess: bool, items: list[str]
) -> list[list[Result]]:
    answers = []
    for pairs in search(items, n, guess):
        results = [result(text, weight) for text, weight in pairs]
        answers.append(CutList(results) if isinstance(pairs, CutList) else results)
    return answers
