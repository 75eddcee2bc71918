"""Tab completion, in real shells."""

import os
import subprocess
import sys
import time

import pytest
from support import require_tools

pty = pytest.importorskip("pty")

SET_UP = {
    "bash --norc": 'eval "$(_TWOLEVEL_COMPLETE=bash_source twolevel)"',
    "zsh -f": "autoload -U compinit; compinit -u -D; "
    'eval "$(_TWOLEVEL_COMPLETE=zsh_source twolevel)"',
    "fish --no-config": "_TWOLEVEL_COMPLETE=fish_source twolevel | source",
}
COMPLETED = {
    "pron": "pronounce",
    "analyze --no-g": "analyze --no-guess",
    "pronounce --format kal": "pronounce --format kaldi",
    "pronounce -l n": "pronounce -l nl",
    "pronounce --phones arp": "pronounce --phones arpabet",
    "analyse -m mod": "analyse -m model.tlm",
    "compile nou": "compile nouns.lexc",
}
PROGRAM = f"""#!/bin/sh
[ -n "$_TWOLEVEL_COMPLETE" ] && exec "{sys.executable}" -m twolevel
echo "$@" >> ran
"""


@pytest.mark.parametrize("shell", SET_UP)
def test_the_tab_key_completes(shell, tmp_path):
    require_tools(shell.split()[0])
    for name in ("model.tlm", "nouns.lexc", "ran"):
        (tmp_path / name).touch()
    (tmp_path / "twolevel").write_text(PROGRAM)
    (tmp_path / "twolevel").chmod(0o755)
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    keyboard, terminal = pty.openpty()
    process = subprocess.Popen(
        [*shell.split(), "-i"],
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "HOME": str(tmp_path), "TERM": "xterm"},
        preexec_fn=lambda: os.login_tty(terminal),
    )
    os.set_blocking(keyboard, False)
    keys = "".join(f"twolevel {start}\t\n" for start in COMPLETED)
    os.write(keyboard, f"{SET_UP[shell]}\n{keys}exit\n".encode())
    deadline, screen = time.monotonic() + 120, b""
    while process.poll() is None and time.monotonic() < deadline:
        try:
            screen += os.read(keyboard, 65536)
        except BlockingIOError:
            time.sleep(0.02)
    process.kill()
    process.wait()
    os.close(keyboard)
    os.close(terminal)
    assert (tmp_path / "ran").read_text().splitlines() == list(COMPLETED.values()), screen


def completing(instruction, words=""):
    variables = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    return subprocess.run(
        [sys.executable, "-m", "twolevel"],
        env={**os.environ, "_TWOLEVEL_COMPLETE": instruction, **variables},
        capture_output=True,
        text=True,
    )


def test_a_wrong_language_gives_no_phone_sets_and_no_noise():
    done = completing("bash_complete", "twolevel pronounce -l qq --phones a")
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, "", "")


@pytest.mark.parametrize("instruction", ["tcsh_source", "bash"])
def test_a_wrong_instruction_is_told_the_right_ones(instruction):
    done = completing(instruction)
    assert done.returncode == 2
    assert "bash_source, zsh_source, fish_source" in done.stderr
