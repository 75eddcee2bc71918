"""Export and import, where no other tool is needed."""

import gzip
import random
from contextlib import suppress

import pynini
import pytest
from click.testing import CliRunner

import twolevel
from twolevel.cli.group import twolevel as command
from twolevel.exchange import FORMATS, flags

GRAMMAR = """
Multichar_Symbols +Pl @P.F.A@ @R.F.A@
LEXICON Root
@P.F.A@né N "weight: 1.5" ; ox N ;
LEXICON N
# ; @R.F.A@+Pl:@R.F.A@s # ;
"""


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("grammar") / "g.lexc"
    path.write_text(GRAMMAR, encoding="utf-8")
    return twolevel.compile(path)


def analyses(model, word):
    return [(result.analysis, result.weight) for result in model.analyse(word)]


@pytest.mark.parametrize("format", FORMATS)
def test_commands(model, tmp_path, monkeypatch, format):
    monkeypatch.chdir(tmp_path)
    model.save("m.tlm")
    exported = CliRunner().invoke(command, f"export -m m.tlm --format {format} -o x --generator")
    assert exported.exit_code == 0
    assert ("no weights" in exported.stderr) == (format == "foma")
    assert CliRunner().invoke(command, "import x --generator -o back.tlm").exit_code == 0
    assert analyses(twolevel.load("back.tlm"), "nés") == [("né+Pl", 1.5 * (format != "foma"))]


@pytest.mark.parametrize("options", ["--format att", "-l en --format foma --dialect foma"])
def test_bad_usage(tmp_path, options):
    arguments = ["export", *options.split(), "-o", str(tmp_path / "x")]
    assert CliRunner().invoke(command, arguments).exit_code == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", FORMATS)
def test_damage_gives_an_error_or_a_sound_model(model, tmp_path, format):
    path = tmp_path / "x"
    model.export(path, format)
    whole = gzip.decompress(path.read_bytes()) if format == "foma" else path.read_bytes()
    if format != "att":
        for size in range(len(whole)):
            path.write_bytes(whole[:size])
            with pytest.raises(twolevel.InputError, match="cannot import"):
                twolevel.import_file(path)
    chance = random.Random(1)
    for _ in range(1000):
        damaged = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            damaged[chance.randrange(len(whole))] = chance.choice(b"\0\1\x7f\x80\xff -19\n\t")
        path.write_bytes(damaged)
        # A model that failed its own checks would raise ModelError.
        with suppress(twolevel.InputError):
            twolevel.import_file(path).analyse("nés", n=1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"LEXICON Root\n", "not an HFST, foma, OpenFst or AT&T file"),
        (b"0\t1\ta\ta\n1\t2\tb\n", "line 2"),
        (b"0\t1\ta\ta\tnan\n", "line 1"),
        (gzip.compress(b"0\n" * 50)[:-5], "gzip"),
        (gzip.compress(b"0" * 30_000_000), "times its size"),
    ],
    ids=range(5),
)
def test_messages(tmp_path, content, message):
    (tmp_path / "x").write_bytes(content)
    with pytest.raises(twolevel.InputError, match=message):
        twolevel.import_file(tmp_path / "x")


def test_an_archive_is_refused(model, tmp_path):
    model.export(tmp_path / "x", "hfst")
    (tmp_path / "x").write_bytes((tmp_path / "x").read_bytes() * 2)
    with pytest.raises(twolevel.InputError, match="several transducers"):
        twolevel.import_file(tmp_path / "x")


def test_to_pynini_and_back(model):
    fst = model.to_pynini()
    assert fst.verify()
    assert (pynini.accep("né", token_type="utf8") @ fst).string("utf8") == "né"
    assert (pynini.accep("oxs") @ fst).num_states() == 0
    assert analyses(twolevel.from_pynini(fst), "nés") == [("né+Pl", 1.5)]
    generator = model.to_pynini(generator=True)
    assert analyses(twolevel.from_pynini(generator, generator=True), "nés") == [("né+Pl", 1.5)]


def test_from_pynini_without_tables():
    assert analyses(twolevel.from_pynini(pynini.cross("oxen", "ox[PL]")), "oxen") == [("ox[PL]", 0)]
    assert analyses(twolevel.from_pynini(pynini.accep("né", 2, token_type="utf8")), "né") == [
        ("né", 2)
    ]
    assert analyses(twolevel.from_pynini(pynini.Fst()), "") == []
    with pytest.raises(twolevel.InputError, match="UTF-8 bytes"):
        twolevel.from_pynini(pynini.accep("né"))


def test_flags_that_are_too_costly_get_a_notice(model, monkeypatch):
    monkeypatch.setattr(flags, "_MAX_CELLS", 1)
    with pytest.warns(UserWarning, match="flags of F"):
        assert analyses(twolevel.from_pynini(model.to_pynini()), "oxs") == [("ox+Pl", 0)]
