"""Lexc entries for verbs."""

import re
from collections.abc import Iterator
from pathlib import Path

from scripts.lexc_entries import Stretch, entry

from .packages import Packages
from .selection import Selection
from .spelling import VOICE, marked, weight_of

_UNSTRESSED = ("be", "ver", "ont", "her", "ge", "er")
_NO_GE: Stretch = (["@P.Weak.on@"], ["@P.Weak.on@"])


class Verbs:
    def __init__(self, packages: Packages, selection: Selection, folder: Path) -> None:
        self._packages = packages
        self._selection = selection
        lines = (folder / "strong-verbs.txt").read_text("utf-8").splitlines()
        self._strong = {row[0]: row[1:] for row in map(str.split, lines) if row[0] != "#"}
        self._stems = packages.verbs | {
            word: (row[3], "") for word, row in self._strong.items() if len(row) > 3
        }
        self._stems |= {"komen": ("kom", ""), "zijn": ("zijn", ""), "kunnen": ("kun", "")}
        self._stems |= {"mogen": ("moog", ""), "zullen": ("zul", "")}
        self.roots: list[str] = []
        self.strong_forms = {form for word, row in self._strong.items() for form in [word, *row]}

    def entries(self) -> Iterator[str]:
        either_way = self._selection.verb_prefixes - set(_UNSTRESSED)
        for word, (stem, mark) in sorted(self._stems.items()):
            weight = weight_of(self._packages.zipf(word)) - 0.5
            prefix, rest = self._split(word)
            if not prefix:
                yield from self._whole(word, stem, mark, weight)
            elif prefix in either_way and self._takes_no_ge(word, prefix):
                base_weight = weight_of(self._packages.zipf(rest))
                yield from self._root(rest, [_NO_GE, _prefix(prefix)], base_weight + 2)

    def _split(self, word: str) -> tuple[str, str]:
        """The verb's prefix or particle and its base, if it has them."""
        if word in self._strong:
            return "", word
        prefixes = self._selection.particles | self._selection.verb_prefixes
        stem = self._stems[word][0]
        zipf = self._packages.zipf
        for cut in range(2, len(word) - 3):
            first, rest = word[:cut], _without_diaeresis(word[cut:])
            if rest not in self._stems:
                continue
            base = self._stems[rest][0]
            is_same = rest in self._strong or _without_diaeresis(stem[cut:]) == base
            is_parted = any(f.startswith(first + "ge") for f in self._packages.forms_of[word])
            is_rare = len(rest) < 5 and rest not in self._strong and not is_parted
            # Beslissen owes nothing to slissen, and openbaren has its ge- in front.
            is_opaque = rest not in self._strong and zipf(word) > max(3.7, zipf(rest) + 1.5)
            is_root = not is_parted and (self._has_ge(word) or (is_opaque and first in _UNSTRESSED))
            fits = first in prefixes or (cut > 2 and is_parted)
            if is_same and fits and not is_rare and not is_root:
                return first, rest
        return "", word

    def _has_ge(self, word: str) -> bool:
        stem, mark = self._stems[word]
        participle = re.sub("^e|^i(?!j)", lambda v: "ëï"[v[0] == "i"], stem) + _ending(stem, mark)
        packages = self._packages
        return "ge" + participle in packages.forms or packages.zipf("ge" + participle) > 1.5

    def _takes_no_ge(self, word: str, prefix: str) -> bool:
        forms = self._packages.forms_of[word]
        stem = self._stems[word][0]
        rest = word.removeprefix(prefix)
        base = self._stems[rest][0] if rest in self._stems else stem.removeprefix(prefix)
        participles = {base + "d", base + "t", base, *self._strong.get(rest, ())[2:3]}
        parted = {prefix + "ge" + each.removeprefix("ge") for each in participles}
        solid = {prefix + each.removeprefix("ge") for each in participles} - {stem, stem + "t"}
        if not parted & self._packages.forms and not parted & forms:
            return True
        zipf = self._packages.zipf
        return max(map(zipf, solid - {word}), default=0) > max(map(zipf, parted))

    def _whole(self, word: str, stem: str, mark: str, weight: float) -> Iterator[str]:
        packages = self._packages
        prefix = next((p for p in _UNSTRESSED if re.match(p + ".*[aeiouy].*.en$", word)), "")
        if word in self._strong:
            participle = self._strong[word][2]
            has_no_ge = bool(prefix) and participle[:3] == word[:3]
        else:
            prefix = prefix or next(
                filter(word.startswith, sorted(self._selection.verb_prefixes)), ""
            )
            is_long = len(re.findall("[aeiouyëï]+", stem)) > 1
            is_parted = any(form.startswith(prefix + "ge") for form in packages.forms_of[word])
            has_no_ge = bool(prefix) and is_long and not self._has_ge(word)
            has_no_ge &= prefix in _UNSTRESSED or not is_parted
            base = stem[len(prefix) :]
            if has_no_ge and prefix in ("be", "ver", "ont") and packages.zipf(base) > 3:
                kinds = {"V.adjective": packages.adjectives, "V.noun": packages.nouns}
                if len(base) > 2 and (kind := next((k for k in kinds if base in kinds[k]), "")):
                    yield entry([_NO_GE, _prefix(prefix), marked(base, mark)], kind, weight + 1)
                    return
            for particle in sorted(self._selection.particles, key=len, reverse=True):
                parted = particle + "ge" + stem[len(particle) :] + _ending(stem, mark)
                if word.startswith(particle) and parted in packages.forms:
                    # Only the base is listed, though it is no verb without its particle.
                    self.roots.append(base := stem[len(particle) :])
                    yield entry([marked(base, mark)], "V", weight + 2)
                    return
        is_stump = any(each + word in self._strong for each in _UNSTRESSED)
        if is_stump and word not in self._strong and packages.zipf(word) < 2.5:
            return
        if len(stem) > 2 or packages.zipf(word) > 3.5:
            self.roots.append(stem)
            yield from self._root(word, [_NO_GE] * has_no_ge, weight, has_no_ge)

    def _root(
        self, word: str, before: list[Stretch], weight: float, is_prefixed: bool = False
    ) -> Iterator[str]:
        stem, mark = self._stems[word]
        if word not in self._strong:
            yield entry([*before, marked(stem, mark)], "V", weight)
            return
        past, plural, participle, *present = self._strong[word]
        shapes = [("present", stem, mark)]
        if present:
            kinds = ("infinitive", "first", "second", "third")
            shapes = [(kind, form, "") for kind, form in zip(kinds, [word, *present], strict=True)]
            shapes += [("joint", stem, mark), ("subjunctive", re.sub("(?<=a)an$|n$", "", word), "")]
        if past == "-":
            shapes += [("weak-past", stem, mark)]
        else:
            shapes += [("past", past, ""), ("past-plural", plural[:-2], "")]
        participle = participle if is_prefixed else participle.removeprefix("ge")
        if participle.endswith("en") and word != "zien":
            shapes += [("participle", participle[:-2], "")]
        elif participle != "-":
            shapes += [("whole-participle", participle, "")]
        for kind, shape, shape_mark in shapes:
            if is_prefixed:
                # Else ver+lies would be a guess, and so a weak verb.
                prefix = next(filter(word.startswith, _UNSTRESSED))
                base = marked(stem[len(prefix) :], shape_mark, shape[len(prefix) :])
                if prefix in self._selection.verb_prefixes:
                    yield entry([*before, _prefix(prefix), base], f"V.{kind}", weight + 6)
            yield entry([*before, marked(stem, shape_mark, shape)], f"V.{kind}", weight)
        if past != "-" and {stem + "de", stem + "te"} & self._packages.forms_of[word]:
            yield entry([*before, marked(stem, mark)], "V", weight + 3)


def _prefix(form: str) -> Stretch:
    return [*form, "@prefix@", "+"], [*form, "%>", "%="]


def _without_diaeresis(text: str) -> str:
    return text[:1].translate(str.maketrans("ëïü", "eiu")) + text[1:]


def _ending(stem: str, mark: str) -> str:
    """That of the weak participle."""
    if stem[-1] in "td":
        return ""
    return "t" if mark != VOICE and stem.endswith((*"pkfscx", "ch", "sh", "sj")) else "d"
