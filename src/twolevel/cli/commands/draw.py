from pathlib import Path
from typing import TYPE_CHECKING

import click

from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import TEXT, file_options, text_file
from twolevel.cli.grammar_options import max_states_option, resolve_option
from twolevel.cli.interrupts import orderly_interrupts
from twolevel.cli.messages import notice
from twolevel.cli.model_options import DEFAULT_LANGUAGE, model_options, model_path
from twolevel.cli.saving import check_output
from twolevel.errors import InputError
from twolevel.extras import needing_extra
from twolevel.files.source import Source
from twolevel.files.writing import replace_file

if TYPE_CHECKING:
    from twolevel.drawing.graph import Graph

_ENDINGS = {".svg": "svg", ".dot": "dot", ".gv": "dot"}
_LATTICE_PATHS = 8


@click.command(short_help="Draw continuation classes, a rule, or a word's analyses.")
@click.argument("lexicons", metavar="[LEXC]...", nargs=-1)
@click.option(
    "--from", "start", metavar="LEXICON", type=TEXT, help="Start at this lexicon.  [default: Root]"
)
@click.option(
    "--depth",
    type=click.IntRange(0),
    metavar="N",
    help="Follow N continuations; 0 is all.  [default: what stays readable]",
)
@click.option("--rules", metavar="FILE", help="Draw a rule of this twolc file.")
@click.option("--rule", metavar="NAME", type=TEXT, help="Its name, a part of that, or its number.")
@resolve_option
@click.option("--word", metavar="WORD", type=TEXT, help="Draw the lattice of this word's analyses.")
@click.option("--tree", is_flag=True, help="Draw the word's tree instead; needs a pack.")
@model_options(DEFAULT_LANGUAGE)
@click.option(
    "-n",
    type=click.IntRange(0),
    metavar="N",
    help=f"Draw the N best analyses; 0 is all.  [default: {_LATTICE_PATHS}, or 1 tree]",
)
@click.option("--no-guess", is_flag=True, help="Use known morphemes only.")
@click.option("-o", "--output", metavar="FILE", help="[default: standard output]")
@click.option(
    "--format",
    "layout",
    type=click.Choice(["svg", "dot"]),
    help="[default: by the ending of FILE, or svg]",
)
@max_states_option
@file_options
def draw(
    lexicons: tuple[str, ...],
    start: str | None,
    depth: int | None,
    rules: str | None,
    rule: str | None,
    resolve: bool,
    word: str | None,
    tree: bool,
    language: str | None,
    model: str | None,
    n: int | None,
    no_guess: bool,
    output: str | None,
    layout: str | None,
    max_states: int,
) -> None:
    """Draw the continuation classes of LEXC files, one rule, or the analyses of a word.

    SVG needs Graphviz.

    \b
    Examples:
      twolevel draw nouns.lexc --from Nouns --depth 2 -o classes.svg
      twolevel draw --rules spelling.twolc --rule epenthesis -o rule.svg
      twolevel draw --word unlockable -o lattice.svg
      twolevel draw --word unlockable --tree -o tree.dot
    """
    if [bool(lexicons), rules is not None, word is not None].count(True) != 1:
        raise click.UsageError("give one thing to draw: LEXC files, --rules or --word")
    if not lexicons and (start, depth) != (None, None):
        raise click.UsageError("--from and --depth need LEXC files")
    if rules is None and (rule is not None or resolve):
        raise click.UsageError("--rule and --resolve need --rules")
    if word is None and (tree or no_guess or (language, model, n) != (None, None, None)):
        raise click.UsageError("--tree, -l, -m, -n and --no-guess need --word")
    output = None if output == "-" else output
    if output is not None:
        check_output(output, filter(None, [*lexicons, rules, model]))
        layout = layout or _ENDINGS.get(Path(output).suffix.lower())
        if layout is None:
            raise click.UsageError(f"{output} ends in neither .svg nor .dot: give --format")
    if word is not None:
        graph = _word(word, model_path(language, model, DEFAULT_LANGUAGE), n, not no_guess, tree)
    elif rules is not None:
        graph = _rule(rules, rule, resolve, max_states)
    else:
        graph = _lexicons(lexicons, start, depth)
    content = (graph.dot() if layout == "dot" else graph.svg()).encode()
    if output is None:
        click.echo(content, nl=False)
    else:
        with orderly_interrupts(), replace_file(output) as stream:
            stream.write(content)
    for message in graph.notices:
        notice(message)


def _lexicons(paths: tuple[str, ...], start: str | None, depth: int | None) -> "Graph":
    with needing_extra("compile", "drawing a lexicon"), ProgressBar() as bar:
        from twolevel.compiler.lexc.parsing import parse_lexc
        from twolevel.drawing.lexicons import draw_lexicons

        return draw_lexicons(
            parse_lexc([Source.read(text_file(path)) for path in paths], bar), start, depth
        )


def _rule(path: str, name: str | None, resolve: bool, max_states: int) -> "Graph":
    with needing_extra("compile", "drawing a rule"), ProgressBar() as bar:
        from twolevel.compiler.twolc import compile_rules
        from twolevel.drawing.rules import draw_rule, find_rule

        source = Source.read(text_file(path))
        rules = compile_rules(source, resolve=resolve, progress=bar, max_states=max_states)
        return draw_rule(rules, find_rule(rules, name))


def _word(word: str, model: str, n: int | None, guess: bool, tree: bool) -> "Graph":
    from twolevel.drawing.words import MAX_ANALYSES, draw_lattice, draw_trees
    from twolevel.engine import Engine

    engine = Engine.read(model)
    if tree:
        engine.require_ranked("draw a tree", "it has no word grammar")
    usual = 1 if tree else _LATTICE_PATHS
    count = usual if n is None else min(n or MAX_ANALYSES, MAX_ANALYSES)
    analyses = engine.analyser(count + 1, guess)([word])[0]
    if not analyses:
        raise InputError(f"nothing to draw: {word!r} has no analysis")
    graph = (draw_trees if tree else draw_lattice)(word, analyses[:count])
    if len(analyses) > count and count != n and count > 1:
        graph.notices.append(f"Only the {count} best analyses are shown.")
    return graph
