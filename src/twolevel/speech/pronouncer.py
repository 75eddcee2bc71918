"""The pronunciation stage. Plain words take a short path, and other tokens are said by parts."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from twolevel.errors import InputError
from twolevel.files.sections import Sections
from twolevel.results import Pronunciation
from twolevel.speech.conventions import Conventions
from twolevel.speech.guesser import Analyser
from twolevel.speech.phones import PhoneTable
from twolevel.speech.readings import Affixer, Reading
from twolevel.speech.words import Query, Words

if TYPE_CHECKING:
    from twolevel.speech.tokens import TokenReader
    from twolevel.user.roots import UserRoots

MAX_LETTERS = 200
MAX_RESULTS = 20


class Pronouncer:
    """Safe to share between threads."""

    def __init__(
        self, sections: Sections, morphology: Analyser, user: "UserRoots | None" = None
    ) -> None:
        self._phones = PhoneTable.of_pack(sections, sections.json("language"), with_habits=True)
        self._conventions = Conventions(sections)
        self._is_plain = (self._conventions.letters - self._conventions.optional_accents).issuperset
        self._affixer = Affixer(sections)
        self._words = Words(sections, morphology, self._conventions, self._affixer, user)
        self.phone_sets: tuple[str, ...] = self._phones.sets

    @cached_property
    def tokens(self) -> "TokenReader":
        from twolevel.speech.tokens import TokenReader

        return TokenReader(self._words, self._conventions, self._affixer)

    def has_entry(self, word: str) -> bool:
        return self._words.has_entry(word)

    def pronounce_batch(
        self,
        words: Sequence[str],
        n: int = 1,
        guess: bool = True,
        phones: str = "ipa",
        categories: Sequence[str | None] = (),
        each_class: bool = False,
    ) -> list[list[Pronunciation]]:
        """The n best pronunciations of each word; n=0 gives all, up to MAX_RESULTS.

        `categories` has each word's class, as the pack names it. With `each_class`, a homograph
        of no given class gets the best reading of each of its classes, whatever `n` is.
        A word gets none if it has over MAX_LETTERS letters, or a sign that cannot be said.
        """
        if phones not in self.phone_sets:
            raise InputError(
                f"this model has no phone set {phones!r}; it has {', '.join(self.phone_sets)}"
            )
        limit = min(n, MAX_RESULTS) if n > 0 else MAX_RESULTS
        unclassed = Query(limit, guess)
        results: list[list[Pronunciation]] = []
        unlisted: dict[int, str] = {}
        for index, word in enumerate(words):
            word = word.strip()
            query = Query(limit, guess, categories[index]) if categories else unclassed
            if not 0 < len(word) <= MAX_LETTERS:
                readings = []
            elif (
                word.isalpha()
                and word[1:].islower()
                and (word.isascii() or self._is_plain(word.lower()))
            ):
                if not (readings := self._words.settled(word, query)):
                    unlisted[index] = word
            else:
                readings = self.tokens.read(word, query)
            if len(readings) > limit:
                is_open = each_class and not query.category
                readings = _best_of_each_class(readings) if is_open else readings[:limit]
            results.append([self._result(each, phones) for each in readings if each.sounds])
        if unlisted:
            guessed = self._words.guesser.guess_batch(list(unlisted.values()), limit, guess)
            for index, guesses in zip(unlisted, guessed, strict=True):
                results[index] = [
                    Pronunciation(
                        *self._named(each.phones, phones), each.source, each.weight, each.morphemes
                    )
                    for each in guesses
                ]
        return results

    def _named(self, said: list[bytes], phone_set: str) -> tuple[tuple[str, ...], str]:
        ipa = self._phones.names(said, "ipa")
        return ipa if phone_set == "ipa" else self._phones.names(said, phone_set), "".join(ipa)

    def _result(self, reading: Reading, phone_set: str) -> Pronunciation:
        sounds, weight, source, morphemes, categories, words = reading
        if not words:
            phones, ipa = self._named(self._phones.finish(sounds), phone_set)
            return Pronunciation(phones, ipa, source, weight, morphemes, categories)
        named = [self._named(self._phones.finish(sounds), phone_set) for _, sounds in words]
        return Pronunciation(
            tuple(phone for phones, _ in named for phone in phones),
            " ".join(ipa for _, ipa in named),
            source,
            weight,
            morphemes,
            categories,
            tuple((text, phones) for (text, _), (phones, _) in zip(words, named, strict=True)),
        )


def _best_of_each_class(readings: list[Reading]) -> list[Reading]:
    best = readings[:1]
    seen = set(best[0].categories)
    for reading in readings[1:]:
        if not seen.issuperset(reading.categories):
            best.append(reading)
            seen.update(reading.categories)
    return best
