"""Compiling as a user does: rules alone, conflicts, and a long run on a terminal."""

import os
import pty
import random
import select
import signal
import subprocess
import sys

import pytest

import twolevel

COMPILE = [sys.executable, "-m", "twolevel", "compile"]
CONFLICT = 'Alphabet a b c x a:b a:x ;\nRules\n"r" a:b <=> c _ ;\n"s" a:x <=> c _ x ;\n'


def forms(model, analysis):
    return [result.form for result in model.generate(analysis)]


@pytest.mark.parametrize(("options", "narrower"), [([], []), (["--resolve"], ["cxx"])])
def test_rules_alone_apply_to_any_string(tmp_path, options, narrower):
    rules, output = tmp_path / "rules.twolc", tmp_path / "rules.tlm"
    rules.write_text(CONFLICT)
    done = subprocess.run([*COMPILE, "--rules", rules, *options, "-o", output], capture_output=True)
    assert done.returncode == 0
    assert (b"no surface form" in done.stderr) == (not options)
    model = twolevel.load(output)
    assert forms(model, "ñca-céa") == ["ñcb-céa"]
    assert [result.analysis for result in model.analyse("ñcb")] == ["ñca", "ñcb"]
    assert forms(model, "cax") == narrower


def test_ctrl_c_stops_a_compile_that_shows_its_stages_and_spares_the_old_model(tmp_path):
    chance = random.Random(0)
    stems = ("".join(chance.choices("abcdefghijklmnop", k=12)) for _ in range(100_000))
    lexicon, output = tmp_path / "stems.lexc", tmp_path / "stems.tlm"
    lexicon.write_text("LEXICON Root\n" + "".join(f"{stem} # ;\n" for stem in stems))
    output.write_bytes(b"the old model")
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMPILE, lexicon, "-o", output],
        stderr=terminal,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "100"},
        # A test run in the background would hand on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while b"minimising" not in shown:
        assert select.select([screen], [], [], 60)[0], shown
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    # Dying of the signal itself shows that no native call had to return first.
    assert process.wait(60) == -signal.SIGINT
    os.close(screen)
    assert b"reading the lexicon" in shown
    assert b"%" in shown
    assert output.read_bytes() == b"the old model"
    assert sorted(tmp_path.iterdir()) == [lexicon, output]
