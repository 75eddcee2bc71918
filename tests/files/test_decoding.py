import codecs
import gzip
import io
import random
import zipfile

import pytest
from support import REPOSITORY

from twolevel import InputError
from twolevel.files.reading import read_lines, read_text
from twolevel.files.textfile import TextFile

WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


class Pipe(io.BytesIO):
    """Delivers a few bytes at a time."""

    def __init__(self, content, seed=0):
        super().__init__(content)
        self.chance = random.Random(seed)

    def read1(self, size):
        return self.read(self.chance.randint(1, 7))


def lines_of(content, **options):
    return list(read_lines(Pipe(content), TextFile("f"), **options))


def text_of(content):
    return "".join(lines.text for lines in lines_of(content))


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        (tmp_path / "f").write_bytes(content)
        return read_text(TextFile(tmp_path / "f", **options))

    return read_content


@pytest.mark.parametrize("text", ["cats\ncafé\n", "кот\nёж\n", "漢字\n上海\n言葉\n", "a\n"])
@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_each_unicode_form_is_recognised(read, text, encoding, mark, pack):
    assert read(pack((mark + text).replace("\n", "\r\n").encode(encoding))) == text


@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_a_slow_pipe_of_joined_gzip_files(encoding, mark):
    members = [gzip.compress(f"{mark}{word}\r\n".encode(encoding)) for word in ("cats", "café")]
    assert text_of(b"".join(members) + bytes(9)) == "cats\ncafé\n"


@pytest.mark.parametrize("content", [b"a\0\n", b"ab\0\n", b"cats\n\0\ndog\n", b"\0\n", b"a\0b\n"])
def test_a_stray_nul_is_not_taken_for_utf16(read, content):
    assert read(content) == content.decode()


def test_gzip_cut_or_changed_anywhere_is_an_error(read):
    whole = gzip.compress(b"cats\ndogs\n" * 50)
    for length in range(2, len(whole)):
        with pytest.raises(InputError, match="cut short"):
            read(whole[:length])
    with pytest.raises(InputError, match="damaged"):
        read(whole[:-5] + bytes([whole[-5] ^ 1]) + whole[-4:])


@pytest.mark.parametrize(
    ("word", "encoding"), [("café", "windows-1252"), ("слово", "windows-1251")]
)
def test_a_code_page_is_named_and_then_read(read, word, encoding):
    content = f"a\nthe {word} b\n".encode(encoding)
    with pytest.raises(InputError, match=f"f:2: .*'{word}'.* --encoding {encoding}"):
        read(content)
    assert read(content, encoding=encoding) == f"a\nthe {word} b\n"


def test_an_encoding_does_not_spoil_the_files_that_are_unicode(read):
    for content in "café".encode(), codecs.BOM_UTF8 + "café".encode(), "café".encode("utf-16"):
        assert read(content, encoding="cp1252") == "café"
    notices = []
    file = TextFile("f", "cp1252", notify=notices.append)
    assert next(read_lines(io.BytesIO("é\n".encode()), file)).text == "Ã©\n"
    assert "looks like UTF-8" in notices[0]


@pytest.mark.parametrize("name", ["klingon", "base64", "", "a\0"])
def test_an_unknown_encoding(name):
    with pytest.raises(InputError, match="unknown encoding"):
        TextFile("f", name)


def test_what_is_not_text_is_named(read):
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    for content, what in [
        (workbook.getvalue(), "spreadsheet"),
        ((REPOSITORY / "tests/files/models/version-1.tlm").read_bytes(), "twolevel model"),
        (b"\xfd7zXZ\0", "not by gzip"),
        (random.Random(1).randbytes(5000), "binary data"),
        (bytes(5000), "binary data"),
    ]:
        with pytest.raises(InputError, match=what):
            read(content)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"a\nn\xe9e\nb", "Windows-1252"),
        (b"a\nx\xed\xa0\x80\nb", "lone surrogate"),
        ("a\n\ud800x\nb".encode("utf-16", "surrogatepass"), "half of a character"),
        (b"a\nx\0y\nb", "NUL"),
        (b"a\n" + b"x" * 11 + b"\nb", "over 10 characters"),
        (b"a\n" + b"x" * 999 + b"\nb", "over 10 characters"),
    ],
)
def test_a_bad_line_is_set_apart(content, problem):
    before, bad, after = lines_of(content, max_length=10)
    assert (before[:3], after[:3]) == (("a\n", 1, ""), ("b\n", 3, ""))
    assert bad.first == 2
    assert problem in bad.problem


def test_a_line_at_the_limit_is_kept():
    assert lines_of(b"x" * 10, max_length=10)[0][:3] == ("x" * 10 + "\n", 1, "")


@pytest.mark.parametrize("seed", range(20))
def test_the_pieces_of_long_lines_make_the_text(seed):
    chance = random.Random(seed)
    words = ("é" * chance.randint(0, 9) + chance.choice([*9 * " ", ". ", "\n"]) for _ in range(200))
    text = "".join(words) + "\n"
    joined = ""
    for lines in read_lines(Pipe(text.encode(), seed), TextFile("f"), 12, is_running_text=True):
        assert not lines.problem
        assert lines.first == joined.count("\n") + 1
        assert lines.offset == len(joined.rpartition("\n")[2])
        joined += lines.text[:-1] if lines.is_open else lines.text
    assert joined == text


def test_a_file_that_is_read_whole_has_a_limit(read):
    content = b"a" * (1 << 20)
    assert len(read(content, max_megabytes=1)) == 1 << 20
    for pack in bytes, gzip.compress:
        with pytest.raises(InputError, match=r"over 1 MB.*--max-size"):
            read(pack(content + b"a"), max_megabytes=1)
