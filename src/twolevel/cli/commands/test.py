import click

from twolevel.cli.file_options import TEXT, file_options, text_file
from twolevel.cli.grammar_options import max_states_option, resolve_option
from twolevel.extras import needing_extra


@click.command(short_help="Run a grammar's tests.")
@click.argument("files", metavar="[LEXC|YAML]...", nargs=-1)
@click.option("--rules", metavar="FILE", help="Two-level rules, in twolc.")
@resolve_option
@click.option("-m", "--model", metavar="MODEL", help="A compiled grammar, instead of its files.")
@click.option(
    "--ignore",
    metavar="SYMBOL",
    type=TEXT,
    multiple=True,
    help="Take this symbol, such as a boundary, out of the forms; may be repeated.",
)
@click.option("--extra-analyses", is_flag=True, help="Forgive analyses that no test lists.")
@click.option("-v", "--verbose", is_flag=True, help="List the tests that pass too.")
@max_states_option
@file_options
def test(
    files: tuple[str, ...],
    rules: str | None,
    resolve: bool,
    model: str | None,
    ignore: tuple[str, ...],
    extra_analyses: bool,
    verbose: bool,
    max_states: int,
) -> None:
    """Run YAML tests, and the tests in lexc and twolc comments, in both directions.

    Files that end in .yaml or .yml hold tests; the others are lexc. The rules that no test
    exercises are listed. The exit status is 1 if a test fails.

    \b
    Example:
      twolevel test nouns.lexc nouns.yaml --rules spelling.twolc
    """
    with needing_extra("compile", "testing a grammar"):
        from twolevel.explaining.wording import name_rule
        from twolevel.testing.suite import Suite

    texts = [text_file(path) for path in files]
    suite = Suite(texts, text_file(rules), model, resolve, ignore, max_states)
    outcomes = suite.run(extra_analyses=extra_analyses)
    for outcome in outcomes:
        if outcome.failure:
            click.echo(f"{outcome.place}: failed: {outcome.name}\n{outcome.failure}\n")
        elif outcome.warning:
            click.echo(f"{outcome.place}: warning: {outcome.name}\n{outcome.warning}\n")
        elif verbose:
            click.echo(f"{outcome.place}: passed: {outcome.name}")
    if unexercised := suite.unexercised():
        all_rules = suite.explainer.rules
        click.echo(f"No test exercises {len(unexercised)} of {len(all_rules.named)} rules:")
        click.echo("".join(f"  {name_rule(all_rules, rule)}\n" for rule in unexercised))
    failed = sum(bool(outcome.failure) for outcome in outcomes)
    click.echo(f"{len(outcomes) - failed} passed, {failed} failed")
    if failed:
        raise click.exceptions.Exit(1)
