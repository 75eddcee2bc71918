"""A UTF-8 copy of a pack's sources, whose many readers open their files by themselves."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from twolevel.errors import GrammarError, InputError
from twolevel.files.reading import read_text
from twolevel.files.textfile import TextFile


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


@contextmanager
def _named_as(copy: Path, original: TextFile) -> Iterator[None]:
    try:
        yield
    except GrammarError as error:
        name = error.file.replace(str(copy), original.name)
        raise GrammarError(error.message, replace(error.location, file=name)) from None
    except InputError as error:
        raise InputError(str(error).replace(str(copy), original.name)) from None
