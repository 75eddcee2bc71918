"""The named blocks of bytes that a model consists of."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from twolevel.errors import ModelError

Block = bytes | memoryview | NDArray[Any]


def json_block(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()


def prefixed(prefix: str, blocks: Mapping[str, Block]) -> dict[str, Block]:
    """Blocks renamed so that `Sections.under(prefix)` finds them."""
    return {f"{prefix}/{name}": block for name, block in blocks.items()}


class Sections(Mapping[str, memoryview]):
    """Read access to blocks. Their content is untrusted: each reader checks what it follows."""

    def __init__(self, blocks: Mapping[str, Block], origin: str = "the model") -> None:
        self._blocks = {name: _as_bytes(block) for name, block in blocks.items()}
        self.origin = origin

    def __getitem__(self, name: str) -> memoryview:
        if name not in self._blocks:
            raise self.damaged(f"section {name!r} is missing")
        return self._blocks[name]

    def __contains__(self, name: object) -> bool:
        return name in self._blocks

    def get(self, name: str, default: Any = None) -> Any:
        return self._blocks.get(name, default)

    def __iter__(self) -> Iterator[str]:
        return iter(self._blocks)

    def __len__(self) -> int:
        return len(self._blocks)

    def under(self, prefix: str) -> "Sections":
        """The sections named `prefix/…`, without the prefix. It is empty if there are none."""
        start = f"{prefix}/"
        found = {
            name[len(start) :]: block for name, block in self.items() if name.startswith(start)
        }
        return Sections(found, self.origin)

    def array(self, name: str, dtype: DTypeLike) -> NDArray[Any]:
        """A section as a one-dimensional array that shares its memory."""
        try:
            return np.frombuffer(self[name], dtype)
        except ValueError as error:
            raise self.damaged(f"section {name!r} has the wrong size") from error

    def json(self, name: str) -> Any:
        try:
            text = str(self[name], "utf-8")
            value = json.loads(text)
            if "\\u" in text:
                json_block(value)  # An escape may be half a surrogate pair, which is no text.
            return value
        except (ValueError, RecursionError) as error:
            raise self.damaged(f"section {name!r} is not JSON") from error

    def damaged(self, reason: str) -> ModelError:
        return ModelError(f"{self.origin} is damaged: {reason}")


def _as_bytes(block: Block) -> memoryview:
    if isinstance(block, np.ndarray):
        return np.ascontiguousarray(block).reshape(-1).view(np.uint8).data
    return memoryview(block)
