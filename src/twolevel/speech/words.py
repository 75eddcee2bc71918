"""Says one word: from the user's lexicon, the homographs, the dictionary, or by a guess."""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from twolevel.analysis.folding import fold
from twolevel.files.sections import Sections
from twolevel.results import Morpheme
from twolevel.speech.conventions import Conventions, any_of
from twolevel.speech.guesser import Analyser, Guesser
from twolevel.speech.homographs import Homographs, of_category
from twolevel.speech.lexicon import Lexicon
from twolevel.speech.readings import (
    Affix,
    Affixer,
    Reading,
    merged,
    ranked,
    reranked,
    stressed_first,
    stressed_last,
)
from twolevel.speech.symbols import (
    CLIPPED,
    JOINT,
    PRIMARY,
    SEAM,
    SECONDARY,
    STRESS_LEVELS,
    UNSTRESSED,
)

if TYPE_CHECKING:
    from twolevel.user.lexicon import Entry
    from twolevel.user.roots import UserRoots


class Query(NamedTuple):
    n: int
    guess: bool
    category: str | None = None


class Words:
    def __init__(
        self,
        sections: Sections,
        morphology: Analyser,
        conventions: Conventions,
        affixer: Affixer,
        user: "UserRoots | None",
    ) -> None:
        self._lexicon = Lexicon(sections.under("lexicon"))
        self._homographs = Homographs(sections)
        self._conventions = conventions
        self._affixer = affixer
        self._user = user
        self.guesser = Guesser(sections, morphology, self._lexicon)
        self._number_start = re.compile(any_of(conventions.number_words)).match
        self._number_words = {*conventions.number_words, *conventions.number_joiners}

    def say(self, word: str, query: Query) -> list[Reading]:
        return self.settled(word, query) or self._guessed(self._in_alphabet(word), query)

    def settled(self, word: str, query: Query) -> list[Reading]:
        """All that is tried before a guess."""
        return (
            (self._user and self.of_user(word, query))
            or self.listed(word, query)
            or (self._user and self.derived(word, query))
            or self._run_together(word, query)
        )

    def of_user(self, word: str, query: Query) -> list[Reading]:
        entries = self._user.entries(word) if self._user else []
        return of_category(_labelled(entries), query.category)

    def listed(self, word: str, query: Query) -> list[Reading]:
        """What the pack has for a word, unless it is a form of a word of the user's."""
        readings = self._of_pack(word, query)
        return (readings and self._user and self.derived(word, query)) or readings

    def has_entry(self, word: str) -> bool:
        """Whether a lexicon has phones for the word as a whole."""
        folded = fold(word)
        bare = _unaccented(folded, self._conventions.letters - self._conventions.optional_accents)
        return any(map(self._lexicon.lookup, {folded, bare})) or bool(
            self.of_user(word, Query(1, False))
        )

    def _of_pack(self, word: str, query: Query) -> list[Reading]:
        folded = fold(word)
        is_cased = self._conventions.cased and word[:1].isupper() and not word.isupper()
        variants = self._lexicon.lookup(folded.capitalize()) if is_cased else []
        variants = variants or self._lexicon.lookup(folded)
        if (split := self._homographs.split(folded)) and (
            readings := self._homograph(*split, variants)
        ):
            return of_category(readings, query.category)
        if variants:
            return ranked(variants)
        return [] if folded.isascii() else self._without_accents(folded)

    def _homograph(self, prefixes: list[str], stem: str, listed: list[bytes]) -> list[Reading]:
        readings = self._homographs.readings(prefixes, stem, self._with_prefix)
        if not prefixes:
            return readings
        if listed and len({each.categories for each in readings}) < 2:
            return []
        if listed:
            # The dictionary knows which reading is usual: unread, but reread.
            usual = self.unstressed(listed[0])[-2:]
            readings.sort(key=lambda each: not self.unstressed(each.sounds).endswith(usual))
        morphemes = (
            *(Morpheme(prefix, prefix, "prefix", True) for prefix in prefixes),
            Morpheme(stem, stem, "root", True),
        )
        return reranked(each._replace(source="morphemes", morphemes=morphemes) for each in readings)

    def _with_prefix(self, prefix: str, stem: Reading) -> Reading:
        affix = self._affix(Morpheme(prefix, prefix, "prefix", True))
        return Reading(self._affixer.finish(affix.sounds + affix.mark + stem.sounds))

    def _without_accents(self, word: str) -> list[Reading]:
        bare = _unaccented(word, self._conventions.letters - self._conventions.optional_accents)
        variants = self._lexicon.lookup(bare)
        if variants and not self._conventions.optional_accents.isdisjoint(word[-2:]):
            # Such an accent may make a syllable, and another word: résumé, exposé.
            for guess in self._guessed(self._in_alphabet(word), Query(1, True)):
                least = _syllables(guess.sounds)
                variants = [sounds for sounds in variants if _syllables(sounds) >= least]
        return ranked(variants)

    def _in_alphabet(self, word: str) -> str:
        return word if word.isascii() else _unaccented(word, self._conventions.letters)

    def _guessed(self, word: str, query: Query) -> list[Reading]:
        return [
            Reading(b"".join(each.phones), each.weight, each.source, each.morphemes)
            for each in self.guesser.guess_batch([word], query.n, query.guess)[0]
        ]

    def _run_together(self, word: str, query: Query) -> list[Reading]:
        """Number words without their hyphen. A compound would have its stress at the start."""
        if not self._number_start(word := word.lower()):
            return []
        divisions: dict[int, list[str]] = {0: []}
        for start in range(len(word)):
            for part in sorted(self._number_words) if start in divisions else ():
                if word.startswith(part, start):
                    divisions.setdefault(start + len(part), [*divisions[start], part])
        parts = divisions.get(len(word), [])
        if len(parts) < 2 or parts[-1] in self._conventions.number_joiners:
            return []
        query = Query(1, query.guess)
        row = [(self._of_pack(part, query) or self._guessed(part, query))[:1] for part in parts]
        if not all(row):
            return []
        reading = merged([each for (each,) in row], self.joined(each.sounds for (each,) in row))
        return [reading._replace(morphemes=tuple(Morpheme(p, p, "root", True) for p in parts))]

    def derived(self, word: str, query: Query) -> list[Reading]:
        """A word that is built on one of the user's."""
        readings: list[Reading] = []
        for analysis, place, entry in self._user.divisions(word) if self._user else ():
            morphemes = analysis.morphemes
            # Other entries for the root add their readings: variants, and other classes.
            is_converted = analysis.category != morphemes[place].category and entry.category
            if readings and (is_converted or _shape(morphemes) != _shape(readings[0].morphemes)):
                continue
            moves_stress = any(self._affix(each).shifts for each in morphemes[place + 1 :])
            if (moves_stress or not entry.sounds) and self._lexicon.lookup(fold(word)):
                return []
            stems = _labelled([entry]) or self._of_pack(entry.word, query)
            if not stems and len(morphemes) > 1:
                stems = self._guessed(self._in_alphabet(entry.word), query._replace(n=1))
            for stem in stems:
                sounds = self._affixer.finish(self._assembled(morphemes, place, stem.sounds))
                reading = merged([stem], sounds)
                is_form = all(each.kind != "suffix" for each in morphemes)
                categories = stem.categories if is_form else ()
                readings.append(reading._replace(morphemes=morphemes, categories=categories))
        # One sound may have come from entries of several classes.
        labels: dict[bytes, dict[str, None]] = {}
        for each in readings:
            labels.setdefault(each.sounds, {}).update(dict.fromkeys(each.categories))
        readings = [each._replace(categories=tuple(labels[each.sounds])) for each in readings]
        return of_category(reranked(each for each in readings if each.sounds), query.category)

    def _assembled(self, morphemes: Sequence[Morpheme], place: int, stem: bytes) -> bytes:
        sounds = b""
        index = 0
        while index < len(morphemes):
            morpheme = morphemes[index]
            before = morphemes[index - 1] if index else None
            pair = "+".join(fold(each.form) for each in morphemes[index : index + 2])
            if morpheme.kind in ("root", "prefix"):
                affix = Affix(stem, b"") if index == place else self._affix(morpheme)
                sounds += SEAM if before and before.kind != "prefix" else b""
                sounds += affix.sounds + (affix.mark if morpheme.kind == "prefix" else b"")
            else:
                both = self._affixer.suffixes.get(pair) if "+" in pair else None
                affix = both or self._affix(morpheme)
                if before and fold(before.form)[:-1] == fold(before.surface):
                    sounds += CLIPPED
                sounds += affix.mark + affix.sounds
                index += bool(both)
            index += 1
        return sounds

    def _affix(self, morpheme: Morpheme) -> Affix:
        """One that is in no table is said as a word."""
        affixer, form = self._affixer, fold(morpheme.form)
        tables = {"root": {}, "prefix": affixer.prefixes, "linker": affixer.linkers}
        affix = tables.get(morpheme.kind, affixer.suffixes).get(form)
        if affix := affix or self._conventions.endings.get(form):
            return affix
        query = Query(1, True)
        said = self.of_user(form, query) or self._of_pack(form, query) or self._guessed(form, query)
        sounds = said[0].sounds if said else b""
        if morpheme.kind in ("root", "prefix"):
            return Affix(sounds, SEAM)
        return Affix(sounds.replace(PRIMARY, SECONDARY if len(form) > 3 else UNSTRESSED), JOINT)

    def joined(self, parts: Iterable[bytes]) -> bytes:
        """The parts of a token as one word."""
        return (stressed_first if self._conventions.stress_first else stressed_last)(parts)

    def stressed(self, sounds: bytes) -> bytes:
        return b"".join(self._affixer.phones.finish(sounds))

    @staticmethod
    def unstressed(sounds: bytes) -> bytes:
        return sounds.translate(None, STRESS_LEVELS)

    @staticmethod
    def weakened(sounds: bytes) -> bytes:
        return sounds.replace(PRIMARY, UNSTRESSED)

    @staticmethod
    def demoted(sounds: bytes) -> bytes:
        return sounds.replace(PRIMARY, SECONDARY)


def _labelled(entries: "Sequence[Entry]") -> list[Reading]:
    classes: dict[bytes, list[str]] = {}
    for entry in entries:
        if entry.sounds:
            classes.setdefault(entry.sounds, []).extend(filter(None, [entry.category]))
    return reranked(Reading(sounds, categories=tuple(names)) for sounds, names in classes.items())


def _shape(morphemes: Sequence[Morpheme]) -> list[tuple[str, str]]:
    return [(each.kind, each.surface) for each in morphemes]


def _syllables(sounds: bytes) -> int:
    return sum(map(sounds.count, STRESS_LEVELS))


def _unaccented(word: str, kept: Container[str]) -> str:
    return "".join(
        letter if letter.lower() in kept else unicodedata.normalize("NFD", letter)[0]
        for letter in unicodedata.normalize("NFC", word)
        if not unicodedata.combining(letter)
    )
