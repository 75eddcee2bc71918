"""Every command that writes a file, when the disk fills up or a signal arrives."""

import os
import shutil
import signal
import sys
import threading
from pathlib import Path

import pytest
from damage import MODELS
from invented_language import invented_rows, write_rows
from tiny_pack import write_sources

import twolevel
from twolevel.cli import run
from twolevel.cli.interrupts import immediate_interrupts
from twolevel.files.writing import replace_file, replace_files

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")

WRITES = {
    "compile a.lexc -o out": ["out"],
    "import a.att -o out": ["out"],
    "train -m pack.tlm gold -o out": ["out"],
    "build xx": ["fst/xx.tlm"],
    "learn rows --method patterns -o out": ["out"],
    "learn rows --method patterns -o /dev/null --unaligned out": ["out"],
    "draw a.lexc --format dot -o out": ["out"],
    "export -m plain.tlm --format att --dialect openfst -o out": ["out", "out.syms"],
    **{
        f"export -m learned.tlm --format {format} -o out": ["out"]
        for format in ("att", "hfst", "hfstol", "foma", "openfst", "tex", "pyphen")
    },
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(MODELS / "version-1.tlm", "plain.tlm")
    shutil.copy(MODELS / "pack-version-1.tlm", "pack.tlm")
    shutil.copy(MODELS / "learned-version-2.tlm", "learned.tlm")
    Path("a.lexc").write_text("LEXICON Root\ncat # ;\n")
    Path("a.att").write_text("0\t1\ta\tb\n1\n")
    Path("gold").write_text("talola\ttalo+la\n")
    write_rows(Path("rows"), [*invented_rows(20), ("бап", "quite+another+word")])
    write_sources(tmp_path)
    Path("fst").mkdir()
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def in_child(line, prepare):
    """The exit status of a command, which is minus the number of a signal that ended it."""
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            prepare()
            with immediate_interrupts():
                os._exit(run(line.split()))
        finally:
            os._exit(99)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def fill_disk(room=10):
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115


def signal_while_writing(number):
    os.fsync = lambda _: os.kill(os.getpid(), number)


@pytest.mark.parametrize("line", [*WRITES, "learn rows -o /dev/null --sources new --force"])
def test_a_write_that_is_cut_short_leaves_the_earlier_files(folder, line):
    assert run(line.split()) == 0
    for name in WRITES.get(line) or Path("new").iterdir():
        assert Path(name).stat().st_size > 10
        Path(name).write_text("earlier")
    before = contents(folder)
    assert in_child(line, fill_disk) == 1
    assert contents(folder) == before
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        assert in_child(line, lambda n=number: signal_while_writing(n)) in (-number, 128 + number)
        assert contents(folder) == before
    assert in_child(line, lambda: signal_while_writing(signal.SIGKILL)) == -signal.SIGKILL
    assert {
        path: text for path, text in contents(folder).items() if path.suffix != ".tmp"
    } == before


def test_a_symbol_table_is_not_replaced_without_its_transducer(folder):
    line = "export -m plain.tlm --format att --dialect openfst -o out"
    run(line.split())
    room = Path("out.syms").stat().st_size
    assert room < Path("out").stat().st_size
    Path("out.syms").write_text("earlier")
    assert in_child(line, lambda: fill_disk(room)) == 1
    assert Path("out.syms").read_text() == "earlier"


def test_a_program_keeps_its_own_handlers_and_may_write_from_a_thread(tmp_path):
    usual = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    handlers = [*map(signal.getsignal, (signal.SIGINT, signal.SIGTERM, signal.SIGHUP))]
    with replace_file(tmp_path / "a"):
        signal.raise_signal(signal.SIGHUP)
    thread = threading.Thread(target=replace_files, args=[{tmp_path / "b": b"b"}])
    thread.start()
    thread.join()
    assert [*map(signal.getsignal, (signal.SIGINT, signal.SIGTERM, signal.SIGHUP))] == handlers
    signal.signal(signal.SIGHUP, usual)
    assert contents(tmp_path) == {tmp_path / "a": b"", tmp_path / "b": b"b"}


def test_replacing_a_model_does_not_disturb_its_reader(folder):
    unused_so_far = twolevel.load("pack.tlm")
    twolevel.load("plain.tlm").save("pack.tlm")
    assert unused_so_far.analyse("merila")[0].analysis == "meri+la+N"
    assert twolevel.load("pack.tlm").language is None


def test_the_refusal_of_windows_is_explained(folder, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    model, before = twolevel.load("plain.tlm"), contents(folder)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(Path, "replace", refuse)
        with pytest.raises(twolevel.InputError, match=r"pack\.tlm: .* a program has it open"):
            model.save("pack.tlm")
    assert contents(folder) == before
