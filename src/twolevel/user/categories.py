"""The names by which a user may give a word class."""

from collections.abc import Mapping, Sequence


class Categories:
    def __init__(self, classes: Sequence[str], tags: Sequence[str], aliases: Mapping[str, str]):
        self._classes = {name.lower(): name for name in classes}
        self._tags = {tag.lower().removeprefix("+"): tag for tag in tags}
        self._aliases = aliases

    def find(self, name: str) -> str | None:
        """As the pack writes it, such as V+Past. It is empty for a tag that names no class."""
        first, *tags = name.lower().removeprefix("+").split("+")
        if first in self._classes and all(tag in self._tags for tag in tags):
            return "".join([self._classes[first], *(self._tags[tag] for tag in tags)])
        return self._aliases.get(name.lower())

    def complaint(self, name: str) -> str:
        return f"{name!r} is not a word class; the pack has {', '.join(self._classes.values())}"
