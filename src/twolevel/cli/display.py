"""Progress bars, which only a terminal's standard error shows."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID


class ProgressBar:
    """A `twolevel.progress.Progress`. It appears at the first report, and leaves no trace."""

    def __init__(self) -> None:
        self._wanted = bool(sys.stderr and sys.stderr.isatty())
        self._bar: Progress | None = None
        self._task: TaskID | None = None
        self._stage = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._wanted = False
        self._hide()

    def __call__(
        self, stage: str, done: int = 0, total: int | None = None, *, detail: str = ""
    ) -> None:
        if not self._wanted:
            return
        if self._bar is None:
            self._bar = _new_bar()
            self._show()
        if self._task is None or stage != self._stage:
            if self._task is not None:
                self._bar.remove_task(self._task)
            self._stage = stage
            self._task = self._bar.add_task(stage, total=total, completed=done, detail=detail)
        self._bar.update(self._task, completed=done, total=total, detail=detail)

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Make way for other output to the terminal."""
        self._hide()
        yield
        self._show()

    def _show(self) -> None:
        if self._bar is not None and self._wanted:
            self._bar.start()
            # Ctrl-C ends the process at once, with no chance to bring the cursor back.
            self._bar.console.show_cursor(True)

    def _hide(self) -> None:
        if self._bar is not None:
            self._bar.stop()


def _new_bar() -> "Progress":
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[detail]}", markup=False),
        progress.TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        refresh_per_second=5,
        disable=not console.is_interactive,
    )
