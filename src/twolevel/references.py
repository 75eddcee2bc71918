"""How a model is pickled: as the files that it came from, which another process maps again."""

import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from twolevel.errors import ModelError
from twolevel.files.textfile import FilePath
from twolevel.shipped import find_pack, shipped_packs

if TYPE_CHECKING:
    from twolevel.files.sections import Sections


class Reference(NamedTuple):
    """A shipped pack goes by its `language`, since another machine keeps it in another folder."""

    language: str | None
    path: str
    lexicons: tuple[str, ...]
    lexicon_checksum: int

    @classmethod
    def of(cls, path: FilePath, lexicons: Iterable[FilePath]) -> "Reference | None":
        """None if one of them is no regular file, which could not be read again."""
        model, *others = (Path(each).resolve() for each in (path, *lexicons))
        if not all(each.is_file() for each in (model, *others)):
            return None
        language = next((code for code, pack in shipped_packs().items() if pack == model), None)
        checksum = 0
        for lexicon in others:
            checksum = zlib.crc32(lexicon.read_bytes(), checksum)
        return cls(language, "" if language else str(model), tuple(map(str, others)), checksum)

    def model_file(self) -> Path:
        return find_pack(self.language) if self.language else Path(self.path)

    def changed(self) -> ModelError:
        names = " or ".join([str(self.model_file()), *self.lexicons])
        return ModelError(f"{names} has changed since the model was loaded: load it again")


def checksum_of(sections: "Sections") -> int:
    checksum = 0
    for name in sorted(sections):
        checksum = zlib.crc32(sections[name], zlib.crc32(name.encode(), checksum))
    return checksum
