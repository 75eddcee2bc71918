"""Works through blocks of input, on one thread or several, and prints in their order."""

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from itertools import chain

from twolevel.cli.display import ProgressBar
from twolevel.cli.inputs import Block
from twolevel.cli.messages import notice
from twolevel.errors import InputError

# Output, and a notice if its last list was cut.
Piece = tuple[bytes, str | None]
Work = Callable[[Block], Iterator[Piece]]

_ITEMS_BEFORE_BAR = 200
_BYTES_AHEAD = 1 << 24


class _Printer:
    def __init__(self, stage: str, bar: ProgressBar) -> None:
        if sys.stdout is None:
            raise InputError("cannot write the results: standard output is closed")
        self._stage = stage
        self._bar = bar
        self._items = 0
        self._shares_terminal = sys.stdout.isatty()

    def print(self, block: Block, pieces: Iterable[Piece]) -> None:
        for output, cut in pieces:
            with self._bar.hidden() if self._shares_terminal or cut else nullcontext():
                _write(output)
                if cut:
                    notice(cut)
        self._items += len(block.numbers)
        # Someone who is typing at the terminal has no use for a bar.
        if self._items > _ITEMS_BEFORE_BAR and (block.total or not self._shares_terminal):
            self._bar(self._stage, block.end, block.total, detail=f"{self._items:,} items")


def print_blocks(work: Work, blocks: Iterable[Block], stage: str, jobs: int) -> None:
    with ProgressBar() as bar:
        printer = _Printer(stage, bar)
        if jobs > 1:
            _run_on_threads(work, blocks, printer, jobs)
        else:
            for block in blocks:
                printer.print(block, work(block))


def _run_on_threads(work: Work, blocks: Iterable[Block], printer: _Printer, jobs: int) -> None:
    """Printing has a thread of its own, so that no answer waits for the next line of input."""
    from concurrent.futures import Future, ThreadPoolExecutor

    def print_next(
        block: Block, pieces: Future[Iterable[Piece]], last: Future[None] | None
    ) -> None:
        if last is not None:
            last.result()  # Nothing is printed after a failure.
        printer.print(block, pieces.result())

    pending: deque[Future[None]] = deque()
    with ThreadPoolExecutor(jobs) as workers, ThreadPoolExecutor(1) as printing:
        for block in blocks:
            pieces = workers.submit(_work_ahead, work, block)
            pending.append(
                printing.submit(print_next, block, pieces, pending[-1] if pending else None)
            )
            while pending and (len(pending) > 3 * jobs or pending[0].done()):
                pending.popleft().result()
        if pending:
            pending[-1].result()


def _work_ahead(work: Work, block: Block) -> Iterable[Piece]:
    """Do the work now, except what would pile up too much output: that is done as it is printed."""
    pieces = work(block)
    ready = []
    size = 0
    while size < _BYTES_AHEAD and (piece := next(pieces, None)):
        ready.append(piece)
        size += len(piece[0])
    return chain(ready, pieces)


def _write(output: bytes) -> None:
    rest = memoryview(output)
    try:
        while rest:  # An unbuffered stream may take only a part.
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the results: {error.strerror}") from error
