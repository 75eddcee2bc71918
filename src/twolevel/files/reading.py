"""The one place where text is read: a whole file, or a stream's lines. See docs/input-files.md."""

import os
from collections.abc import Iterator
from dataclasses import replace
from io import BufferedReader
from itertools import groupby
from typing import NamedTuple

from twolevel.errors import InputError
from twolevel.files.decoding import SURROGATE, Decoder, has_surrogate, is_utf8
from twolevel.files.textfile import FilePath, TextFile, shortened
from twolevel.files.unpacking import byte_blocks, open_binary

MAX_LINE_LENGTH = 1_000_000
_SENTENCE_REACH = 2000


class Lines(NamedTuple):
    """Lines that each end in `\\n`, and the number of the first.

    With a `problem`, it is one line that cannot be used, made fit to print. A long line of running
    text comes in pieces: `offset` is where the text starts in its first line, and with `is_open`
    its last line goes on.
    """

    text: str
    first: int
    problem: str = ""
    offset: int = 0
    is_open: bool = False


def read_text(path: FilePath) -> str:
    """A whole file, with `\\n` line ends."""
    file = TextFile.of(path)
    blocks = _all_blocks(file)
    # One encoding is given for all of a command's files, of which some may be UTF-8.
    if file.encoding and is_utf8(content := b"".join(blocks)) and b"\0" not in content:
        file = replace(file, encoding=None)
    decoder = Decoder(iter(blocks), file)
    pieces = []
    for piece in decoder:
        pieces.append(piece)
        if has_surrogate(piece):
            *good, bad = _up_to_first_bad_line("".join(pieces))
            raise InputError(f"{file.name}:{len(good) + 1}: {decoder.problem(bad)}")
    return "".join(pieces)


def _up_to_first_bad_line(text: str) -> list[str]:
    end = text.find("\n", next(SURROGATE.finditer(text)).start())
    return (text if end < 0 else text[:end]).split("\n")


def _all_blocks(file: TextFile) -> list[bytes]:
    blocks = []
    room = file.max_megabytes << 20
    with open_binary(file) as stream:
        if os.fstat(stream.fileno()).st_size <= room:
            for block in byte_blocks(stream, file.name):
                blocks.append(block)
                if (room := room - len(block)) < 0:
                    break
            else:
                return blocks
    raise InputError(
        f"{file.name} holds over {file.max_megabytes:,} MB, too much to read whole; "
        "--max-size raises the limit"
    )


def read_lines(
    stream: BufferedReader,
    file: TextFile,
    max_length: int = MAX_LINE_LENGTH,
    *,
    is_running_text: bool = False,
) -> Iterator[Lines]:
    """Whatever has arrived: a file gives large blocks, and a waiting program is answered at once.

    `max_length` bounds a line, or in running text a stretch with no blank.
    """
    decoder = Decoder(byte_blocks(stream, file.name), file)
    too_long = f"over {max_length:,} characters"
    too_long = f"has {too_long} with no blank" if is_running_text else f"has {too_long}"

    def problem(line: str) -> str:
        stretches = line.split() if is_running_text and len(line) > max_length else [line]
        if any(len(stretch) > max_length for stretch in stretches):
            return f"the line {too_long}; --max-length raises the limit"
        if "\0" in line and not is_running_text:
            return decoder.problem(line) or "the line has a NUL character"
        return decoder.problem(line)

    for lines in _whole_lines(iter(decoder), max_length, is_running_text):
        is_short = len(lines.text) <= max_length
        if is_short and "\0" not in lines.text and not has_surrogate(lines.text):
            yield lines
            continue
        rows = lines.text[:-1].split("\n")
        number, offset = lines.first, lines.offset
        for fault, group in groupby(rows, problem):
            for text in map(_printable, group) if fault else ["\n".join(group)]:
                yield Lines(f"{text}\n", number, fault, offset, lines.is_open)
                number, offset = number + text.count("\n") + 1, 0


def _printable(line: str) -> str:
    return SURROGATE.sub("\ufffd", shortened(line)).replace("\0", "\ufffd")


def _whole_lines(blocks: Iterator[str], max_length: int, may_cut: bool) -> Iterator[Lines]:
    """Of a line that is too long, and is not cut into pieces, only the start is kept."""
    unfinished: list[str] = []
    number, offset, length = 1, 0, 0
    is_skipping = False
    for block in blocks:
        if is_skipping:
            _, line_end, block = block.partition("\n")
            is_skipping = not line_end
        if end := block.rfind("\n") + 1:
            yield Lines("".join([*unfinished, block[:end]]), number, offset=offset)
            unfinished, number, offset, length = [], number + block.count("\n"), 0, 0
        if end < len(block):
            unfinished.append(block[end:])
            length += len(block) - end
        if length > max_length:
            text = "".join(unfinished)
            if cut := may_cut and _place_to_cut(text):
                yield Lines(f"{text[:cut]}\n", number, offset=offset, is_open=True)
                unfinished, offset, length = [text[cut:]], offset + cut, length - cut
            else:
                yield Lines(f"{text}\n", number, offset=offset)
                unfinished, number, offset, length = [], number + 1, 0, 0
                is_skipping = True
    if unfinished:
        yield Lines("".join([*unfinished, "\n"]), number, offset=offset)


def _place_to_cut(text: str) -> int:
    """After a sentence if one ends near, so as not to divide a phrase that a lexicon lists."""
    if (stop := text.rfind(". ", -_SENTENCE_REACH)) >= 0:
        return stop + 2
    return len(text) if text[-1].isspace() else len(text) - len(text.rsplit(None, 1)[-1])
