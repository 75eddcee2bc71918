import shutil

import pytest
from support import REPOSITORY
from tiny_pack import tiny_pack

from twolevel.cli import run


@pytest.fixture(scope="session")
def pack(tmp_path_factory):
    return tiny_pack(tmp_path_factory.mktemp("pack"))


@pytest.fixture
def cli(pack, capsys, tmp_path, monkeypatch):
    """Runs a command in a folder that has xx.tlm, plain.tlm, and the files given as keywords."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(pack, "xx.tlm")
    shutil.copy(REPOSITORY / "tests/files/models/version-1.tlm", "plain.tlm")

    def invoke(line, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return run(line.split()), *capsys.readouterr()

    return invoke
