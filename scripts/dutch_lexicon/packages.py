"""What the lexical packages say about Dutch words."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import wordfreq

from scripts.package_data import spacy_table, zipf_of

from .spelling import stems_of

SPELLING = re.compile("[A-Z]?[a-zäëïöüéèêáàâóôûîçñ]+")
HUNSPELL = Path("/usr/share/hunspell/nl.dic")
_FORBIDDEN = "Fw"
_SHORT = re.compile("[^aeiouy]*[aeou][bdfgklmnprst]")
_PARTICIPLE = re.compile(".*ge.{3,}en|.+ge.{3,}[dt]")
_PRONOMINAL = re.compile(
    "(er|daar|hier|waar)(aan|achter|af|bij|door|heen|in|mee|na|naar|om|onder|op|over|tegen|toe|uit|van|voor)"
)


@dataclass(frozen=True)
class Packages:
    nouns: dict[str, set[str]]  # Each with its plurals.
    adjectives: set[str]
    verbs: dict[str, tuple[str, str]]  # The stem and the mark of each infinitive.
    others: set[str]
    names: set[str]
    forms_of: dict[str, set[str]]
    forms: set[str]
    frequencies: dict[str, float]

    def zipf(self, word: str) -> float:
        return zipf_of(self.frequencies.get(word.lower()))


def read_packages(hunspell: Path = HUNSPELL) -> Packages:
    index = {
        kind: {word for word in words if word.islower() and SPELLING.fullmatch(word)}
        for kind, words in spacy_table("nl_lemma_index").items()
    }
    lemma_of = spacy_table("nl_lemma_lookup")
    forms_of: dict[str, set[str]] = defaultdict(set)
    for form, lemma in lemma_of.items():
        forms_of[lemma].add(form)
    flags: dict[str, set[str]] = defaultdict(set)
    plurals: dict[str, set[str]] = defaultdict(set)
    for word, flag, form in _hunspell_forms(hunspell):
        flags[word].add(flag)
        forms_of[word].add(form)
        if flag[:1] == "Z" and flag not in ("Zk", "Zm"):
            plurals[word].add(form)
    forms = {form for group in forms_of.values() for form in group}
    frequencies = wordfreq.get_frequency_dict("nl", "large")
    small = {word for word in flags if word.islower()}

    verbs = {}
    for word in sorted(index["verb"] | {word for word in small if "Vi" in flags[word]}):
        if word.endswith(("en", "ën")) and (stem := _verb_stem(word, forms_of[word], flags)):
            verbs[word] = stem
    verb_forms = {form for word in verbs for form in forms_of[word]} | set(verbs)
    declined = {word for word in small if any(flag[:1] == "A" for flag in flags[word])}
    adjectives = declined | {
        word
        for word in index["adj"] & small - verb_forms
        if word not in plurals and lemma_of.get(word, word) == word
    }
    compounding = {word for word in small if any(flag[:1] == "C" for flag in flags[word])}
    inflected = {form for word in [*plurals, *adjectives] for form in forms_of[word] - {word}}
    uncounted = {
        word
        for word in index["noun"] - inflected - set(verbs)
        if (word in small or (word in frequencies and forms_of[word]))
        and (word in compounding or not (word in adjectives or _PARTICIPLE.fullmatch(word)))
        and (word not in verb_forms or not word.endswith(("de", "te", "en", "end")))
        and not word.endswith(("tje", "tjes"))
        and not _PRONOMINAL.fullmatch(word)
    }
    nouns = {
        word: plurals.get(word) or _listed_plurals(word, forms_of[word], verbs)
        for word in sorted(uncounted | small & set(plurals))
    }
    others = small - set(nouns) - adjectives - verb_forms - inflected - set(lemma_of)
    english = wordfreq.get_frequency_dict("en", "small")
    others = {word for word in others if english.get(word, 0) < frequencies.get(word, 0) / 3}
    others = {word for word in others if word.title() not in flags}
    others |= set(filter(_PRONOMINAL.fullmatch, small))
    names = {word for word in flags if not word.islower()}
    return Packages(nouns, adjectives, verbs, others, names, forms_of, forms, frequencies)


def _listed_plurals(word: str, forms: set[str], verbs: dict[str, tuple[str, str]]) -> set[str]:
    return {
        form
        for form in forms
        if form in (word + "s", word + "'s")
        or (form not in verbs and any(stem == word for stem, _ in stems_of(form, "en")))
    }


def _verb_stem(word: str, forms: set[str], flags: dict[str, set[str]]) -> tuple[str, str] | None:
    """Of the stems that the spelling allows (wandel, wandeel), the one whose forms are attested."""

    def evidence(stem: str) -> int:
        is_stem = bool({"V3", "Vp", "Vq"} & flags.get(stem, set()))
        endings = ("t", "de", "te") if stem.endswith("e") else ("", "t", "de", "te")
        return 2 * len(forms & {stem + end for end in endings}) + is_stem

    # Unlike a noun's (dag, dagen), a verb's stem of one syllable keeps its vowel's length.
    stems = [each for each in stems_of(word, "en") if each[1] or not _SHORT.fullmatch(each[0])]
    best = max(stems, key=lambda found: evidence(found[0]), default=None)
    return best if best and (evidence(best[0]) or "Vi" in flags.get(word, ())) else None


def _hunspell_forms(dictionary: Path) -> Iterator[tuple[str, str, str]]:
    """Each word with each of its flags and the form that it makes, first with none."""
    rules = defaultdict(list)
    for row in map(str.split, _text(dictionary.with_suffix(".aff")).splitlines()):
        if len(row) > 4 and row[0] == "SFX" and row[1][0] in "ZAV" and row[2] not in "YN":
            cut, added = (part.partition("/")[0].removeprefix("0") for part in row[2:4])
            rules[row[1]].append((cut, added, re.compile(row[4] + "$")))
    for line in _text(dictionary).splitlines():
        word, _, letters = line.strip().partition("/")
        flags = re.findall("..", letters)
        plain = word.replace("ĳ", "ij").replace("Ĳ", "Ij")
        if _FORBIDDEN in flags or not SPELLING.fullmatch(plain):
            continue
        yield plain, "", plain
        for flag in flags:
            if flag[0] == "C":
                yield plain, flag, plain
            for cut, added, condition in rules[flag]:
                if word.endswith(cut) and condition.search(word) and "-" not in added:
                    yield plain, flag, (word.removesuffix(cut) + added).replace("ĳ", "ij")


def _text(path: Path) -> str:
    return path.read_text("utf-8")
