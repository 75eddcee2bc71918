"""Ctrl-C. Python's own handler would wait for a native call to return, however long it takes."""

import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

INTERRUPTED = 130


def immediate_interrupts() -> AbstractContextManager[None]:
    """Let Ctrl-C end the process at once."""
    return _swapped_handler(signal.default_int_handler, signal.SIG_DFL)


def orderly_interrupts() -> AbstractContextManager[None]:
    """Let Ctrl-C raise KeyboardInterrupt again, while there is a temporary file to remove."""
    return _swapped_handler(signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def _swapped_handler(usual: Any, wanted: Any) -> Iterator[None]:
    if signal.getsignal(signal.SIGINT) != usual:  # Such as a background job, which ignores it.
        yield
        return
    signal.signal(signal.SIGINT, wanted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
