"""The data that the English ranker is trained on."""

from collections.abc import Iterable
from pathlib import Path

from twolevel.training.gold import GoldWord, read_gold
from twolevel.training.ranker import TrainingData
from twolevel.training.word_table import Dictionary

from .packages import SPELLING, Packages
from .regular import TAGS_OF_CLASS

_LEAST_ZIPF = 1.5
_EVERYDAY_ZIPF = 4.5


def training_data(packages: Packages, gold_files: Iterable[Path]) -> TrainingData:
    classes = word_classes(packages)
    opaque = {
        link.parts: word
        for word, link in packages.opaque_words.items()
        if packages.zipf(word) >= _EVERYDAY_ZIPF
    }
    gold = [
        GoldWord(row.word, _rejoined(row, opaque), frozenset(classes.get(row.word, ())))
        for path in gold_files
        for row in read_gold(path)
        if not packages.is_reserved(row.word)
    ]
    return TrainingData(gold, (), _dictionary(packages))


def _rejoined(row: GoldWord, opaque: dict[tuple[str, str], str]) -> tuple[str, ...]:
    """The gold splits some words by their history, as hap + y. The lexicon has them as roots."""
    morphemes: list[str] = []
    for morpheme in row.morphemes:
        word = morphemes and opaque.get((morphemes[-1].lower(), morpheme))
        if word and word[:-1] in row.word.lower():
            morphemes[-1] = word
        else:
            morphemes.append(morpheme)
    return tuple(morphemes)


def word_classes(packages: Packages) -> dict[str, set[str]]:
    """The classes that a word can have, as a lemma or as an inflected form."""
    classes = {word: set(found) for word, found in packages.classes.items()}
    for lemma, paradigm in [*packages.wiktionary_forms.items(), *packages.edited_forms.items()]:
        for category, tags in TAGS_OF_CLASS.items():
            for form in (form for tag in tags for form in paradigm.get(tag, ()) if form != lemma):
                classes.setdefault(form, set()).add(category)
    return classes


def _dictionary(packages: Packages) -> Dictionary:
    headwords = sorted(packages.lemmas | set(packages.family_sizes))
    structures: dict[str, tuple[str, ...]] = {
        word.lower(): () for word in headwords if not packages.is_reserved(word)
    }
    structures |= {word: (word,) for word in packages.opaque_words if word.islower()}
    # A name gives way to the word that is spelt like it.
    for word in sorted(packages.derivations, key=str.islower):
        if word.islower() or word.lower() not in packages.edited_classes:
            structures[word.lower()] = packages.derivations[word][0].parts
    counts = {
        word: frequency
        for word, frequency in packages.frequencies.items()
        if SPELLING.fullmatch(word)
        and (word in packages.lemmas or packages.zipf(word) >= _LEAST_ZIPF)
    }
    common_words = [word for word in packages.edited_classes if word.islower()]
    known_only_from = {
        word: link.base
        for word, links in packages.derivations.items()
        for link in links
        if packages.family_sizes[link.base] == 1
        and link.base not in packages.derivations
        and packages.lemmas.isdisjoint((link.base, link.base.lower()))
    }
    return Dictionary(counts, headwords, common_words, structures, known_only_from)
