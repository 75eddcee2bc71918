"""Writes that leave either the old file or the whole new one."""

import os
import signal
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from twolevel.errors import InputError
from twolevel.files.textfile import FilePath

_Path = TypeVar("_Path", bound=FilePath)
_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextmanager
def replace_file(path: FilePath) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` once the block ends without error."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # Renaming would replace a device or a pipe instead of writing to it.
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
        with _unwinding_on_signals():
            try:
                with temporary.open("xb") as stream:
                    if target.exists():
                        temporary.chmod(target.stat().st_mode & 0o777)
                    yield stream
                    stream.flush()
                    os.fsync(stream.fileno())
                _rename(temporary, target)
            finally:
                temporary.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from error


def replace_files(contents: Mapping[_Path, bytes]) -> None:
    """For files that belong together: none is replaced until all are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            stream = stack.enter_context(replace_file(path))
            stream.write(content)
            stream.flush()


def _rename(temporary: Path, target: Path) -> None:
    try:
        temporary.replace(target)
    except PermissionError as error:
        if sys.platform == "win32":
            error.strerror = (
                "it is read-only, or a program has it open, and Windows cannot replace a file "
                "that is in use; close that program, or write under another name"
            )
        raise


class _Signalled(BaseException):
    pass


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """A signal that would end the process at once still ends it, but after the block is left.

    A program's own handlers stay as they are.
    """
    received: list[int] = []

    def unwind(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:  # A second one must not cut the cleaning short.
            raise _Signalled

    taken = []
    try:
        with suppress(ValueError):  # Only the main thread may handle signals.
            for name in _ENDING_SIGNALS:
                number = getattr(signal, name, 0)
                if number and signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, unwind)
                    taken.append(number)
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
            # Process 1, as in a container, is spared the default action.
            raise SystemExit(128 + received[0])
