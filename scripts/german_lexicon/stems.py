"""Lexc entries for roots, with the classes that give their forms."""

import re
from collections.abc import Iterator
from pathlib import Path

from scripts.lexc_entries import entry, spelled, written_forms

from .packages import Noun, Packages, infinitive
from .selection import Selection, umlauted

_RAREST_ROOT = 13.0
_EVERYDAY = 3.3
_IRREGULAR_COMPARISON = {
    "gut": ("besser", "best"),
    "viel": ("mehr", "meist"),
    "hoch": ("höher", "höchst"),
    "nah": ("näher", "nächst"),
    "groß": ("größer", "größt"),
}


class Stems:
    def __init__(self, packages: Packages, folder: Path) -> None:
        self._packages = packages
        self.selection = Selection(packages, folder)
        lines = (folder / "strong-verbs.txt").read_text("utf-8").splitlines()
        self._strong = {row[0]: row[1:] for row in map(str.split, lines) if row[0] != "#"}
        self._function_words = written_forms(folder / "function-words.lexc", r"[A-Z]\w+")
        self.nouns = [
            word
            for word in packages.nouns
            if self._is_attested(word)
            and not self.selection.is_complex(word, "N")
            and not self._is_inflected(word.lower())
        ]
        self.adjectives = [
            word
            for word in sorted(packages.adjectives - self._function_words)
            if self._is_attested(word)
            and not self.selection.is_complex(word, "Adj")
            and not self._is_participle(word)
        ]
        self.verbs = sorted(
            {stem for stem in packages.verbs if not self.selection.is_complex_verb(stem)}
            | set(self._strong)
        )

    def _is_attested(self, word: str) -> bool:
        """A rare short root would be found inside too many other words."""
        return self._packages.zipf(word) >= {1: 9, 2: 4.3, 3: 3.0, 4: 1.5}.get(len(word), 0)

    def _is_inflected(self, word: str) -> bool:
        """Whether a noun is only an infinitive or a participle."""
        verbs = self._packages.verbs
        is_infinitive = word[:-2] in verbs and word.endswith("en") and len(word) > 8
        return is_infinitive or (word.endswith("ende") and word[:-4] in verbs and len(word) > 7)

    def _is_participle(self, word: str) -> bool:
        verbs = self._packages.verbs
        stems = [re.sub("e?t$", "", word), re.sub("e?t$", "", word.replace("ge", "", 1))]
        return word.endswith("t") and len(word) > 6 and any(stem in verbs for stem in stems)

    def lexicons(self) -> dict[str, list[str]]:
        packages = self._packages
        nominals = [line for word in self.nouns for line in self._noun_entries(word)]
        nominals += [line for word in self.adjectives for line in self._adjective_entries(word)]
        nominals += [
            entry([spelled(word)], "Adv", self._weight(word) + 1)
            for word in packages.others - self._function_words
            if packages.zipf(word) >= _EVERYDAY
            and len(word) > 1
            and word + "e" not in packages.forms
        ]
        names = [
            entry([spelled(name)], "Name", self._weight(name) + 2)
            for name in packages.names
            if name not in packages.nouns and len(name) > 2
        ]
        verbs = [line for stem in self.verbs for line in self._verb_entries(stem)]
        lexicons = {"Nominals": nominals, "Names": names, "Verbs": verbs}
        return {name: lines + list(_with_ss(lines)) for name, lines in lexicons.items()}

    def _weight(self, word: str) -> float:
        # Counts ignore case, so a short noun may owe its own to a function word.
        is_doubtful = (
            word.lower() in self._function_words or word.lower() in self.selection.particles
        )
        return _RAREST_ROOT - self._packages.zipf(word) + 5 * is_doubtful + (len(word) <= 3)

    def _noun_entries(self, word: str) -> Iterator[str]:
        for place, noun in enumerate(self._packages.nouns[word]):
            weight = self._weight(word) + min(place, 2)
            yield entry([spelled(word)], f"N.{_singular_class(word, noun)}", weight)
            for rank, plural in enumerate(noun.plurals):
                stem, continuation = _plural_class(word, plural)
                yield entry([spelled(word, stem)], continuation, weight + rank)
        if (stem := re.sub("(um|us|a|on|os)$", "", word)) != word and len(stem) > 3:
            yield entry([spelled(word, stem)], "N.bound", self._weight(word) + 2)

    def _adjective_entries(self, word: str) -> Iterator[str]:
        weight = self._weight(word)
        stem = word.removesuffix("e")
        changes = umlauted(word) != word and umlauted(word) + "erem" in self._packages.forms
        yield entry([spelled(word)], "Adj.umlaut" if changes else "Adj", weight)
        if stem != word or re.search("[ae]uer$|^hoch$", word):
            shape = re.sub("er$", "r", stem).replace("hoch", "hoh")
            yield entry([spelled(word, shape)], "Adj", weight + 2)
        if word in _IRREGULAR_COMPARISON:
            comparative, superlative = _IRREGULAR_COMPARISON[word]
            yield entry([spelled(word, comparative)], "Adj.comparative", weight)
            yield entry([spelled(word, superlative)], "Adj.superlative", weight)

    def _verb_entries(self, stem: str) -> Iterator[str]:
        weight = self._weight(infinitive(stem)) - 0.5
        forms = self._packages.forms
        has_no_ge = bool(re.match("(be|ge|er|ver|ent|zer|emp)..*[aeiouäöü]", stem))
        if stem not in self._strong:
            ending = "et" if stem + "ete" in forms else "t"
            says_so = f"ge{stem}{ending}" not in forms and (
                has_no_ge or stem + ending + "em" in forms
            )
            is_unstressed = says_so or bool(re.search("[aeiouäöüy].*ier$", stem))
            yield entry([spelled(stem)], "V.unstressed" if is_unstressed else "V", weight)
            return
        singular, past, subjunctive, participle = self._strong[stem]
        is_mixed = past.endswith("te")
        shapes = {
            "strong": stem,
            "singular" if singular == "-" else "changed": stem if singular == "-" else singular,
            "weak-past" if is_mixed else "past": past.removesuffix("te"),
            "weak-subjunctive" if is_mixed else "subjunctive": subjunctive.removesuffix("te"),
            "weak-participle" if is_mixed and singular == "-" else "participle": participle,
        }
        shapes |= {"bare-imperative": singular} if "i" in singular else {"imperative": stem}
        flag = ["@P.Weak.on@"] * (has_no_ge and len(re.findall("[aeiouäöü]+", stem)) > 1)
        for name, shape in shapes.items():
            yield entry([spelled(stem, shape), (flag, flag)], f"V.{name}", weight)
        if stem + "test" in forms and not is_mixed:
            yield entry([spelled(stem)], "V", weight + 2)


