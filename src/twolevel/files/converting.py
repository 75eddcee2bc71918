"""UTF-8 copies, for the readers that open their files by themselves."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from twolevel.errors import GrammarError, InputError
from twolevel.files.decoding import unicode_form
from twolevel.files.reading import open_binary, read_text
from twolevel.files.textfile import TextFile
from twolevel.files.unpacking import byte_blocks


@contextmanager
def utf8_file(file: TextFile) -> Iterator[str | os.PathLike[str]]:
    """The file itself, unless it is text in another encoding."""
    if file.encoding is None and not _is_wide(file):
        yield file
        return
    with TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        copy.write_bytes(read_text(file).encode())
        with _named_as(copy, file):
            yield copy


@contextmanager
def utf8_folder(root: TextFile, patterns: list[str]) -> Iterator[Path]:
    """A folder with those files of `root` that match. What is not text is copied as it is."""
    if root.encoding is None:
        yield Path(root)
        return
    with TemporaryDirectory() as folder:
        for path in (path for pattern in patterns for path in Path(root).glob(pattern)):
            if path.is_file():
                try:
                    content = read_text(replace(root, path=path)).encode()
                except InputError:  # Whoever reads it as text will say so.
                    content = path.read_bytes()
                copy = Path(folder, path.relative_to(root))
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
        with _named_as(Path(folder), root):
            yield Path(folder)


def _is_wide(file: TextFile) -> bool:
    if not Path(file).is_file():  # A pipe can be read only once.
        return False
    with open_binary(file) as stream:
        try:
            start = next(byte_blocks(stream, file.name), b"")
        except InputError:
            return False
    return unicode_form(start) not in (None, "utf-8")


@contextmanager
def _named_as(copy: Path, original: TextFile) -> Iterator[None]:
    try:
        yield
    except GrammarError as error:
        name = error.file.replace(str(copy), original.name)
        raise GrammarError(error.message, replace(error.location, file=name)) from None
    except InputError as error:
        raise InputError(str(error).replace(str(copy), original.name)) from None
