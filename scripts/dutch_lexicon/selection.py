"""Which words are made of other words, going by their spelling alone."""

import re
from collections.abc import Iterator
from pathlib import Path

from scripts.lexc_entries import written_forms

from .packages import Packages
from .spelling import joined, marks_for

_SUFFIXES = {
    "N": {
        "V": "ing er der aar ster sel erij",
        "Adj": "heid igheid e iteit",
        "N": "schap dom je tje pje etje in",
    },
    "Adj": {
        "V": "baar zaam lijk elijk end ig erig",
        "Adj": "achtig",
        "N": "ig erig lijk elijk loos eloos achtig",
    },
}
# These say enough by themselves, however rare the base.
_SURE_SUFFIXES = ("ing", "heid", "baar", "end", "achtig", "loos", "zaam")
# A part this much rarer than the whole word, in Zipf units, is more likely a coincidence.
_MARGIN = 1.0


class Selection:
    def __init__(self, packages: Packages, folder: Path, function_words: set[str]) -> None:
        self._packages = packages
        affixes = folder / "affixes.lexc"
        self.particles = written_forms(affixes, "Particle")
        self.verb_prefixes = written_forms(affixes, "VerbPrefix")
        self._prefixes = self.particles | written_forms(affixes, "Prefix")
        self._prefixes -= {"te", "co", "pro", "pre", "ex", "sub", "inter", "non"}
        stems = {
            "N": [
                (word, mark, word) for word in packages.nouns for mark in self._marks(word, "en")
            ],
            "Adj": [
                (word, mark, word)
                for word in packages.adjectives
                for mark in self._marks(word, "e")
            ],
            "V": [(stem, mark, word) for word, (stem, mark) in packages.verbs.items()],
        }
        # The frequency of each base, as it is spelt before a consonant and before a vowel.
        self._bases: dict[tuple[str, bool], dict[str, float]] = {}
        self._modifiers = dict.fromkeys(written_forms(folder / "function-words.lexc", "Num"), 5.0)
        for category, rows in stems.items():
            for stem, mark, word in rows:
                zipf = packages.zipf(word)
                for is_open, shape in (False, stem), (True, joined(stem, mark, "a")[:-1]):
                    _raise(self._bases.setdefault((category, is_open), {}), shape, zipf)
                if stem in function_words and len(stem) < 4:
                    continue
                _raise(self._modifiers, stem, zipf)
                if category == "N" and len(stem) > 2:
                    linked = [joined(stem, mark, linker) for linker in ("e", "en")]
                    for shape in stem + "s", *linked[zipf < 4.5 :], *packages.nouns[word]:
                        _raise(self._modifiers, shape, zipf)
        for word in packages.nouns:
            if word + "eren" in packages.forms and word + "eren" not in packages.verbs:
                _raise(self._modifiers, word + "er", packages.zipf(word))

    def _marks(self, word: str, ending: str) -> list[str]:
        marks = marks_for(word)
        return [m for m in marks if joined(word, m, ending) in self._packages.forms] or marks

    def is_complex(self, word: str, category: str) -> bool:
        least = self._packages.zipf(word) - _MARGIN
        # On- with an adjective gives an adjective, so a noun such as onrecht must be listed.
        adjectives = self._packages.adjectives
        if word.startswith("on") and word[2:] in adjectives and word not in adjectives:
            return False
        if re.search(".{7}(ing|heid|schap|achtig)$", word):
            return True
        for base_class, suffixes in _SUFFIXES[category].items():
            for suffix in filter(word.endswith, suffixes.split()):
                base = word.removesuffix(suffix)
                bases = self._bases[base_class, suffix[0] in "aei" and suffix != "achtig"]
                needed = 0.0 if suffix in _SURE_SUFFIXES else max(least, _least_for(base))
                fits = suffix != "der" or base.endswith("r")
                fits &= suffix != "e" or base.endswith(("ig", "lijk", "end", "isch"))
                if fits and len(base) > 2 and bases.get(base, -9) >= needed:
                    return True
        return any(self.heads(word, category))

    def heads(self, word: str, category: str) -> Iterator[int]:
        """Where the head could start, if the word is a compound or has a prefix."""
        packages = self._packages
        # Two short words meet by chance in many a longer one: gesp·rek, bal·lade.
        least = packages.zipf(word) - 0.2 if len(word) < 9 else packages.zipf(word) - _MARGIN
        least = min(least, 4.0 if len(word) < 9 else 3.3)
        for cut in range(2, len(word) - 2):
            first, head = word[:cut], word[cut:]
            if category == "N":
                is_head = head in packages.nouns and self._inflects_like(word, head)
            else:
                is_head = head in packages.adjectives or self.is_participle(head)
            if not is_head or head in _SUFFIX_LIKE:
                continue
            # No root is this long, so the rest need not be listed.
            is_long = cut > 6 and len(head) > 4 and packages.zipf(head) > 3
            is_modifier = self._modifiers.get(first, -9) >= max(least, _least_for(first))
            if packages.zipf(head) >= max(least, _least_for(head)) and (
                is_long or is_modifier or first in self._prefixes
            ):
                yield cut

    def _inflects_like(self, compound: str, head: str) -> bool:
        whole, last = self._packages.nouns[compound], tuple(self._packages.nouns[head])
        return not whole or not last or any(plural.endswith(last) for plural in whole)

    def is_participle(self, word: str) -> bool:
        verbs = self._bases["V", False]
        if word.endswith("end") and word[:-1] in self._packages.verbs:
            return True
        shapes = [word.replace("ge", "", 1)] if "ge" in word else []
        shapes += [word] if word.startswith(("be", "ver", "ont")) else []
        return word.endswith(("d", "t")) and any(shape[:-1] in verbs for shape in shapes)


_SUFFIX_LIKE = frozenset(
    ("ster", "ling", "ing", "tie", "ist", "aal", "eel", "ier", "ment", "ant", "ine", "lijk", "aar")
)


def _raise(frequencies: dict[str, float], key: str, zipf: float) -> None:
    frequencies[key] = max(zipf, frequencies.get(key, 0))


def _least_for(part: str) -> float:
    """A short part must be frequent to be believed."""
    return {1: 9.0, 2: 4.4, 3: 3.5, 4: 2.8, 5: 2.0}.get(len(part), 0.0)
