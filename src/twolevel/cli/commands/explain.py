import click

import twolevel
from twolevel.cli.file_options import TEXT, file_options, text_file
from twolevel.cli.grammar_options import max_states_option, resolve_option
from twolevel.extras import needing_extra


@click.command(short_help="Show why a grammar gives a form, or why not.")
@click.argument("lexicons", metavar="[LEXC]...", nargs=-1)
@click.option("--rules", metavar="FILE", help="Two-level rules, in twolc.")
@resolve_option
@click.option("-m", "--model", metavar="MODEL", help="A compiled grammar, instead of its files.")
@click.option("-a", "--analysis", metavar="TEXT", type=TEXT, help="The analysis to follow.")
@click.option(
    "-l", "--lexical", metavar="TEXT", type=TEXT, help="A lexical form, for the rules alone."
)
@click.option("-w", "--word", metavar="TEXT", type=TEXT, help="The written word.")
@click.option(
    "-n",
    "limit",
    metavar="N",
    type=click.IntRange(0),
    default=5,
    show_default=True,
    help="Show at most N derivations; 0 shows all.",
)
@max_states_option
@file_options
def explain(
    lexicons: tuple[str, ...],
    rules: str | None,
    resolve: bool,
    model: str | None,
    analysis: str | None,
    lexical: str | None,
    word: str | None,
    limit: int,
    max_states: int,
) -> None:
    """Show the path through the lexicons, the two tapes, and the rule behind each change.

    Give an analysis, a word, or both. If the grammar rejects them, this names the rule or shows
    where the path ends, and the exit status is 1.

    \b
    Examples:
      twolevel explain nouns.lexc --rules spelling.twolc -a fox+N+Pl -w foxs
      twolevel explain -m nouns.tlm -w foxes
      twolevel explain --rules spelling.twolc -l 'fox>s'
    """
    if (model is None) == (not lexicons and rules is None):
        raise click.UsageError("give either a grammar (LEXC files, --rules or both) or --model")
    if analysis is None and lexical is None and word is None:
        raise click.UsageError("give --analysis, --word or both")
    if analysis is not None and lexical is not None:
        raise click.UsageError("give --analysis or --lexical, not both")
    with needing_extra("compile", "explaining"):
        from twolevel.explaining.explainer import Explainer
        from twolevel.explaining.sources import Sources
        from twolevel.explaining.wording import describe

    if model is None:
        sources = Sources.read(map(text_file, lexicons), text_file(rules), resolve)
    else:
        sources = Sources.required_in(twolevel.load(model)._engine.sections)
    explainer = Explainer(sources, max_states)
    explanation = explainer.explain(analysis, word, lexical)
    click.echo(describe(explainer, explanation, limit))
    if not explanation.accepted:
        raise click.exceptions.Exit(1)
