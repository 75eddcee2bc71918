"""Tests as they were written, and what came of them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FormTest:
    """The analysis must have this form, or if not `wanted` must not. `place` is `file:line`."""

    place: str
    analysis: str
    form: str
    wanted: bool


@dataclass(frozen=True)
class PairTest:
    """Two strings whose symbols pair up by position."""

    place: str
    lexical: str
    surface: str
    wanted: bool


@dataclass(frozen=True)
class Outcome:
    """`failure` is empty if the test passed. A `warning` doubts a test that passed."""

    place: str
    name: str
    failure: str = ""
    warning: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.name}"

    def check(self) -> None:
        """Raise AssertionError if the test failed."""
        if self.failure:
            raise AssertionError(f"{self}\n{self.failure}")
