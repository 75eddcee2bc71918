from collections.abc import Iterable

class Inventory:
    def __init__(self, chunks: list[tuple[bytes, bytes]], names: Iterable[int]) -> None: ...
