"""Finds homographs, from the dictionary's variants and the classes that the morphology gives."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from twolevel.analysis.morphology import Morphology
from twolevel.files.sections import Sections
from twolevel.speech.homographs import main_class
from twolevel.speech.lexicon import Lexicon
from twolevel.speech.readings import Affixer
from twolevel.speech.symbols import PRIMARY, STRESS_LEVELS

# The classes of each reading, the usual reading first.
Readings = dict[bytes, list[str]]

# A class counts if its analysis is within this many nats of the best.
_MARGIN = 7.0
# A reading that the dictionary lacks is made up only for a class this near the best.
_DERIVING_MARGIN = 3.0


class HomographFinder:
    def __init__(
        self,
        settings: Mapping[str, Any],
        speech: Sections,
        morphology: Morphology,
        sounds: Callable[[str], bytes],
    ) -> None:
        self._settings = settings
        self._lexicon = Lexicon(speech.under("lexicon"))
        self._affixer = Affixer(speech)
        self._morphology = morphology
        self._sounds = sounds
        self._inflections = {
            tags: self._affixer.suffixes[suffix]
            for tags, suffix in settings.get("inflections", {}).items()
        }

    def find(self) -> dict[str, Readings]:
        stems: dict[str, Readings] = {}
        words = self._lexicon.words()
        for rule in self._settings.get("rules", []):
            for word in filter(re.compile(rule["spelling"]).fullmatch, words):
                if word not in stems and len(readings := self._by_rule(word, rule)) > 1:
                    stems[word] = readings
        for word, table in self._settings.get("words", {}).items():
            stems[word] = {}
            for names, texts in table.items():
                for text in [texts] if isinstance(texts, str) else texts:
                    stems[word].setdefault(self._sounds(text), []).extend(names.split())
        forms: dict[str, Readings] = {}
        for word, readings in stems.items():
            forms |= self._inflected(word, readings)
        return forms | stems

    def _by_rule(self, word: str, rule: Mapping[str, Any]) -> Readings:
        variants = self._lexicon.lookup(word)
        other, derive = rule["other"], rule.get("derive", [])
        if rule.get("stress"):
            own = [each for each in variants if _stress(each) == 0]
            others = [each for each in variants if _stress(each) > 0]
            if not (own and others) or _syllables(own[0]) != _syllables(others[0]):
                return {}
            made_own, made_others = [], []
        else:
            endings = [self._sounds(ending) for ending in rule["endings"]]
            other_ending = self._sounds(rule["other_ending"])
            own = [each for each in variants if each.endswith(tuple(endings))]
            others = [each for each in variants if each.endswith(other_ending)]
            made_own = [each.removesuffix(other_ending) + endings[0] for each in others]
            made_others = [
                each.removesuffix(ending) + other_ending
                for each in own
                for ending in endings
                if each.endswith(ending)
            ]
            if not (own or (others and derive)):
                return {}
        classes = self._classes(word, _MARGIN)
        derive = [name for name in self._classes(word, _DERIVING_MARGIN) if name in derive]
        if other not in classes:
            return {}
        # The forms that only the other class has (recorded, housed) tell what its stem is.
        attested = self._forms_only_of(other, word)
        if rule.get("stress"):
            if not attested:
                return {}
        elif not others:
            others = [
                made
                for made in made_others
                if other in derive or any(each.startswith(made) for each in attested)
            ]
        own_classes = [name for name in rule["classes"] if name in classes]
        if not own:
            own, own_classes = made_own[:1], [name for name in own_classes if name in derive]
        if not (own and others and own_classes):
            return {}
        groups = [(own, own_classes), (others, [other])]
        groups.sort(key=lambda group: (group[0][0] not in variants, _first(group[1], classes)))
        readings = {sounds[0]: names for sounds, names in groups}
        return readings | {each: names for sounds, names in groups for each in sounds[1:]}

    def _classes(self, word: str, margin: float) -> list[str]:
        """Those in which the word is not inflected, the likeliest first."""
        analyses = self._morphology.analyse_batch([word], 0, False)[0]
        return [
            each.category
            for each in analyses
            if each.category and each.lemma == word and each.weight < analyses[0].weight + margin
        ]

    def _spellings(self, word: str) -> dict[str, str]:
        """The regular form for each inflection."""
        analyses = [f"{word}+{tags}" for tags in self._inflections]
        return {
            tags: forms[0].form
            for tags, forms in zip(
                self._inflections, self._morphology.generate_batch(analyses, 1, False), strict=True
            )
            if forms and len(forms[0].form) > len(word) and forms[0].form.startswith(word[:-1])
        }

    def _forms_only_of(self, category: str, word: str) -> list[bytes]:
        spellings = self._spellings(word)
        shared = {form for tags, form in spellings.items() if main_class(tags) != category}
        forms = [form for form in spellings.values() if form not in shared]
        return [sounds for form in forms for sounds in self._lexicon.lookup(form)]

    def _inflected(self, word: str, stems: Readings) -> dict[str, Readings]:
        forms: dict[str, Readings] = {}
        spellings = self._spellings(word)
        for stem, names in stems.items():
            for tags, form in spellings.items():
                if (name := main_class(tags)) in names:
                    listed = [each for each in self._lexicon.lookup(form) if each.startswith(stem)]
                    made = self._affixer.with_ending(stem, self._inflections[tags])
                    sounds = made if made in listed or not listed else listed[0]
                    classes = forms.setdefault(form, {}).setdefault(sounds, [])
                    classes += [] if name in classes else [name]
        for form, readings in forms.items():
            listed = self._lexicon.lookup(form)
            if len({tuple(names) for names in readings.values()}) == 1 and listed:
                # Only one class has this form, so the dictionary has it right.
                forms[form] = dict.fromkeys(listed, next(iter(readings.values())))
        return forms


def _first(names: list[str], classes: list[str]) -> int:
    return min(map(classes.index, names))


def _stress(sounds: bytes) -> int:
    """How many syllables come before the stressed one."""
    return _syllables(sounds.partition(PRIMARY)[0])


def _syllables(sounds: bytes) -> int:
    return sum(map(sounds.count, STRESS_LEVELS))
