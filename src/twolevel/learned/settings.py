"""The `learned/settings` section: what a learned model knows besides its methods' tables."""

from typing import Any, NamedTuple

from twolevel.files.sections import Sections, json_block
from twolevel.learned.methods import METHODS

# A morpheme's form, where its surface ends, and the type of the boundary after it.
Cut = tuple[str, int, int]
# The letters that a form loses, those that it gains, and how many follow them; -1 at its start.
Change = tuple[str, str, int]
AT_START = -1


class Settings(NamedTuple):
    """`listed` has the words of the list that the ranker would not divide as the list does."""

    method: str
    boundaries: list[str]
    roles: dict[str, int]
    changes: list[Change]
    listed: dict[str, list[Cut]]

    def to_block(self) -> bytes:
        return json_block(self._asdict())

    @classmethod
    def from_sections(cls, sections: Sections) -> "Settings":
        stored = sections.json("learned/settings")
        try:
            settings = cls(*(stored[name] for name in cls._fields))
            if settings._is_sound():
                return settings
        except (AttributeError, KeyError, TypeError, ValueError):
            pass
        raise sections.damaged("section 'learned/settings' is malformed")

    def _is_sound(self) -> bool:
        types = range(len(self.boundaries))
        return (
            self.method in METHODS
            and bool(types)
            and all(isinstance(mark, str) and len(mark) == 1 for mark in self.boundaries)
            and all(type(role) is int for role in self.roles.values())
            and all(_has_types(change, [str, str, int]) for change in self.changes)
            and all(
                cuts
                and all(
                    _has_types(cut, [str, int, int])
                    and 0 <= cut[1] <= len(word)
                    and cut[2] in types
                    for cut in cuts
                )
                for word, cuts in self.listed.items()
            )
        )


def _has_types(values: Any, types: list[type]) -> bool:
    return [*map(type, values)] == types
