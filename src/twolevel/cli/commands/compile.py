import click

import twolevel
from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import TEXT, file_options, text_file
from twolevel.cli.grammar_options import max_states_option, resolve_option
from twolevel.cli.saving import check_output, save


@click.command(short_help="Make a model from lexc and twolc files.")
@click.argument("lexicons", metavar="[LEXC]...", nargs=-1)
@click.option("--rules", metavar="FILE", help="Two-level rules, in twolc.")
@resolve_option
@click.option("--guess", is_flag=True, help="Add unknown roots, learned from the lexicon's stems.")
@click.option(
    "--stems",
    metavar="LEXICON",
    type=TEXT,
    multiple=True,
    help="Guess in this lexicon, instead of in all that have many stems; may be repeated.",
)
@click.option(
    "--no-sources",
    is_flag=True,
    help="Leave the files' text, which explain reads, out of the model.",
)
@click.option("-o", "--output", metavar="MODEL", required=True, help="The model file to write.")
@max_states_option
@file_options
def compile(
    lexicons: tuple[str, ...],
    rules: str | None,
    resolve: bool,
    guess: bool,
    stems: tuple[str, ...],
    no_sources: bool,
    output: str,
    max_states: int,
) -> None:
    """Make a model from a grammar.

    Several LEXC files are read as if concatenated. With none, the model applies the rules to any
    string.

    \b
    Example:
      twolevel compile nouns.lexc --rules spelling.twolc -o nouns.tlm
    """
    sources = lexicons if rules is None else (*lexicons, rules)
    if not sources:
        raise click.UsageError("give a LEXC file, --rules, or both")
    check_output(output, sources)
    with ProgressBar() as bar:
        model = twolevel.compile(
            [text_file(path) for path in lexicons],
            text_file(rules),
            resolve=resolve,
            guess=stems or guess,
            keep_sources=not no_sources,
            max_states=max_states,
            progress=bar,
        )
    for warning in model.warnings:
        click.echo(warning, err=True)
    save(model, output)
