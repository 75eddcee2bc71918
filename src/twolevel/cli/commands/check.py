import click

from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import file_options, text_file
from twolevel.cli.grammar_options import max_states_option, resolve_option
from twolevel.extras import needing_extra


@click.command(short_help="Find the mistakes in lexc and twolc files.")
@click.argument("lexicons", metavar="[LEXC]...", nargs=-1)
@click.option("--rules", metavar="FILE", help="Two-level rules, in twolc.")
@resolve_option
@click.option("--strict", is_flag=True, help="Exit with 1 after warnings too.")
@click.option(
    "--ignore",
    metavar="KIND",
    multiple=True,
    help="Leave out this kind of finding, such as lost-entry; may be repeated.",
)
@click.option("--all", "everything", is_flag=True, help="Do not shorten a long report.")
@click.option(
    "--format",
    "layout",
    type=click.Choice(["text", "json"]),
    default="text",
    help="json is for editors, and is never shortened.",
)
@max_states_option
@file_options
def check(
    lexicons: tuple[str, ...],
    rules: str | None,
    resolve: bool,
    strict: bool,
    ignore: tuple[str, ...],
    everything: bool,
    layout: str,
    max_states: int,
) -> None:
    """Report the mistakes in a grammar, each with its place and a likely fix.

    The exit status is 1 if there are errors, or with --strict any findings.

    \b
    Example:
      twolevel check nouns.lexc --rules spelling.twolc
    """
    if not lexicons and rules is None:
        raise click.UsageError("give a LEXC file, --rules, or both")
    with needing_extra("compile", "checking a grammar"), ProgressBar() as bar:
        from twolevel.checking.grammar import check_grammar
        from twolevel.checking.report import as_json, as_text
        from twolevel.files.source import Source

        findings = check_grammar(
            [Source.read(text_file(path)) for path in lexicons],
            None if rules is None else Source.read(text_file(rules)),
            resolve=resolve,
            progress=bar,
            max_states=max_states,
            ignore=ignore,
        )
    if layout == "json":
        click.echo(as_json(findings))
    else:
        click.echo("\n".join(as_text(findings, everything=everything)))
    if any(strict or finding.severity == "error" for finding in findings):
        raise click.exceptions.Exit(1)
