"""Lexc entries for roots: their classes, doubling, irregular forms and bound shapes."""

from collections.abc import Iterator
from math import log

from scripts.lexc_entries import entry, spelled

from .packages import SPELLING, Derivation, Packages, Paradigm
from .regular import ENDINGS, TAGS_OF_CLASS, attach, may_double, possible_stems
from .selection import stands_only_alone

_RAREST_ROOT = 13.0
_SECOND_CHOICE = 2.0
_IRREGULAR_CLASSES = {
    "Pl": "Plural.irregular",
    "3Sg": "3Sg.irregular",
    "Past": "Past.irregular",
    "PastPart": "PastPart.irregular",
    "PresPart": "PresPart.irregular",
    "Cmp": "Cmp.irregular",
    "Sup": "Sup.irregular",
}
# For forms in which no ending can be seen: took and feet, but not said and wolves.
_FUSED_CLASSES = {"Pl": "Plural.fused", "Past": "Past.fused", "PastPart": "PastPart.fused"}
_VISIBLE_ENDINGS = {"s": ("s",), "ed": ("ed", "aid")}
_DEFINING_TAG = {"N": "Pl", "V": "Past", "Adj": "Cmp"}


def root_weight(word: str, packages: Packages) -> float:
    """Cheaper for a frequent root, and for one that many words are built on."""
    weight = _RAREST_ROOT - 0.7 * packages.zipf(word) - 0.6 * log(1 + packages.family_sizes[word])
    # Counts of short strings are mostly of abbreviations and fragments.
    return weight + 2 * (len(word) <= 3 and word not in packages.edited_classes) + (len(word) == 2)


def stem_lexicons(roots: list[str], packages: Packages) -> dict[str, list[str]]:
    lexicons: dict[str, list[str]] = {"Stems": [], "Initialisms": []}
    for root in roots:
        if stands_only_alone(root):
            weight = root_weight(root, packages)
            lexicons["Initialisms"].append(entry([spelled(root)], "Initialism", weight))
        else:
            lexicons["Stems"] += _root_entries(root, packages)
    listed = {root for root in roots if not stands_only_alone(root)}
    for links in packages.derivations.values():
        for link in links:
            if link.base in listed and (shape := bound_shape(link, link.base)):
                lexicons["Stems"].append(_bound_entry(link, shape, packages))
    return lexicons


def bound_shape(link: Derivation, last_morpheme: str) -> str | None:
    """How the base's last morpheme is written before the suffix, if not in the usual way."""
    base, word, last = link.base.lower(), link.word.lower(), last_morpheme.lower()
    if link.kind != "suffix" or not SPELLING.fullmatch(word) or not base.endswith(last):
        return None
    # A link from -ize to -isation shows the other spelling, not a bound shape.
    usual = attach(base, link.affix), base + link.affix
    if word.replace("z", "s") in [spelling.replace("z", "s") for spelling in usual]:
        return None
    before = base.removesuffix(last)
    shape = word[len(before) : -len(link.affix)]
    return shape if word.startswith(before) and len(shape) >= min(3, len(last) - 1) > 0 else None


def _bound_entry(link: Derivation, shape: str, packages: Packages) -> str:
    stretches = [
        spelled(link.base, shape),
        ([f"@root.{link.takes}.bound@", "+"], ["%>", "#"]),
        spelled(link.affix),
    ]
    makes = "Participle" if link.affix == "ed" else link.makes
    return entry(stretches, f"Makes.{makes}", root_weight(link.base, packages) + 3)


def _root_entries(root: str, packages: Packages) -> Iterator[str]:
    classes = packages.classes[root]
    edited = packages.edited_classes.get(root, set())
    for category in sorted(classes):
        weight = root_weight(root, packages)
        if edited and category not in edited:
            weight += _SECOND_CHOICE
        if root[0].isupper():
            weight += 2 * _SECOND_CHOICE * _is_mostly_a_word(root.lower(), packages)
            yield entry([spelled(root)], "Name" if category == "N" else category, weight + 0.5)
            continue
        weight += _class_weight(root, category, classes, packages)
        paradigm = _paradigm(root, category, packages)
        continuation = _continuation(root, category, classes, paradigm)
        for stressed, extra in _doubling(root, category, paradigm).items():
            stretches = [spelled(root), ([], ["%^Stress"] * stressed)]
            yield entry(stretches, continuation, weight + extra)
        yield from _irregular_entries(root, paradigm, weight)


