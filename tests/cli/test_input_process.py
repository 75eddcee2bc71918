"""Input as only a whole process shows it: under a cap on memory, in an ASCII locale, on pipes."""

import gzip
import os
import select
import subprocess
import zlib
from subprocess import PIPE

import pytest
from capped import TWOLEVEL, capped
from support import REPOSITORY

MODEL = REPOSITORY / "tests" / "files" / "models" / "version-1.tlm"
ANALYSE = ["analyse", "-m", MODEL, "--format", "tsv"]
CATS = b"cats\tcat+N+Pl\t0.000000\n"
ASCII = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
MEGABYTE = b"a" * (1 << 20)


@pytest.mark.parametrize(
    ("options", "pack"), [([], bytes), ([], gzip.compress), (["--text"], bytes)]
)
def test_a_gigabyte_line_is_refused_and_the_rest_answered(options, pack):
    pieces = [pack(b"cats\n"), *[pack(MEGABYTE)] * 1024, pack(b"\ncats\n")]
    status, printed, messages = capped([*ANALYSE, *options], pieces)
    assert (status, printed.count(CATS)) == (1, 2)
    assert "standard input:2: the line has over 1,000,000 characters" in messages


def test_a_gzip_bomb_is_not_read_whole():
    status, _, messages = capped(
        ["evaluate", "-l", "en", "/dev/stdin"], [gzip.compress(MEGABYTE)] * 1024
    )
    assert status == 1
    assert "over 256 MB" in messages


def test_gzip_and_tables_are_answered_line_by_line():
    packer = zlib.compressobj(wbits=31)
    with subprocess.Popen(
        [*TWOLEVEL, *ANALYSE, "--column", "2"], stdin=PIPE, stdout=PIPE
    ) as process:
        for _ in range(3):
            process.stdin.write(packer.compress(b"1,cats\n") + packer.flush(zlib.Z_SYNC_FLUSH))
            process.stdin.flush()
            assert select.select([process.stdout], [], [], 60)[0], "no answer"
            assert process.stdout.readline() == CATS
        process.stdin.write(packer.flush())
    assert process.returncode == 0


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "é.lexc").write_bytes("LEXICON Root\ncafé # ;\n!!€ café: café\n".encode())
    return tmp_path


@pytest.mark.parametrize(
    "arguments",
    [
        ["explain", "é.lexc", "-w", "café"],
        ["test", "é.lexc", "-v"],
        ["draw", "-m", MODEL, "--word", "cafés", "--format", "dot"],
        ["analyse", "-m", MODEL, "-i", "ö.txt"],
    ],
)
def test_an_ascii_locale_changes_nothing(grammar, arguments):
    usual, plain = (
        subprocess.run([*TWOLEVEL, *arguments], cwd=grammar, env=each, capture_output=True)
        for each in ({**os.environ, "PYTHONUTF8": "1"}, ASCII)
    )
    assert (plain.stdout, plain.stderr) == (usual.stdout, usual.stderr)
    assert not (plain.stdout + plain.stderr).isascii()


@pytest.mark.parametrize(
    "arguments", [["check", "é.lexc"], ["generate", "-m", MODEL, "--paradigm", "cat"]]
)
def test_a_pipe_that_is_already_closed(grammar, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*TWOLEVEL, *arguments], cwd=grammar, stdout=writer, stderr=PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
