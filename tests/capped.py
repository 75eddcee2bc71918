"""Runs a command under a cap on memory and on CPU time."""

import contextlib
import subprocess
import sys
from subprocess import PIPE

import pytest

resource = pytest.importorskip("resource")

TWOLEVEL = [sys.executable, "-m", "twolevel"]
CPU_SECONDS = 60


def capped(arguments, pieces=(), megabytes=700):
    """The exit status, the output and the messages. `pieces` go to its standard input."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    with subprocess.Popen(
        [*TWOLEVEL, *arguments], stdin=PIPE, stdout=PIPE, stderr=PIPE, preexec_fn=cap
    ) as process:
        with contextlib.suppress(BrokenPipeError):
            process.stdin.writelines(pieces)
        printed, messages = process.communicate(timeout=600)
    return process.returncode, printed, messages.decode()
