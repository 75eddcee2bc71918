"""Writes the alternations as two-level rules."""

from collections import defaultdict
from collections.abc import Iterator, Set

from twolevel.learning.fst.alternations import Alternation, Spelling
from twolevel.learning.fst.changes import CONSONANTS, VOWELS, Change, Seam
from twolevel.learning.fst.notation import PLAIN_SEAM, escaped, wrapped

_HEADING = """\
! Spelling rules induced from a word list.
!
! The lexicon puts a seam between every two morphemes: %+ where nothing changes, or a trigger such
! as %^DropE, with a weight. The first rules say what each trigger does and between which letters
! it may stand. Some also forbid the plain seam there, which makes the change obligatory. The last
! rules keep each changed letter beside its triggers. Counts are uses in the list.
"""
_RUNS = {VOWELS: "Vowel+", CONSONANTS: "Consonant+"}
_PLAIN = escaped(PLAIN_SEAM)
_LONGEST_UNNAMED_SET = 3


def trigger(alternation: Alternation) -> str:
    return f"%^{alternation.name}"


def write_rules(spelling: Spelling) -> str:
    return _Rules(spelling).text()


class _Rules:
    def __init__(self, spelling: Spelling) -> None:
        self._spelling = spelling
        self._sets = {
            frozenset(letters): name
            for name, letters in (
                ("Vowel", spelling.vowels),
                ("Consonant", spelling.letters - spelling.vowels),
            )
            if letters
        }
        self._places: defaultdict[str, list[str]] = defaultdict(list)

    def text(self) -> str:
        alternations = self._spelling.alternations
        rules = [rule for seam, each in alternations.items() for rule in self._rules(seam, each)]
        for pair, places in sorted(self._places.items()):
            rules.append(f'"Where {_title(pair)} stands"\n{pair} =>\n' + "\n".join(places))
        # A rule file needs a rule.
        rules = rules or [f'"A seam is not written"\n{_PLAIN}:0 <=> _ ;']
        seams = [_PLAIN, *map(trigger, alternations.values())]
        alphabet = [
            map(escaped, sorted(self._spelling.letters)),
            sorted(self._places),
            [f"{seam}:0" for seam in seams],
        ]
        sets = [
            f"{name} =\n{wrapped([*map(escaped, sorted(letters)), ';'])}"
            for letters, name in self._sets.items()
        ]
        sets.append(f"Seam =\n{wrapped([*seams, ';'])}")
        parts = [
            _HEADING,
            "Alphabet\n" + "\n".join(filter(None, map(wrapped, alphabet))) + " ;\n",
            "Sets\n" + "\n".join(sets) + "\n",
            "Rules\n",
            *(f"{rule}\n" for rule in rules),
        ]
        return "\n".join(parts)

    def _rules(self, seam: Seam, alternation: Alternation) -> Iterator[str]:
        name, context, uses, example = alternation
        symbol = f"{trigger(alternation)}:0"
        end = [*_pairs(seam.end), *_kept(seam.end)]
        start = [*_kept(seam.start), *_pairs(seam.start)]
        before = self._before(context.before, context.harmony, f"Before{name}")
        after = self._any_of(context.after, f"After{name}")
        self._note_places(end, [symbol], f"  ! {example}")
        self._note_places(start, [symbol], f"  ! {example}", follows=True)
        lefts = [[before, *end]]
        if seam.end.doubles:
            letters = [escaped(letter) for letter in sorted(context.before or ())]
            lefts = [[f"{letter}:", f"0:{letter}", *end] for letter in letters]
            for letter in letters:
                place = _context([f"{letter}:"], [*end, symbol])
                self._places[f"0:{letter}"].append(f"{place}  ! doubling")
        contexts = "\n".join(_context(left, [*start, after]) for left in lefts)
        yield f'! {example} ({uses:,})\n"{name}"\n{symbol} =>\n{contexts}'
        if context.obligatory:
            lines = "\n".join(self._obligatory(seam, alternation))
            yield f'"{name} is obligatory"\n{_PLAIN}:0 /<=\n{lines}'

    def _obligatory(self, seam: Seam, alternation: Alternation) -> Iterator[str]:
        end = [*map(escaped, seam.end.lost)]
        start = [*_kept(seam.start), *map(escaped, seam.start.lost)]
        for before, after in alternation.context.obligatory:
            following = [f"{escaped(each)}:" if each else "Seam: | .#." for each in sorted(after)]
            left = self._before(before, alternation.context.harmony)
            yield _context([left, *end], [*start, f"[ {' | '.join(following)} ]"])

    def _note_places(
        self, pairs: list[str], seam: list[str], comment: str, follows: bool = False
    ) -> None:
        """Record that each changed pair may stand among the others, beside the seam."""
        for index, pair in enumerate(pairs):
            if ":" in pair.replace("%%", "").replace("%:", ""):
                left, right = pairs[:index], pairs[index + 1 :]
                place = _context(seam + left, right) if follows else _context(left, right + seam)
                self._places[pair].append(place + comment)

    def _before(self, letters: frozenset[str] | None, harmony: bool, name: str = "") -> str:
        if harmony and letters:
            return self._any_of(letters, name, ":{}") + " [ \\:Vowel ]*"
        return self._any_of(letters, name)

    def _any_of(self, letters: Set[str] | None, name: str, side: str = "{}:") -> str:
        if not letters:
            return ""
        key = frozenset(letters)
        if name and len(key) > _LONGEST_UNNAMED_SET:
            self._sets.setdefault(key, name)
        if key in self._sets:
            return side.format(self._sets[key])
        choices = [side.format(escaped(letter)) for letter in sorted(key)]
        return f"[ {' | '.join(choices)} ]" if len(choices) > 1 else choices[0]


def _pairs(change: Change) -> list[str]:
    return [
        escaped(old) if old == new else f"{escaped(old) or 0}:{escaped(new) or 0}"
        for old, new in change.pairs()
    ]


def _kept(change: Change) -> list[str]:
    return [_RUNS[run] for run in change.kept]


def _context(left: list[str], right: list[str]) -> str:
    return "  " + " ".join(filter(None, [*left, "_", *right, ";"]))


def _title(pair: str) -> str:
    return pair.replace('%"', "quote").replace("%%", "percent").replace("%", "")