def _with_ss(entries: list[str]) -> Iterator[str]:
    """Swiss spelling and capitals have ss for ß."""
    for line in entries:
        form, continuation, _, weight = line.rstrip('" ;').split(" ")
        upper, _, lower = form.partition(":")
        if "ß" in (lower or upper) and "@" not in form:
            shape = spelled(upper, (lower or upper).replace("ß", "ss"))
            yield entry([shape], continuation, float(weight) + 1.5)


def _singular_class(word: str, noun: Noun) -> str:
    endings = [form.removeprefix(word) for form in noun.genitives if form.startswith(word)]
    if not endings:
        return "0" if noun.gender == "f" else "s"
    if endings[0] == "s" and "es" in endings:
        return "es"
    classes = {"": "0", "s": "s", "es": "es", "n": "en", "en": "en", "ns": "ens", "ses": "ses"}
    return classes.get(endings[0], "s")


def _plural_class(word: str, plural: str) -> tuple[str, str]:
    """The stem that the plural is built on, and its continuation."""
    for ending in "", "e", "er":
        if plural == umlauted(word) + ending != word + ending:
            return word, f"Pl.{ending or 0}.umlaut"
    takes_n = re.search("(([aeiouäöüy][^aeiouäöüy]+|[aeä]u|ei)e[lr]|[^aouäöüy]e)$", word.lower())
    regular = {"": "0", "e": "e", "er": "er", "n" if takes_n else "en": "en", "s": "s"}
    regular |= {"nen": "nen"} if word.endswith("n") else {"se": "se"} if word.endswith("s") else {}
    if plural.startswith(word) and plural[len(word) :] in regular:
        return word, f"Pl.{regular[plural[len(word) :]]}"
    if plural.endswith("e") and plural[:3] == word[:3]:
        return plural[:-1], "Pl.e"
    return plural, "Pl.foreign"
