"""Writing the model that a long job made."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from twolevel.cli.interrupts import orderly_interrupts
from twolevel.errors import InputError
from twolevel.files.textfile import readable
from twolevel.model import Model


def check_output(output: str, sources: Iterable[str] = ()) -> None:
    """Refuse before the work begins what could not be written, or would destroy a source."""
    path = Path(output)
    if path.is_dir():
        raise InputError(f"cannot write {output}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {output}: there is no folder {path.parent}")
    for source in sources:
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError(f"cannot write {output}: it is one of the sources")


def save(model: Model, output: str) -> None:
    with orderly_interrupts():
        model.save(output)
    if os.isatty(2):
        click.echo(f"Wrote {readable(output)}", err=True)
