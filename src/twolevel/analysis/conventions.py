"""How a language writes and cites its words, as its pack.toml says."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from twolevel.analysis.folding import cased_like


@dataclass(frozen=True)
class Conventions:
    """docs/language-packs.md explains each setting."""

    last_resort: str
    citation: Mapping[str, str] = field(default_factory=dict)
    capitalised: Sequence[str] = ()
    particle_mark: str = ""

    @classmethod
    def from_settings(cls, settings: Any) -> "Conventions":
        """Raises ValueError, naming the setting that is wrong."""
        if not isinstance(settings, dict) or "last_resort" not in settings:
            raise ValueError("the setting 'last_resort' is missing")
        kinds = {"last_resort": str, "citation": dict, "capitalised": list, "particle_mark": str}
        given = {name: settings[name] for name in kinds if name in settings}
        for name, value in given.items():
            if not isinstance(value, kinds[name]) or not all(
                isinstance(item, str) for item in (value.values() if name == "citation" else value)
            ):
                raise ValueError(f"the setting {name!r} has the wrong type")
        return cls(**given)

    def to_settings(self) -> dict[str, Any]:
        return asdict(self)

    def cased(self, form: str, stem: str, category: str) -> str:
        """A lower-case form with the capitals that its stem's morphemes and its class call for."""
        if not stem.islower():
            position = 0
            for morpheme in re.split("[-+ ]", stem):
                start = form.find(morpheme[:1].lower(), position)
                if start < 0:
                    continue
                # A name loses its capital inside a word; an initialism does not.
                if start == 0 or form[start - 1] in "- " or not morpheme.istitle():
                    cased = cased_like(form[start:], morpheme)
                    form = form[:start] + cased
                position = start + max(1, len(morpheme) - 1)
        if category in self.capitalised:
            return re.sub("^.|(?<=-).(?=[^-]+$)", lambda found: _capital(found[0]), form)
        if self.capitalised and form[1:].islower() and "-" not in form:
            return form.lower()
        return form

    def without_particle_mark(self, form: str) -> str:
        return form.replace(self.particle_mark, "")

    def with_particle_apart(self, form: str) -> str:
        particle, mark, rest = form.partition(self.particle_mark or "\0")
        return f"{rest} {particle}" if mark else form


def _capital(letter: str) -> str:
    return letter.upper() if len(letter.upper()) == 1 else letter


def category_of(tags: str) -> str:
    return tags[1:].partition("+")[0]
