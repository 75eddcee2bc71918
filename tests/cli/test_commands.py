"""The commands, run in this process."""

import json

import pytest
from support import MODEL
from tiny_machines import machine

import twolevel
from twolevel.cli import layouts
from twolevel.cli.group import twolevel as group
from twolevel.engine import Engine


def test_tsv(cli):
    assert cli("analyze -m MODEL --format tsv sheep dog") == (
        0,
        "sheep\tsheep+N+Sg\t0.000000\nsheep\tsheep+N+Pl\t0.250000\ndog\t\t\n",
        "",
    )
    assert cli("generate -m MODEL --format tsv café+N+Pl")[1] == "café+N+Pl\tcafés\t1.500000\n"
    assert cli("analyse -m MODEL --format tsv -n 1 --no-guess sheep wug")[1] == (
        "sheep\tsheep+N+Sg\t0.000000\nwug\t\t\n"
    )


def test_the_kernel_and_python_write_the_same_tsv(cli):
    words = ["sheep", "", "a\tb", "wugs", "😀"]
    model = twolevel.load(MODEL)
    expected = "".join(layouts.analyses_tsv(word, model.analyse(word)) for word in words)
    assert cli("analyse -m MODEL --format tsv", *words)[1] == expected


def test_json(cli):
    lines = cli("analyse -m MODEL --format json cafés", "a\u2028b")[1].splitlines()
    found, nothing = map(json.loads, lines)
    assert found["word"] == "cafés"
    assert [(one["analysis"], one["weight"]) for one in found["analyses"]] == [("café+N+Pl", 1.5)]
    assert nothing == {"word": "a\u2028b", "analyses": []}
    assert json.loads(cli("generate -m MODEL --format json cat+N+Pl")[1]) == {
        "analysis": "cat+N+Pl",
        "forms": [{"form": "cats", "weight": 0}],
    }


def test_text_marks_guesses(cli):
    assert cli("analyse -m MODEL cats wugs dog")[1] == (
        "cats\n  cat+N+Pl\nwugs\n  wug+N+Pl  (guess)  10.00\ndog\n  (no analysis)\n"
    )


def test_layouts_of_a_pronunciation():
    parts = (
        twolevel.Morpheme("mog", "mogg", "root", False),
        twolevel.Morpheme("ed", "ed", "inflection", True),
    )
    said = [twolevel.Pronunciation(("m", "ˈɑ", "ɡ", "d"), "ˈmɑɡd", "guess", 15, parts)]
    assert layouts.pronunciations_text("mogged", said, ipa=True) == (
        "mogged\n  /ˈmɑɡd/  mog (guess) + ed  guessed\n"
    )
    assert layouts.pronunciations_tsv("mogged", said) == "mogged\tm ˈɑ ɡ d\n"
    assert layouts.pronunciations_tsv("42", []) == "42\t\n"
    [written] = json.loads(layouts.pronunciations_json("mogged", said))["pronunciations"]
    assert (written["phones"], written["source"]) == (["m", "ˈɑ", "ɡ", "d"], "guess")


def test_running_text(cli, tmp_path):
    (tmp_path / "t").write_text("“cats,” (wug).\n\n…\nzug!")
    lines = cli("analyse -m MODEL --format tsv --text -i t")[1].splitlines()
    assert [line.split("\t")[1] for line in lines] == ["cat+N+Pl", "wug+N+Sg", "zug+N+Sg"]


@pytest.mark.parametrize("format", ["text", "tsv", "json"])
def test_odd_items_and_threads_keep_the_batch_whole(cli, tmp_path, format):
    words = ["", "42", "😀", "\1", "a" * 10_000, "cats"] * 30 + [f"w{n}" for n in range(2000)]
    (tmp_path / "w").write_text("\n".join(words))
    status, printed, messages = cli(f"analyse -m MODEL -i w --format {format}")
    assert (status, messages, printed.count("cat+N+Pl")) == (0, "", 30)
    assert "w1999" in printed
    assert cli(f"analyse -m MODEL -i w --format {format} --jobs 3") == (0, printed, "")


@pytest.mark.parametrize("format", ["text", "tsv", "json"])
def test_a_cut_list_gets_a_notice(cli, format):
    endless = machine([(0, 1, "a", ""), (1, 1, "", "x"), (0, 2, "b", "yes")], {1: 0, 2: 0})
    twolevel.Model(Engine.of_transducer(endless)).save("endless.tlm")
    status, printed, messages = cli(f"analyse -m endless.tlm --format {format} a b")
    assert (status, messages.count("\n")) == (0, 1)
    assert "'a' has too many results" in messages
    assert "yes" in printed
    assert ('"cut": true' in printed) == (format == "json")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyse -l xx a", "unknown language 'xx'"),
        ("analyse -m absent.tlm a", "cannot read absent.tlm"),
        ("analyse -m . a", "cannot read ."),
        ("analyse -m MODEL -i absent.txt", "cannot read absent.txt"),
        ("explain -m MODEL -w n\udce9e", "not valid UTF-8"),
        ("pronounce -m MODEL cat", "has no pronunciations"),
        ("compile absent.lexc -o m.tlm", "cannot read absent.lexc"),
        ("compile absent.lexc -o no/m.tlm", "there is no folder no"),
        ("build xx", "there is no folder lexc/xx"),
    ],
)
def test_bad_input_gets_one_line(cli, line, message):
    status, printed, messages = cli(line)
    assert (status, printed, messages.count("\n")) == (1, "", 1)
    assert message in messages


@pytest.mark.parametrize(
    "line",
    [
        "",
        "frobnicate",
        "analyse -l xx -m MODEL a",
        "analyse -m MODEL -i words a",
        "analyse -m MODEL -n -1 a",
        "analyse -m MODEL --jobs 0 a",
        "analyse -m MODEL --phones ipa a",
        "compile -o m.tlm",
        "compile g.lexc",
        "build xx --hold-out",
    ],
)
def test_bad_usage(cli, line):
    status, printed, messages = cli(line)
    assert (status, printed) == (2, "")
    assert "Usage:" in messages


def test_help_and_version(cli):
    for name in group.commands:
        assert f"  twolevel {name} " in cli(f"{name} --help")[1].partition("Example")[2]
    assert cli("--version") == (0, f"twolevel {twolevel.__version__}\n", "")


def test_compile_warns_and_a_mistake_leaves_the_old_model(cli, tmp_path):
    grammar = tmp_path / "g.lexc"
    grammar.write_text("LEXICON Root\ncat # ;\ndog Nowhere ;\n")
    status, _, messages = cli("compile g.lexc -o m.tlm")
    assert status == 0
    assert messages.startswith("g.lexc:3:5: warning:")
    grammar.write_text("LEXICON Root\n< [ a > # ;\n")
    status, _, messages = cli("compile g.lexc -o m.tlm")
    assert status == 1
    assert messages.startswith("g.lexc:2:")
    assert messages.endswith("^\n")
    assert cli("analyse -m m.tlm cat")[1] == "cat\n  cat\n"


def test_compile_does_not_overwrite_its_source(cli, tmp_path):
    (tmp_path / "g.lexc").write_text("LEXICON Root\ncat # ;\n")
    assert cli("compile g.lexc -o ./g.lexc")[0] == 1
    assert (tmp_path / "g.lexc").read_text() == "LEXICON Root\ncat # ;\n"
