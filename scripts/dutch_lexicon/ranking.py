"""The data that the Dutch ranker is trained on."""

from collections.abc import Container, Iterator
from pathlib import Path

from scripts.seams import SeamWord, completed, gold_rows
from twolevel.analysis.morphology import Morphology
from twolevel.buckets import bucket
from twolevel.training.ranker import TrainingData
from twolevel.training.word_table import Dictionary

from .packages import SPELLING, Packages
from .stems import Stems

_UNLABELLED_WORDS = 30_000
_LEAST_ZIPF = 1.8
_NOUN = frozenset({"N"})
_CLOSED = frozenset({"Det", "Pron", "Prep", "Conj", "Adv", "Num"})
_CLASSES = {
    **dict.fromkeys(["NOUN", "PROPN", "n"], _NOUN),
    **dict.fromkeys(["VERB", "AUX", "ww"], frozenset({"V"})),
    **dict.fromkeys(["ADJ", "adj"], frozenset({"Adj"})),
    **dict.fromkeys(["DET", "PRON", "ADP", "CCONJ", "SCONJ", "ADV"], _CLOSED),
}


def training_data(
    packages: Packages, stems: Stems, gold: Path, untrained: Morphology, reserved: Container[int]
) -> TrainingData:
    rows = [*compounds(gold), *running_words(gold), *_simple_words(packages, stems)]
    rows += _long_compounds(packages, stems)
    rows += _new_compounds(packages, stems)
    rows += _derived_words(packages, stems)
    labelled = completed((row for row in rows if bucket(row.word) not in reserved), untrained)
    counts = {
        word: count
        for word, count in packages.frequencies.items()
        if SPELLING.fullmatch(word) and packages.zipf(word) >= _LEAST_ZIPF
    }
    frequent = sorted(counts, key=counts.__getitem__, reverse=True)[:_UNLABELLED_WORDS]
    # A verb's stem is as frequent as the verb.
    for infinitive, (stem, _) in packages.verbs.items():
        if infinitive in counts:
            counts[stem] = max(counts.get(stem, 0), counts[infinitive])
    verbs = [stem for stem, _ in packages.verbs.values()]
    headwords = [*packages.nouns, *packages.adjectives, *verbs, *packages.others]
    headwords = [word for word in headwords if word in counts]
    roots = [*stems.nouns, *stems.adjectives, *stems.verbs]
    dictionary = Dictionary(counts, headwords, headwords, dict.fromkeys(roots, ()))
    # The lexicon is small and compounds are many, so unknown members are common.
    return TrainingData(labelled, frequent, dictionary, forgetting=1.0)


def compounds(gold: Path) -> Iterator[SeamWord]:
    """The compound nouns of Alpino's lexicon."""
    for word, _, surfaces, _ in gold_rows(gold / "alpino-compounds" / "compounds.tsv"):
        head = surfaces.split("+")[-1]
        if word.endswith(head) and len(word) > len(head):
            yield SeamWord(word, head=len(word) - len(head), classes=_NOUN)


def ud_words(gold: Path) -> Iterator[list[str]]:
    """The word, lemma and part of speech of each row that is spelt with letters alone."""
    for name in "alpino.tsv", "lassysmall.tsv":
        yield from (row[:3] for row in gold_rows(gold / "ud" / name) if SPELLING.fullmatch(row[0]))


def unmarked_compounds(gold: Path) -> set[str]:
    """UD leaves settled compounds such as leeftijd whole. These are its nouns that are spelt as
    a modifier and a noun from Alpino's lexicon, each of four letters or more."""
    nouns = {row[0] for row in gold_rows(gold / "alpino-compounds" / "nouns.tsv")}
    modifiers = {row.word[: row.head] for row in compounds(gold)}
    modifiers |= {noun + linker for noun in nouns for linker in ("", "s", "en", "n")}
    return {
        word
        for word, lemma, part_of_speech in ud_words(gold)
        if part_of_speech == "NOUN" and "_" not in lemma
        for cut in range(4, len(lemma) - 3)
        if lemma[:cut] in modifiers and lemma[cut:] in nouns and lemma[cut:] not in ("ster", "ling")
    }


