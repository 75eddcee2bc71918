"""The text of a grammar, from its files or from the model that was compiled from them."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath

from twolevel.errors import ModelError
from twolevel.files.sections import Sections, json_block
from twolevel.files.source import Source
from twolevel.files.textfile import FilePath

_SECTION = "sources"
# A model keeps no more text than this, so that a large lexicon does not slow its compilation.
MAX_BYTES = 16 << 20


@dataclass(frozen=True)
class Sources:
    lexicons: tuple[Source, ...]
    rules: Source | None
    resolve: bool = False

    @classmethod
    def read(cls, lexicons: Iterable[FilePath], rules: FilePath | None, resolve: bool) -> "Sources":
        read = tuple(map(Source.read, lexicons))
        return cls(read, None if rules is None else Source.read(rules), resolve)

    def blocks(self) -> dict[str, bytes]:
        """Names lose their folders, so that a model does not depend on where it was compiled."""
        files = [*self.lexicons, *([self.rules] if self.rules else [])]
        if sum(len(source.text) for source in files) > MAX_BYTES:
            return {}
        named = [[PurePath(source.name).name, source.text] for source in files]
        rules = named.pop() if self.rules else None
        content = json_block({"lexicons": named, "rules": rules, "resolve": self.resolve})
        return {_SECTION: zlib.compress(content, 4)} if len(content) <= MAX_BYTES else {}

    @classmethod
    def kept_in(cls, sections: Sections) -> "Sources | None":
        if _SECTION not in sections:
            return None
        try:
            kept = json.loads(zlib.decompressobj().decompress(sections[_SECTION], MAX_BYTES))
            lexicons = tuple(_source(*file) for file in kept["lexicons"])
            return cls(lexicons, kept["rules"] and _source(*kept["rules"]), bool(kept["resolve"]))
        except (zlib.error, ValueError, TypeError, KeyError, RecursionError) as error:
            raise sections.damaged(f"section {_SECTION!r} is malformed") from error

    @classmethod
    def required_in(cls, sections: Sections) -> "Sources":
        if sources := cls.kept_in(sections):
            return sources
        raise ModelError(
            f"{sections.origin} does not hold its sources: packs, imported models and very large "
            "grammars do not. Give the LEXC files and --rules instead"
        )


def _source(name: object, text: object) -> Source:
    if not (isinstance(name, str) and isinstance(text, str)):
        raise TypeError("expected a name and a text")
    return Source(name, text)
