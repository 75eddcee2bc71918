import os

import click

from twolevel.cli.file_options import TEXT
from twolevel.cli.interrupts import orderly_interrupts
from twolevel.cli.model_options import model_options, model_path
from twolevel.cli.saving import check_output
from twolevel.exchange import DIALECTS, FORMATS, PATTERN_FORMATS
from twolevel.files.textfile import readable
from twolevel.model import Model


@click.command(short_help="Write a model for HFST, foma, OpenFst, lttoolbox, TeX or pyphen.")
@model_options()
@click.option(
    "--format", type=click.Choice(FORMATS + PATTERN_FORMATS), required=True, help="What to write."
)
@click.option("--dialect", type=click.Choice(DIALECTS), help="Who will read att.  [default: hfst]")
@click.option("--generator", is_flag=True, help="Write the generator instead of the analyser.")
@click.option(
    "--boundary", metavar="MARK", type=TEXT, help="In tex or pyphen, break at this type only."
)
@click.option("-o", "--output", metavar="FILE", required=True, help="The file to write.")
def export(
    language: str | None,
    model: str | None,
    format: str,
    dialect: str | None,
    generator: bool,
    boundary: str | None,
    output: str,
) -> None:
    """Write a model's analyser, or its generator, for another tool.

    The formats tex and pyphen hold a learned model's patterns instead.
    Whatever that tool cannot hold is named on standard error.

    \b
    Examples:
      twolevel export -m nouns.tlm --format hfstol -o nouns.hfstol
      twolevel export -m nouns.tlm --format att --dialect lttoolbox -o nouns.att
      twolevel export -m learned.tlm --format pyphen -o hyph_words.dic
    """
    from twolevel.engine import Engine

    path = model_path(language, model)
    if dialect is not None and format != "att":
        raise click.UsageError("--dialect goes with --format att")
    if boundary is not None and format not in PATTERN_FORMATS:
        raise click.UsageError("--boundary goes with --format tex or pyphen")
    if generator and format in PATTERN_FORMATS:
        raise click.UsageError(f"--generator does not go with --format {format}")
    check_output(output, [path])
    source = Model(Engine.read(path))
    with orderly_interrupts():
        notices = source.export(
            output, format, generator=generator, dialect=dialect, boundary=boundary
        )
    for notice in notices:
        click.echo(f"note: {notice}", err=True)
    if os.isatty(2):
        click.echo(f"Wrote {readable(output)}", err=True)
