"""Which words are roots, and which are left to be analysed into their parts."""

import re
from collections.abc import Iterator

from .packages import SPELLING, Derivation, Packages
from .regular import ENDINGS, attach, possible_stems

_COMMON = 3.0  # Zipf frequency: once in a million words.
_SHORT = 4
_UNMISTAKABLE_AFFIXES = "un- non- -ness -less -like -ise -ize "
_PRODUCTIVE_AFFIXES = (
    "re- anti- pre- over- under- mis- super- sub- -ly -er -able -ish -ful -ism -ist"
)


def drop_opaque_derivations(packages: Packages) -> None:
    """Forget links that are history only, such as king from kin."""
    for word in list(packages.derivations):
        kept = [link for link in packages.derivations[word] if not _is_opaque(link, packages)]
        if kept:
            packages.derivations[word] = kept
        else:
            packages.opaque_words[word] = packages.derivations.pop(word)[0]


def _is_opaque(link: Derivation, packages: Packages) -> bool:
    if packages.zipf(link.word) < _COMMON:
        return False
    rest = len(link.word) - len(link.affix)
    if link.kind == "suffix" and rest < _SHORT and attach(link.base, link.affix) != link.word:
        return True
    return packages.zipf(link.base) < min(_COMMON + 0.5, packages.zipf(link.word) - 1.7)


def select_roots(packages: Packages, function_words: set[str]) -> list[str]:
    # Wiktionary's lemmas have lost their capitals, and include obsolete namesakes of other words.
    twins = {
        word.lower() for word in [*packages.derivations, *packages.classes] if not word.islower()
    }
    namesakes = function_words.union(
        *(forms for paradigm in packages.edited_forms.values() for forms in paradigm.values())
    )

    def stands_alone(word: str) -> bool:
        if word in packages.edited_classes:
            return len(word) > 2 or word not in function_words
        return word not in namesakes and (word not in twins or packages.family_sizes[word] > 0)

    return sorted(
        word
        for word, classes in packages.classes.items()
        if classes
        and SPELLING.fullmatch(word)
        and word not in packages.derivations
        and stands_alone(word)
        and _is_attested_enough(word, packages)
        and not _is_transparent(word, packages)
    )


def _is_attested_enough(word: str, packages: Packages) -> bool:
    """A rare short root would be found inside too many other words."""
    if len(word) > _SHORT or word in packages.edited_classes:
        return len(word) > 1
    return len(word) > 1 and (packages.zipf(word) >= _COMMON or packages.family_sizes[word] > 3)


def stands_only_alone(word: str) -> bool:
    """Initialisms, and words that look like an inflection, are no part of closed compounds."""
    return (
        word.isupper()
        or word.lower() in ENDINGS.values()
        or not re.search("[aeiouyáéíóúäöü]", word.lower())
    )


def _is_transparent(word: str, packages: Packages) -> bool:
    """Whether the spelling alone shows the word to be made of other words."""
    if word[0].isupper():
        return False
    frequency = 0.0 if word.title() in packages.edited_classes else packages.zipf(word)
    least = packages.zipf(word) - 0.7
    if any(packages.zipf(stem) >= least for stem in _inflected_stems(word, packages)):
        return True
    # The packages' silence is some evidence that a word is not derived, unless it is reserved.
    affixes, least = _UNMISTAKABLE_AFFIXES, max(frequency, _COMMON)
    if packages.is_reserved(word):
        affixes, least = affixes + _PRODUCTIVE_AFFIXES, frequency
    if any(packages.zipf(base) >= least for base in _bases(word, affixes, packages)):
        return True
    return frequency < _COMMON and _is_plain_compound(word, packages)


def _inflected_stems(word: str, packages: Packages) -> Iterator[str]:
    for tag, category in ("Pl", "N"), ("Past", "V"), ("PresPart", "V"):
        for stem in possible_stems(word, ENDINGS[tag]):
            if category in packages.classes.get(stem, ()):
                yield stem


def _bases(word: str, affixes: str, packages: Packages) -> Iterator[str]:
    for affix in affixes.split():
        if affix.endswith("-"):
            bases = [word.removeprefix(affix[:-1])]
        else:
            bases = possible_stems(word, affix[1:])
        yield from (b for b in bases if b != word and len(b) > 3 and packages.classes.get(b))


def _is_plain_compound(word: str, packages: Packages) -> bool:
    def is_everyday(part: str) -> bool:
        needed = _COMMON if len(part) > 3 else _COMMON + 1.3
        return part in packages.edited_classes and packages.zipf(part) >= needed

    def is_head(part: str) -> bool:
        return any(map(is_everyday, [part, *_inflected_stems(part, packages)]))

    return any(is_everyday(word[:cut]) and is_head(word[cut:]) for cut in range(3, len(word) - 2))
