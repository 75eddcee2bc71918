"""Weights for the written affixes, and entries for the rarer ones that the packages know."""

import re
from collections import Counter, defaultdict
from math import log

from scripts.lexc_entries import entry, rounded, spelled

from .packages import SPELLING, Derivation, Packages
from .stems import bound_shape

_LEAST_USES = 3
# The grammar has these as an inflection or as two suffixes, or they have no vowel.
_NOT_ONE_SUFFIX = re.compile(
    "[^aeiouy]+|i?es|ed|(?:at|i[sz])e[dr]|i[sz]ation|i?fication|[ai]bility|[ai]bly"
)
_LEXICON = re.compile(r"LEXICON (\S+)")
_WEIGHTED_ENTRY = re.compile(r'([a-z]+) +(?:Prefix|Makes\.(\w+)) "weight: ([\d.]+)" ;')
_CLASS_MADE = {"Participle": "Adj", "Gerund": "N"}


class AffixCounts:
    def __init__(self, packages: Packages) -> None:
        self.links: dict[tuple[str, str], list[Derivation]] = defaultdict(list)
        for links in packages.derivations.values():
            for link in links:
                if SPELLING.fullmatch(link.affix):
                    self.links[link.kind, link.affix].append(link)
        self._total = sum(map(len, self.links.values()))

    def weight(self, kind: str, affix: str, takes: str = "", makes: str = "") -> float:
        links = self.links.get((kind, affix), [])
        fitting = sum(not takes or (link.takes, link.makes) == (takes, makes) for link in links)
        # The classes in the data are noisy, so uses in other classes count a little too.
        return -log((0.9 * fitting + 0.1 * len(links) + 2) / self._total) - 1

    def usual_classes(self, affix: str) -> tuple[str, str]:
        uses = Counter((link.takes, link.makes) for link in self.links["suffix", affix])
        takes, makes = uses.most_common(1)[0][0]
        return "Adj" if takes == "Adv" else takes, makes


def reweighted(text: str, kind: str, counts: AffixCounts) -> str:
    """A written affix file with fresh weights."""
    takes = ""
    lines = []
    for line in text.split("\n"):
        if heading := _LEXICON.match(line):
            takes = heading[1].partition(".")[2]
        elif found := _WEIGHTED_ENTRY.match(line):
            weight = counts.weight(kind, found[1], takes, _CLASS_MADE.get(found[2], found[2]))
            line = line[: found.start(3)] + rounded(weight) + line[found.end(3) :]
        lines.append(line)
    return "\n".join(lines)


def written_affixes(text: str) -> dict[str, str]:
    """Each affix of a written file, with the lexicon that it first appears in."""
    lexicon = ""
    found: dict[str, str] = {}
    for line in text.split("\n"):
        if heading := _LEXICON.match(line):
            lexicon = heading[1]
        elif affix := _WEIGHTED_ENTRY.match(line):
            found.setdefault(affix[1], lexicon)
    return found


def affix_lexicons(
    prefixes: dict[str, str], suffixes: dict[str, str], counts: AffixCounts, packages: Packages
) -> dict[str, list[str]]:
    lexicons: dict[str, list[str]] = defaultdict(list)
    homes = dict(suffixes)
    for (kind, affix), links in sorted(counts.links.items()):
        # A long combining form is unlikely to be found inside a word by chance.
        if len(links) < (1 if len(affix) > 4 else _LEAST_USES):
            continue
        weight = counts.weight(kind, affix)
        if kind == "prefix" and affix not in prefixes and len(affix) > 1:
            lexicons["Prefixes.more"].append(entry([spelled(affix)], "Prefix", weight))
        elif kind == "suffix" and affix not in suffixes and not _NOT_ONE_SUFFIX.fullmatch(affix):
            takes, makes = counts.usual_classes(affix)
            homes[affix] = f"{'Learned' if affix[0] in 'aeiouy' else 'Wordlike'}.{takes}"
            lexicons[f"{homes[affix]}.more"].append(
                entry([spelled(affix)], f"Makes.{makes}", weight)
            )
    lexicons["Prefixes.more"] += _assimilated_prefixes(counts)
    for (suffix, shape, category), uses in _bound_suffixes(packages).items():
        if suffix in homes and category != "Adv" and uses > 1:
            weight = counts.weight("suffix", suffix) + 1
            home = homes[suffix].replace("Native", "Learned")
            lexicons[f"{home}.more"].append(
                entry([spelled(suffix, shape)], f"Bound.{category}", weight)
            )
    return dict(sorted(lexicons.items()))


def _assimilated_prefixes(counts: AffixCounts) -> list[str]:
    """Shapes such as il- for in-."""
    shapes = Counter(
        (affix, link.word.lower().removesuffix(link.base.lower().lstrip("-")).rstrip("-"))
        for (kind, affix), links in counts.links.items()
        for link in links
        if kind == "prefix"
    )
    return [
        entry([spelled(affix, shape)], "Prefix", counts.weight("prefix", affix) + 3)
        for (affix, shape), uses in shapes.items()
        if uses >= _LEAST_USES and shape != affix.lower() and SPELLING.fullmatch(shape)
    ]


def _bound_suffixes(packages: Packages) -> Counter[tuple[str, str, str]]:
    """Shapes such as -metr- for -meter, with the class of the suffix."""
    return Counter(
        (inner.affix, shape, inner.makes)
        for links in packages.derivations.values()
        for link in links
        for inner in packages.derivations.get(link.base, [])
        if inner.kind == "suffix" and (shape := bound_shape(link, inner.affix))
    )
