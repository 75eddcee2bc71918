import io

import pytest

from twolevel import InputError
from twolevel.files.reading import read_lines, read_text
from twolevel.files.source import Source
from twolevel.files.textfile import TextFile
from twolevel.files.writing import replace_file


class Trickle(io.BytesIO):
    """Like a slow pipe."""

    def read1(self, size):
        return self.read(1)


@pytest.mark.parametrize("stream", [io.BytesIO, Trickle])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_as_people_save_them(stream, encoding, end):
    lines = ["né", "", " a\u2028b\x0c ", "😀"]
    blocks = read_lines(stream(end.join(lines).encode(encoding)), TextFile("f"))
    assert "".join(block.text for block in blocks).split("\n") == [*lines, ""]


def test_a_bad_byte_is_located_after_the_good_lines_are_given():
    good, bad = read_lines(io.BytesIO(b"a\nb\nn\xe9e\n"), TextFile("words.txt"))
    assert (good.text, good.problem) == ("a\nb\n", "")
    assert (bad.first, bad.problem[:9]) == (3, "byte 0xE9")


def test_a_file_that_cannot_be_read(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_text(path)


def test_an_error_shows_its_line_and_a_caret():
    error = Source("g.lexc", "one\n\ttwo é!\n").error(10, "what is this?")
    assert str(error) == "g.lexc:2:7: error: what is this?\n  \ttwo é!\n  \t     ^"


def test_an_interrupted_write_leaves_only_the_old_file(tmp_path):
    path = tmp_path / "model"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), replace_file(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_a_write_follows_a_link_and_keeps_the_permissions(tmp_path):
    path, link = tmp_path / "model", tmp_path / "link"
    path.write_bytes(b"old")
    path.chmod(0o640)
    link.symlink_to(path)
    with replace_file(link) as stream:
        stream.write(b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o640)


def test_a_file_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="cannot write"), replace_file(tmp_path / "no" / "model"):
        pass
