"""The real Festival, with the voice kal_diphone."""

import subprocess
import wave

from engine_phones import all_phones
from support import require_tools

from twolevel.cli import run

require_tools("festival")


def festival(*commands):
    arguments = ["festival", "--batch", "(voice_kal_diphone)", *map(str, commands)]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert not done.stderr
    return done.stdout.splitlines()


def test_each_phone_is_in_the_voices_set():
    known = festival(
        "(mapcar (lambda (p) (print (car p))) (cadr (car (PhoneSet.description '(phones)))))"
    )
    assert {phone.rstrip("012") for phone in all_phones("festival")} <= set(known)


def test_entries_are_loaded_and_spoken(capsys, tmp_path):
    assert run(["pronounce", "--format", "festival", "Weeknote", '"foxhole"']) == 0
    entries = capsys.readouterr().out
    (tmp_path / "words.scm").write_text(entries)
    found = festival(
        tmp_path / "words.scm",
        '(print (lex.lookup "weeknote"))',
        r'(print (lex.lookup "\"foxhole\""))',
        f'(utt.save.wave (SynthText "A Weeknote.") "{tmp_path}/speech.wav" (quote riff))',
    )
    # Festival prints a quote in a string without its backslash.
    expected = entries.replace("\\", "").splitlines()
    assert [f"(lex.add.entry '{entry})" for entry in found] == expected
    with wave.open(str(tmp_path / "speech.wav")) as sound:
        assert sound.getnframes() > sound.getframerate() / 2