def _is_mostly_a_word(name: str, packages: Packages) -> bool:
    """Whether a name owes its frequency to its lower-case twin, as Baker does to baker."""
    bases = [link.base for link in packages.derivations.get(name, [])] + possible_stems(name, "er")
    outdoes_base = bases and packages.zipf(name) > max(map(packages.zipf, bases))
    return name in packages.edited_classes and not outdoes_base


def _class_weight(root: str, category: str, classes: set[str], packages: Packages) -> float:
    """How unusual this class is for the root, going by the frequency of its inflected forms."""
    if len(classes) == 1:
        return 0.0
    ending = {"N": "s", "V": "ing", "Adj": "ly", "Adv": ""}[category]
    evidence = packages.zipf(attach(root, ending, stressed=False)) + 0.5 if ending else 0.0
    if category == "Adj":
        evidence = max(evidence, packages.zipf(attach(root, "est")) + 1)
    return min(1.5, max(0.0, packages.zipf(root) - evidence) / 2)


def _paradigm(root: str, category: str, packages: Packages) -> Paradigm:
    edited = category in packages.edited_classes.get(root, ())
    forms = (packages.edited_forms if edited else packages.wiktionary_forms).get(root, {})
    paradigm = {
        tag: [form for form in forms.get(tag, []) if edited or _is_believable(root, form, packages)]
        for tag in TAGS_OF_CLASS[category]
    }
    if category == "V" and not paradigm["PastPart"]:
        paradigm["PastPart"] = paradigm["Past"]
    if category == "N" and len(paradigm["Pl"]) > 1 and paradigm["Pl"][0] != root:
        # This marks a mass noun, not a plural like "sheep".
        paradigm["Pl"] = [form for form in paradigm["Pl"] if form != root]
    return paradigm


def _is_believable(root: str, form: str, packages: Packages) -> bool:
    """Wiktionary has obsolete forms that would shadow everyday words, as "red" from rede."""
    return form[0] == root[0] and (form == root or form not in packages.edited_classes)


def _is_regular(root: str, tag: str, form: str) -> bool:
    return form in (attach(root, ENDINGS[tag]), attach(root, ENDINGS[tag], stressed=True))


def _continuation(root: str, category: str, classes: set[str], paradigm: Paradigm) -> str:
    tag = _DEFINING_TAG.get(category, "")
    forms = paradigm.get(tag, [])
    may_be_mass_noun = category == "N" and forms == [root]
    if forms and not may_be_mass_noun and not any(_is_regular(root, tag, form) for form in forms):
        return f"{category}.irregular"
    converts_to = {"N": "V", "V": "N", "Adj": "V"}.get(category)
    return f"{category}.only" if converts_to in classes else category


def _doubling(root: str, category: str, paradigm: Paradigm) -> dict[bool, float]:
    """Whether the last consonant doubles, with a weight for each answer that is in use."""
    if category not in ("V", "Adj") or not may_double(root):
        return {False: 0.0}
    answers = [
        form.startswith(root + root[-1])
        for tag in ("PresPart", "Past", "Cmp")
        for form in paradigm.get(tag, [])
        if _is_regular(root, tag, form)
    ] or [False]
    if category == "V" and root.endswith("l"):
        answers.append(True)  # British spelling
    return {answer: 0.5 * place for place, answer in enumerate(dict.fromkeys(answers))}


def _irregular_entries(root: str, paradigm: Paradigm, weight: float) -> Iterator[str]:
    for tag, forms in paradigm.items():
        for place, form in enumerate(forms):
            if _is_regular(root, tag, form):
                continue
            continuation = _IRREGULAR_CLASSES[tag]
            if tag == "PastPart" and form.endswith(("n", "ne")) and form not in paradigm["Past"]:
                continuation = "PastPart.en"
            elif tag == "Pl" and form == root:
                continuation = "Plural.same"
            elif tag in _FUSED_CLASSES and not form.endswith(_VISIBLE_ENDINGS[ENDINGS[tag]]):
                continuation = _FUSED_CLASSES[tag]
            yield entry([spelled(root, form)], continuation, weight + 3 * (place > 0))
