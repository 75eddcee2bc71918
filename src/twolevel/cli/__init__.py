"""The command line: the only part of the package that prints or exits."""

import gc
import io
import os
import sys
from typing import NoReturn

from twolevel.cli.interrupts import INTERRUPTED, immediate_interrupts
from twolevel.errors import GrammarError, TwolevelError

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_COMPLETION_VARIABLE = "_TWOLEVEL_COMPLETE"
_FAILED = 1
_PIPE_CLOSED = 141  # What a shell reports for a process that SIGPIPE ended.


def main() -> NoReturn:
    # Starting a BLAS thread for each core takes longer than looking up a word.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and results make many objects and few cycles: collecting often only costs time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    with immediate_interrupts():
        status = run(sys.argv[1:])
    _flush_or_discard_output()
    gc.freeze()  # Spares the last collection.
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Carry out a command line, and give its exit status."""
    import click

    from twolevel.cli.group import twolevel

    try:
        if os.environ.get(_COMPLETION_VARIABLE):
            from twolevel.cli.completion import complete

            return complete(_COMPLETION_VARIABLE)
        with twolevel.make_context("twolevel", arguments) as context:
            twolevel.invoke(context)
    except click.exceptions.Exit as request:
        return request.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except Exception as error:
        if os.environ.get("TWOLEVEL_DEBUG"):
            raise
        click.echo(_describe(error), err=True)
        return _FAILED
    return 0


def _describe(error: Exception) -> str:
    if isinstance(error, GrammarError):
        return str(error)
    if isinstance(error, TwolevelError | OSError):
        return f"twolevel: error: {error}"
    if isinstance(error, MemoryError):
        return "twolevel: error: out of memory"
    return (
        f"twolevel: internal error: {type(error).__name__}: {error} "
        "(set TWOLEVEL_DEBUG=1 to see where, and please report it)"
    )


def _flush_or_discard_output() -> None:
    """After a failed write, Python would try again as it exits, and print a second error."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
