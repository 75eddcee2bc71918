"""What an unknown root looks like: a body of likely letters, and a likely ending."""

from collections import Counter, defaultdict
from collections.abc import Sequence, Set

from twolevel.learning.fst.notation import cost, escaped, wrapped

_LONGEST_ENDING = 3
_MOST_LONG_ENDINGS = 300
_LEAST_ROOTS_FOR_AN_ENDING = 4
_UNSEEN = 0.1
_PLACES = {"First": None, "AfterVowel": True, "AfterConsonant": False}
_RUNS = """\
Vowels = VowelAfterConsonant VowelAfterVowel* ;
Consonants = ConsonantAfterVowel ConsonantAfterConsonant* ;
UnknownRoot =
    FirstVowel VowelAfterVowel* [ Consonants Vowels ]* ( Consonants )
  | FirstConsonant ConsonantAfterConsonant* [ Vowels Consonants ]* ( Vowels ) ;"""


class Phonotactics:
    """`endings` has the weight of each. The body is what `**` matches."""

    def __init__(self, roots: Sequence[str], letters: Set[str], vowels: Set[str]) -> None:
        self._letters, self._vowels = letters, vowels
        roots = [root for root in roots if len(root) > 1]
        long = Counter(
            root[-size:] for root in roots for size in range(2, min(_LONGEST_ENDING + 1, len(root)))
        )
        listed = {
            ending
            for ending, count in long.most_common(_MOST_LONG_ENDINGS)
            if count >= _LEAST_ROOTS_FOR_AN_ENDING
        }
        endings = Counter[str]()
        self._after: defaultdict[bool | None, Counter[str]] = defaultdict(Counter)
        self._stops = Counter[bool | None]()
        for root in roots:
            sizes = range(min(_LONGEST_ENDING, len(root) - 1), 1, -1)
            size = next((size for size in sizes if root[-size:] in listed), 1)
            endings[root[-size:]] += 1
            previous = None
            for letter in root[:-size]:
                self._after[previous][letter] += 1
                previous = letter in vowels
            self._stops[previous] += 1
        total = len(roots) + _UNSEEN * len(letters)
        bodies = sum(counts.total() for counts in self._after.values())
        stop = cost(len(roots) + 1, bodies + 1)
        self.endings = {
            ending: stop + cost(endings[ending] + _UNSEEN, total)
            for ending in sorted({*endings, *letters})
        }

    def definitions(self) -> str:
        consonants = self._letters - self._vowels
        if not self._vowels or not consonants:
            anywhere = sum(self._after.values(), Counter[str]())
            letter = self._choice("Letter", self._letters, anywhere, self._stops.total())
            return f"{letter}\nUnknownRoot = Letter+ ;"
        lines = []
        for place, previous in _PLACES.items():
            for group, letters in (("Vowel", self._vowels), ("Consonant", consonants)):
                name = place + group if previous is None else group + place
                lines.append(
                    self._choice(name, letters, self._after[previous], self._stops[previous])
                )
        return "\n".join([*lines, _RUNS])

    def _choice(self, name: str, letters: Set[str], counts: Counter[str], stops: int) -> str:
        total = counts.total() + stops + _UNSEEN * len(self._letters)
        choices = [
            f"{'| ' * bool(index)}{escaped(letter)}::{cost(counts[letter] + _UNSEEN, total):g}"
            for index, letter in enumerate(sorted(letters))
        ]
        return f"{name} =\n{wrapped([*choices, ';'])}"
