import click

import twolevel
from twolevel.cli.file_options import encoding_option, text_file
from twolevel.cli.saving import check_output, save
from twolevel.exchange import DIALECTS


@click.command("import", short_help="Make a model from another tool's transducer.")
@click.argument("file")
@click.option("--generator", is_flag=True, help="FILE generates: its tool reads analyses with it.")
@click.option("--dialect", type=click.Choice(DIALECTS), help="Who wrote FILE, if it is AT&T text.")
@click.option("-o", "--output", metavar="MODEL", required=True, help="The model file to write.")
@encoding_option
def import_(file: str, generator: bool, dialect: str | None, output: str) -> None:
    """Make a model from an HFST, foma, OpenFst or AT&T file, recognised by its content.

    The model analyses what hfst-lookup or flookup would read. If that is the analysis, as in what
    hfst-lexc makes, give --generator. Either way the model does both.

    \b
    Example:
      twolevel import analyser.hfstol -o analyser.tlm
    """
    check_output(output, [file])
    save(twolevel.import_file(text_file(file), generator=generator, dialect=dialect), output)
