"""The options that only a language pack has a use for."""

import json

import pytest
from support import REPOSITORY, absent

import twolevel
from twolevel.cli import run

if not (REPOSITORY / "fst" / "en.tlm").exists():
    absent("fst/en.tlm")

WORDS = ["boxes", "", "42", "😀", "yomping", "ab" * 5000, "Mogged"]


@pytest.mark.parametrize(
    ("command", "key", "field"),
    [("analyse", "analyses", "analysis"), ("pronounce", "pronunciations", "ipa")],
)
def test_python_and_the_command_line_have_the_same_defaults(capsys, command, key, field):
    assert run([command, "--format", "json", "--jobs", "2", *WORDS]) == 0
    printed = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    answers = list(getattr(twolevel.load("en"), f"{command}_many")(WORDS))
    assert [line["word"] for line in printed] == WORDS
    assert [[one[field] for one in line[key]] for line in printed] == [
        [getattr(one, field) for one in results] for results in answers
    ]
    assert max(map(len, answers)) == 1


def test_phone_sets(capsys):
    assert run(["pronounce", "--phones", "arpabet", "--format", "tsv", "cats"]) == 0
    assert capsys.readouterr().out == "cats\tK AE1 T S\n"
    assert run(["pronounce", "--phones", "morse", "cats"]) == 2
    assert "'arpabet'" in capsys.readouterr().err
    with pytest.raises(twolevel.InputError, match="unknown phone set"):
        twolevel.load("en").pronounce("cats", phones="morse")
