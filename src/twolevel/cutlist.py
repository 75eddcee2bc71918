"""How a caller learns that there were more results than a search could list."""

from typing import TypeVar

_Result = TypeVar("_Result")


class CutList(list[_Result]):
    """The cheapest results of an item that has too many, or endlessly many, to list."""
