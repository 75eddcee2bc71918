import os

import click

from twolevel.cli.interrupts import orderly_interrupts
from twolevel.cli.saving import check_output
from twolevel.exchange import DIALECTS, FORMATS
from twolevel.model import Model
from twolevel.shipped import find_pack


@click.command(short_help="Write a model for HFST, foma, OpenFst or lttoolbox.")
@click.option("-l", "--language", metavar="LANG", help="A shipped language pack.")
@click.option("-m", "--model", metavar="MODEL", help="A model file.")
@click.option("--format", type=click.Choice(FORMATS), required=True, help="What to write.")
@click.option("--dialect", type=click.Choice(DIALECTS), help="Who will read att.  [default: hfst]")
@click.option("--generator", is_flag=True, help="Write the generator instead of the analyser.")
@click.option("-o", "--output", metavar="FILE", required=True, help="The file to write.")
def export(
    language: str | None,
    model: str | None,
    format: str,
    dialect: str | None,
    generator: bool,
    output: str,
) -> None:
    """Write a model's analyser, or its generator, for another tool.

    Whatever that tool cannot hold is named on standard error.

    \b
    Examples:
      twolevel export -m nouns.tlm --format hfstol -o nouns.hfstol
      twolevel export -m nouns.tlm --format att --dialect lttoolbox -o nouns.att
    """
    from twolevel.engine import Engine

    if (language is None) == (model is None):
        raise click.UsageError("give either -l or -m")
    if dialect is not None and format != "att":
        raise click.UsageError("--dialect goes with --format att")
    path = find_pack(str(language)) if model is None else model
    check_output(output, [os.fspath(path)])
    source = Model(Engine.read(path))
    with orderly_interrupts():
        notices = source.export(output, format, generator=generator, dialect=dialect)
    for notice in notices:
        click.echo(f"note: {notice}", err=True)
    if os.isatty(2):
        click.echo(f"Wrote {output}", err=True)
