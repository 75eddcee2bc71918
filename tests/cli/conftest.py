import pytest
from support import MODEL

from twolevel.cli import run


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a line in a scratch folder, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more):
        status = run([MODEL if word == "MODEL" else word for word in line.split()] + list(more))
        return status, *capsys.readouterr()

    return invoke
