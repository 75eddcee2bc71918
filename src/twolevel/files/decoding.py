"""From bytes to text: finds the encoding, and tells what is wrong with what is not text."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from typing import cast

from twolevel.errors import InputError
from twolevel.files.textfile import TextFile, shortened

_SAMPLE_BYTES = 4096
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # It begins as UTF-16's does.
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SIGNATURES = {
    rb"PK\x03\x04": "a spreadsheet, a document or a zip archive; save it as CSV or plain text",
    rb"\xd0\xcf\x11\xe0": "an old Excel or Word file; save it as CSV or plain text",
    rb"%PDF-\d": "a PDF; save it as plain text",
    rb"\{\\rtf\d": "rich text (RTF); save it as plain text",
    rb"\x89TLM": "a twolevel model, which goes after -m",
    rb"HFST\0|\xd6\xfd\xb2\x7e|##foma-net |LTTB\0": "a transducer; 'twolevel import' reads those",
    rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": "packed, but not by gzip; unpack it",
    rb"(?s:.{257})ustar[\0 ]": "a tar archive; unpack it",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
}
_CONTROL_BYTES = bytes([*range(9), *range(14, 27), *range(28, 32)])
_FEWEST_CONTROL_BYTES = 8
# A byte that cannot be decoded becomes a lone surrogate, which no good text has.
_MARK_BAD_BYTES = "twolevel.mark"
_FIRST_MARK = 0xDC00
SURROGATE = re.compile("[\ud800-\udfff]")


def _mark_bad_bytes(error: UnicodeError) -> tuple[str, int]:
    """As `surrogateescape`, but for any byte, since UTF-16's bad ones may be below 128."""
    failure = cast(UnicodeDecodeError, error)
    bad = failure.object[failure.start : failure.end]
    return "".join(chr(_FIRST_MARK + byte) for byte in bad), failure.end


codecs.register_error(_MARK_BAD_BYTES, _mark_bad_bytes)


class Decoder:
    """Gives text with `\\n` line ends, in which `problem` finds what could not be decoded."""

    def __init__(self, blocks: Iterator[bytes], file: TextFile) -> None:
        start = b""
        for block in blocks:  # A pipe may deliver even a byte-order mark in pieces.
            start += block
            if len(start) >= _SAMPLE_BYTES or b"\n" in block or b"\r" in block:
                break
        self._blocks = chain([start], blocks)
        self._file = file
        self.encoding = _encoding_of(start[:_SAMPLE_BYTES], file)

    def __iter__(self) -> Iterator[str]:
        after_return = False
        at_line_start = True
        for text in filter(None, self._decoded()):
            text = text.removeprefix("\n") if after_return else text
            after_return = text.endswith("\r")
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            if "\ufeff" in text:  # Files that were joined have a mark each.
                text = (text.lstrip("\ufeff") if at_line_start else text).replace("\n\ufeff", "\n")
            if text:
                at_line_start = text.endswith("\n")
                yield text

    def _decoded(self) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(self.encoding)(_MARK_BAD_BYTES)
        is_doubted = not self.encoding.startswith("utf")
        try:
            for block in self._blocks:
                if is_doubted and not block.isascii():
                    is_doubted = False
                    if is_utf8(block):
                        self._file.notify(
                            f"{self._file.name} looks like UTF-8, but is read as "
                            f"{self._file.encoding}, as --encoding says"
                        )
                yield decoder.decode(block)
            yield decoder.decode(b"", final=True)
        except UnicodeError as error:  # Some codecs take no error handler.
            raise InputError(f"cannot read {self._file.name} as {self.encoding}") from error

    def problem(self, line: str) -> str:
        """Why a line could not be decoded, and what to do. It is empty for a good line."""
        if not (mark := SURROGATE.search(line)):
            return ""
        fault = f"byte 0x{ord(mark[0]) & 0xFF:02X} is not valid {self.encoding.upper()}"
        if self.encoding.startswith(("utf-16", "utf-32")):
            return f"{fault}: half of a character is missing"
        if self.encoding != "utf-8":
            return f"{fault}; give the file's true encoding with --encoding"
        start = line.rfind(" ", max(0, mark.start() - 30), mark.start()) + 1
        word = shortened(line[max(start, mark.start() - 30) :]).removesuffix("…").split()[0]
        raw = word.encode(errors="surrogateescape")
        if re.search(rb"\xed[\xa0-\xbf][\x80-\xbf]", raw):
            return f"{fault}: it begins a lone surrogate, which is half of a character"
        # Western languages have few accents in a row, and other scripts have little else.
        run = re.search(rb"[\x80-\xff]{4,}", raw)
        if run and re.search(rb"[\x80-\xa7\xa9-\xb7\xb9-\xbf]", run[0]):
            return f"{fault}: name the file's code page, as in --encoding gbk, or save it as UTF-8"
        likely = "Windows-1251" if run else "Windows-1252"
        return (
            f"{fault}. If it should read {raw.decode(likely, 'replace')!r}, the file is {likely}: "
            f"give --encoding {likely.lower()}, or save it as UTF-8"
        )


def has_surrogate(text: str) -> bool:
    """Much quicker than a search."""
    try:
        text.isascii() or text.encode()
    except UnicodeEncodeError:
        return True
    return False


def is_utf8(start: bytes) -> bool:
    """Whether these bytes have characters beyond ASCII, all of them in UTF-8."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(start).isascii()
    except UnicodeError:
        return False


def unicode_form(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 or UTF-32."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if b"\0" not in start:
        return None
    return next((each for each in _WIDE_ENCODINGS if _reads_as(start[:_SAMPLE_BYTES], each)), None)


def _encoding_of(start: bytes, file: TextFile) -> str:
    for signature, what in _SIGNATURES.items():
        if re.match(signature, start):
            raise InputError(f"{file.name} is not plain text: it seems to be {what}")
    given = codecs.lookup(file.encoding or "utf-8").name.removesuffix("-sig")
    if given in _WIDE_ENCODINGS and not start.startswith(tuple(_BYTE_ORDER_MARKS)):
        return given
    if found := unicode_form(start):
        return found
    if given in ("utf-16", "utf-32"):
        return f"{given}-le"
    controls = len(start) - len(start.translate(None, _CONTROL_BYTES))
    if controls >= max(_FEWEST_CONTROL_BYTES, len(start) // 16):
        raise InputError(
            f"{file.name} is not plain text: it seems to be binary data. "
            "If it is UTF-16 or UTF-32, say which with --encoding"
        )
    return given


def _reads_as(start: bytes, encoding: str) -> bool:
    """UTF-8 with a stray NUL must not pass, though nearly any two bytes are a UTF-16 character."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(start)
    except UnicodeError:
        return False
    letters = "".join(text.split())
    ends = text.count("\n") + text.count("\r")
    if len(text) < 2 or letters.encode(encoding).count(b"\n") > ends:
        return False
    if any(unicodedata.category(letter) in ("Cc", "Cn", "Co") for letter in set(letters)):
        return False
    if 2 * sum(letter < "\u2000" for letter in letters) >= len(letters):
        return True
    return ends > 0 and not start.isascii() and not is_utf8(start)