def running_words(gold: Path) -> Iterator[SeamWord]:
    """Words of real text, which teach the word classes. Their lemmas have _ in a compound."""
    treebank = gold_rows(gold / "alpino-treebank" / "compounds.tsv")
    rows = [
        *ud_words(gold),
        *([word, parts.replace("+", "_"), c] for word, parts, c, _ in treebank),
    ]
    doubtful = unmarked_compounds(gold)
    for word, lemma, part_of_speech in sorted(set(map(tuple, rows))):
        classes = _CLASSES.get(part_of_speech)
        if classes is None or word in doubtful or not SPELLING.fullmatch(word):
            continue
        *modifiers, last = lemma.split("_")
        if not modifiers or part_of_speech == "VERB":
            is_whole = part_of_speech != "ADJ" and (len(lemma) < 12 or part_of_speech == "PROPN")
            yield SeamWord(word, head=0 if is_whole else None, classes=classes)
        elif (head := word.rfind(last[:-1] if len(last) > 3 else last)) > 1:
            yield SeamWord(word, head=None if part_of_speech == "ww" else head, classes=classes)


def _simple_words(packages: Packages, stems: Stems) -> Iterator[SeamWord]:
    """Roots, model-labelled by their spelling: infinitives, and nouns with their plurals."""
    roots = set(stems.verbs[::2])
    for infinitive, (stem, _) in packages.verbs.items():
        if stem in roots and packages.zipf(infinitive) > 1.5:
            yield SeamWord(infinitive, head=0, classes=_CLASSES["VERB"])
    for word in stems.nouns:
        if packages.zipf(word) > 1.6 and len(word) < 12:
            for form in word, *sorted(packages.nouns.get(word, ()))[: len(word) % 2]:
                yield SeamWord(form, head=0, classes=_NOUN)


def _long_compounds(packages: Packages, stems: Stems) -> Iterator[SeamWord]:
    """Rare compounds with one possible head, model-labelled by their spelling, and in the plural
    where they have one: the gold's compounds are mostly singular and have common members."""
    long = [word for word in packages.nouns if len(word) > 13]
    for word in long[::9] + [word for word in long[1::2] if "en" in word[4:-5]][::2]:
        heads = list(stems.selection.heads(word, "N"))
        if len(heads) == 1:
            yield SeamWord(min(packages.nouns[word], default=word), head=heads[0], classes=_NOUN)


def _new_compounds(packages: Packages, stems: Stems) -> Iterator[SeamWord]:
    """Coined plurals in -en- whose members are not listed: an adjective as a noun, and a head
    whose first letter is changed. Real words seldom show that such a word still has its seam."""
    people = [word for word in stems.adjectives if len(word) > 5 and packages.zipf(word) > 2.3]
    people = [word + "en" for word in people if word + "e" in packages.forms_of[word]]
    plurals = [
        plural
        for word in stems.nouns
        for plural in sorted(packages.nouns.get(word, ()))
        if plural.endswith("en") and 6 < len(plural) < 10 and plural[1] in "aeiou"
    ]
    for number, (modifier, plural) in enumerate(zip(people * 2, plurals, strict=False)):
        word = modifier + "bdklmptvwz"[number % 10] + plural[1:]
        seams = frozenset({len(modifier) - 2, len(modifier) - 1, len(word) - 2})
        yield SeamWord(word, seams, len(modifier), _NOUN)


def _derived_words(packages: Packages, stems: Stems) -> Iterator[SeamWord]:
    """Adjectives in on- and diminutives, model-labelled by their spelling."""
    for word in stems.adjectives:
        if "on" + word in packages.adjectives:
            yield SeamWord("on" + word, frozenset({2}), classes=_CLASSES["ADJ"])
    for word in stems.nouns[::4]:
        for ending in "je", "tje", "pje":
            if packages.zipf(word + ending) > 1.5:
                yield SeamWord(word + ending, frozenset({len(word)}), 0, _NOUN)
