"""How long jobs report what they are doing. Only the command line prints."""

from typing import Protocol


class Progress(Protocol):
    def __call__(self, stage: str, done: int = 0, total: int | None = None) -> None:
        """Report that `done` of the `total` steps of `stage` are finished."""


def no_progress(stage: str, done: int = 0, total: int | None = None) -> None:
    """The reporter for callers who do not listen."""
