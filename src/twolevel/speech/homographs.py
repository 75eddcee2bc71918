"""Words whose sound depends on their class.

The section is JSON: `words` gives each word its readings, as sounds in hexadecimal with their
classes, and `prefixes` gives the classes that each prefix goes with.
"""

import re
from collections.abc import Callable, Sequence

from twolevel.files.sections import Sections
from twolevel.speech.conventions import any_of
from twolevel.speech.readings import Reading, reranked

_MAX_PREFIXES = 2


def of_category(readings: list[Reading], category: str | None) -> list[Reading]:
    """The readings whose class fits best: V+Past before V, and V before none. Else all."""
    if not category or not any(each.categories for each in readings):
        return readings

    def fit(reading: Reading) -> int:
        return max((_fit(name, category) for name in reading.categories), default=1)

    best = max(map(fit, readings))
    return reranked(each for each in readings if fit(each) == best)


def _fit(name: str, category: str) -> int:
    if f"{category}+".startswith(f"{name}+"):
        return 3 + name.count("+")
    return 2 if name.startswith(f"{category}+") else 0


def main_class(category: str) -> str:
    return category.partition("+")[0]


class Homographs:
    def __init__(self, sections: Sections) -> None:
        data = sections.json("homographs") if "homographs" in sections else {}
        self._sections = sections
        try:
            self._words = dict(data.get("words", {}))
            self._prefixes = {key: set(names) for key, names in data.get("prefixes", {}).items()}
        except (AttributeError, TypeError, ValueError) as error:
            raise sections.damaged("its homographs are malformed") from error
        self._prefix = re.compile(f"({any_of(self._prefixes)})-?").match

    def split(self, word: str) -> tuple[list[str], str] | None:
        """The prefixes of a folded word, and the homograph after them, if it has one."""
        prefixes: list[str] = []
        while word not in self._words:
            if len(prefixes) == _MAX_PREFIXES or not (found := self._prefix(word)):
                return None
            prefixes.append(found[1])
            word = word[found.end() :]
        return prefixes, word

    def readings(
        self, prefixes: Sequence[str], word: str, attach: Callable[[str, Reading], Reading]
    ) -> list[Reading]:
        try:
            readings = [
                Reading(bytes.fromhex(sounds), categories=tuple(map(str, names)))
                for sounds, names in self._words[word]
            ]
        except (TypeError, ValueError) as error:
            raise self._sections.damaged("its homographs are malformed") from error
        for prefix in reversed(prefixes):
            allowed = self._prefixes[prefix]
            readings = [
                attach(prefix, each)._replace(categories=names)
                for each in readings
                if (names := tuple(n for n in each.categories if main_class(n) in allowed))
            ]
        return reranked(readings)
