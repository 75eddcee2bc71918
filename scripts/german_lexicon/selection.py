"""Which words are made of other words, going by their spelling alone."""

import re
from collections.abc import Iterator
from pathlib import Path

from scripts.lexc_entries import written_forms

from .packages import Noun, Packages, infinitive

_LINKERS = ("", "s", "n", "en", "es", "e", "er", "ens", "nen")
_SUFFIXES = {
    "N": {"V": "ung er erei", "Adj": "heit keit igkeit ität", "N": "in chen lein schaft tum"},
    "Adj": {"V": "bar lich end", "Adj": "", "N": "ig lich isch los haft mäßig artig"},
}
_GENDERS = {"er": "m", "chen": "n", "lein": "n", "tum": "n"}
# A part this much rarer than the whole word, in Zipf units, is more likely a coincidence.
_MARGIN = 1.0


def umlauted(stem: str) -> str:
    changes = {"au": "äu", "a": "ä", "o": "ö", "u": "ü", "A": "Ä", "O": "Ö", "U": "Ü", "Au": "Äu"}
    last = "([Aa]u|(?<![eaä])[aouAOU])(?=[^aeiouäöüy]*(e[lrn]?)?$)"
    return re.sub(last, lambda found: changes[found[1]], stem)


class Selection:
    def __init__(self, packages: Packages, folder: Path) -> None:
        self._packages = packages
        affixes = folder / "affixes.lexc"
        self.particles = written_forms(affixes, "Particle")
        self.verb_prefixes = written_forms(affixes, "VerbPrefix")
        self._prefixes = self.particles | (written_forms(affixes, "Prefix") - {"ge"})
        self._bases: dict[str, dict[str, float]] = {"N": {}, "V": {}, "Adj": {}}
        for category, words in (
            ("N", packages.nouns),
            ("V", packages.verbs),
            ("Adj", packages.adjectives),
        ):
            for word in words:
                zipf = packages.zipf(infinitive(word) if category == "V" else word)
                stem = word.lower()
                for shape in stem, stem.removesuffix("e"), re.sub("el$", "l", stem):
                    for spelling in shape, umlauted(shape):
                        known = self._bases[category]
                        known[spelling] = max(zipf, known.get(spelling, 0))
        self._modifiers = {
            word.lower(): packages.zipf(word) for word in [*packages.adjectives, *packages.nouns]
        }
        for word, zipf in list(self._modifiers.items()):
            self._modifiers.setdefault(word.removesuffix("e"), zipf - 0.5)
            self._modifiers.setdefault(umlauted(word), zipf - 1)
        for stem in packages.verbs:
            self._modifiers.setdefault(stem, packages.zipf(infinitive(stem)) - 0.5)

    def is_complex_verb(self, stem: str) -> bool:
        verbs = self._packages.verbs
        cuts = range(4, len(stem) - 3)
        is_compound = any(
            self._modifiers.get(stem[:cut], 0) > 3.5 and stem[cut:] in verbs for cut in cuts
        )
        return (is_compound and not stem.endswith("ier")) or any(
            stem.startswith(prefix)
            and len(rest := stem[len(prefix) :]) > 1
            and rest in self._packages.verbs
            for prefix in self.particles | self.verb_prefixes
        )

    def is_complex(self, word: str, category: str) -> bool:
        least = self._packages.zipf(word) - _MARGIN
        stem = word.lower()
        if category == "N" and re.search(".{6}(ung|heit|keit|schaft)$", stem):
            return True
        for base_class, suffixes in _SUFFIXES[category].items():
            for suffix in filter(stem.endswith, suffixes.split()):
                if (
                    category == "N"
                    and _GENDERS.get(suffix, "f") != self._packages.nouns[word][0].gender
                ):
                    continue
                base = stem.removesuffix(suffix)
                # The commonest suffixes say enough by themselves.
                margin = 9 if suffix in ("ung", "heit", "keit", "bar", "end") else 0
                shapes = [base, base.removesuffix("s"), base.removesuffix("n")][
                    : 1 + 2 * (len(suffix) > 2)
                ]
                if any(
                    len(s) > 2 and self._bases[base_class].get(s, -99) >= least - margin
                    for s in shapes
                ):
                    return True
        return any(self.heads(word, category))

    def heads(self, word: str, category: str) -> Iterator[int]:
        """Where the head could start, if the word is a compound or has a prefix."""
        packages = self._packages
        least = min(packages.zipf(word) - _MARGIN, 3.0)
        for cut in range(2, len(word) - 1):
            first, head = word[:cut].lower(), word[cut:]
            if category == "N":
                head = head.title()
                whole = packages.nouns[word][0]
                is_head = any(_inflects_like(whole, noun) for noun in packages.nouns.get(head, ()))
                is_head &= len(head) > 2 or len(first) > 5
            else:
                is_head = head in packages.adjectives
            if not is_head or packages.zipf(head) < max(least, _least_for(head)):
                continue
            modifiers = [
                first.removesuffix(linker) for linker in _LINKERS if first.endswith(linker)
            ]
            # No root is this long, so the rest need not be listed.
            is_long = cut > 7 and len(head) > 4
            if (
                is_long
                or first in self._prefixes
                or any(
                    self._modifiers.get(modifier, -9) >= max(least, _least_for(modifier))
                    for modifier in modifiers
                )
            ):
                yield cut


def _inflects_like(compound: Noun, head: Noun) -> bool:
    plurals = tuple(plural.lower() for plural in head.plurals)
    same_plural = not compound.plurals or not plurals or compound.plurals[0].endswith(plurals)
    return same_plural and compound.gender in (head.gender, "")


def _least_for(part: str) -> float:
    """A short part must be frequent to be believed."""
    return {1: 9.0, 2: 4.3, 3: 3.4, 4: 2.8, 5: 2.0}.get(len(part), 0.0)
