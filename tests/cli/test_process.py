"""What only a whole process shows: pipes, signals, locales and terminals."""

import contextlib
import os
import pty
import select
import signal
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE

import pytest
from support import REPOSITORY

MODEL = REPOSITORY / "tests" / "files" / "models" / "version-1.tlm"
ANALYSE = [sys.executable, "-m", "twolevel", "analyse", "-m", MODEL, "--format", "tsv"]
CATS = b"cats\tcat+N+Pl\t0.000000\n"


@pytest.fixture
def words(tmp_path):
    (tmp_path / "words").write_text("cats\n" * 100_000)
    return tmp_path / "words"


def ask(process, line):
    process.stdin.write(line)
    process.stdin.flush()
    assert select.select([process.stdout], [], [], 60)[0], "no answer"
    return process.stdout.readline()


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_standard_input_is_answered_line_by_line_until_ctrl_c(jobs):
    with subprocess.Popen(
        [*ANALYSE, "--jobs", jobs],
        stdin=PIPE,
        stdout=PIPE,
        stderr=PIPE,
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert ask(process, b"cats\n") == CATS
        assert ask(process, b"\n") == b"\t\t\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (-signal.SIGINT, b"")


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_the_command_quietly(words, jobs):
    with subprocess.Popen([*ANALYSE, "-i", words, "-j", jobs], stdout=PIPE, stderr=PIPE) as process:
        assert process.stdout.readline() == CATS
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no /dev/full")
def test_a_full_disk():
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*ANALYSE, "cats"], stdout=full, stderr=PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert b"cannot write the results" in done.stderr


def test_an_ascii_locale_still_reads_and_writes_utf8():
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    expected = "café\tcafé+N+Sg\t1.500000\n".encode()
    assert subprocess.check_output([*ANALYSE, "café"], env=ascii_only) == expected
    assert subprocess.check_output(ANALYSE, input="café".encode(), env=ascii_only) == expected


def test_only_a_terminal_gets_a_progress_bar(words, tmp_path):
    assert subprocess.run([*ANALYSE, "-i", words], capture_output=True).stderr == b""
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "100"}
    with (tmp_path / "out").open("wb") as output:
        process = subprocess.Popen(
            [*ANALYSE, "-i", words], stdout=output, stderr=terminal, env=environment
        )
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):  # How Linux tells that the other end has closed.
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert process.wait(60) == 0
    assert b"Analysing" in shown
    assert b"100,000 items" in shown
    assert (tmp_path / "out").read_bytes() == CATS * 100_000
