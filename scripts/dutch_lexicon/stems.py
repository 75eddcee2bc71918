"""Lexc entries for roots, with the classes that give their forms."""

import re
from collections.abc import Iterator
from pathlib import Path

from scripts.lexc_entries import entry, spelled, written_forms

from .packages import Packages
from .selection import Selection
from .spelling import GUESS, joined, marked, marks_for, weight_of
from .verbs import Verbs

_EVERYDAY = 3.0
_IRREGULAR_COMPARISON = {"goed": ("bet", "be"), "veel": ("me", "mee"), "weinig": ("mind", "min")}
# Model-labelled: the plurals that the spelling dictionary lists as words of their own.
_IN_EREN = "kind ei blad lied kalf lam rund volk goed rad gemoed gelid"
_CHANGED_STEMS = {"stad": "sted", "schip": "schep", "lid": "led", "smid": "smed", "koe": "koei"}


class Stems:
    def __init__(self, packages: Packages, folder: Path) -> None:
        self._packages = packages
        self.function_words = written_forms(folder / "function-words.lexc", r"[A-Z]\w+")
        self.selection = selection = Selection(packages, folder, self.function_words)
        verbs = Verbs(packages, selection, folder)
        self._verb_entries = list(verbs.entries())
        self.verbs = verbs.roots
        self._strong_forms = verbs.strong_forms
        self._heads = {*_CHANGED_STEMS, *_IN_EREN.split()}
        self.nouns = [
            word
            for word in sorted({*packages.nouns, *self._heads})
            if word in self._heads
            or (
                self._is_attested(word)
                and not selection.is_complex(word, "N")
                # The plural of an adjective used as a noun makes the adjective look like one.
                and not (re.search("[^u](ig|lijk)$", word) and word + "e" in packages.forms)
            )
        ]
        self.adjectives = [
            word
            for word in sorted(packages.adjectives | set(_IRREGULAR_COMPARISON))
            if self._is_attested(word)
            and not (word in self._strong_forms and word.endswith("en"))
            and not selection.is_complex(word, "Adj")
            and not (selection.is_participle(word) and len(word) > 6)
        ]

    def _is_attested(self, word: str) -> bool:
        """A rare short root would be found inside too many other words."""
        if (
            len(word) == 2
            and not self._packages.nouns.get(word)
            and word not in self._packages.adjectives
        ):
            return False
        if len(word) == 2 and word in self.function_words:
            return False
        return self._packages.zipf(word) >= {1: 9, 2: 4.0, 3: 2.8, 4: 1.5}.get(len(word), 0)

    def lexicons(self) -> dict[str, list[str]]:
        packages = self._packages
        nominals = [line for word in self.nouns for line in self._noun_entries(word)]
        nominals += [line for word in self.adjectives for line in self._adjective_entries(word)]
        nominals += [
            entry([spelled(word)], "Adv", self._weight(word) + 1)
            for word in packages.others - self.function_words - self._strong_forms
            if packages.zipf(word) >= _EVERYDAY and len(word) > 2
        ]
        names = [
            entry([spelled(name)], "Name", self._weight(name) + 2)
            for name in packages.names
            if name.lower() not in packages.forms and len(name) > 2 and packages.zipf(name) > 1.5
        ]
        return {"Nominals": nominals, "Names": names, "Verbs": self._verb_entries}

    def _weight(self, word: str) -> float:
        # A short noun may owe its count to a function word or to a verb.
        is_doubtful = word in self.function_words or word in self.selection.particles
        is_doubtful |= word in self._strong_forms
        return weight_of(self._packages.zipf(word)) + 4 * is_doubtful + (len(word) <= 3)

    def _noun_entries(self, word: str) -> Iterator[str]:
        weight = self._weight(word)
        plurals = set(self._packages.nouns.get(word, ()))
        if word in _CHANGED_STEMS:
            plurals = {_CHANGED_STEMS[word] + "en"}
        # Poten belongs to poot, since pot has potten.
        long = re.sub("([aeou])(?=.$)", r"\1\1", word)
        if long != word and word + word[-1] + "en" in plurals:
            plurals -= self._packages.nouns.get(long, set())
        if word.endswith("man"):
            plurals.add(word + "nen")
        if word in _IN_EREN.split():
            mark = next((m for m in marks_for(word) if self._has(word, m, "eren")), "")
            yield entry([marked(word, mark)], "N.eren", weight)
        elif not plurals:
            yield entry([marked(word, GUESS)], "N", weight)
        for rank, plural in enumerate(sorted(plurals, key=lambda p: (-self._packages.zipf(p), p))):
            cost = weight + min(rank, 1)
            marks = [mark for mark in marks_for(word) if joined(word, mark, "en") == plural]
            if marks:
                yield entry([marked(word, marks[0])], "N.en", cost)
            elif plural in (word + "s", word + "'s"):
                yield entry([marked(word, GUESS)], "N.s", cost)
            else:
                yield entry([marked(word, GUESS)], "N.singular", cost)
                if re.search("[^aeiou]en$|eien$", plural):
                    yield entry([spelled(word, plural[:-2])], "Pl.en", cost)
                elif plural.isalpha():
                    yield entry([spelled(word, plural)], "Pl.foreign", cost)

    def _has(self, word: str, mark: str, ending: str) -> bool:
        return joined(word, mark, ending) in self._packages.forms

    def _adjective_entries(self, word: str) -> Iterator[str]:
        weight = self._weight(word)
        forms = self._packages.forms_of[word]
        marks = [mark for mark in marks_for(word) if joined(word, mark, "e") in forms]
        stem = marked(word, marks[0] if marks else GUESS)
        if word in _IRREGULAR_COMPARISON:
            comparative, superlative = _IRREGULAR_COMPARISON[word]
            yield entry([stem], "Adj.positive", weight)
            yield entry([spelled(word, comparative)], "Adj.comparative", weight)
            yield entry([spelled(word, superlative)], "Adj.superlative", weight)
        else:
            yield entry([stem], "Adj", weight)
