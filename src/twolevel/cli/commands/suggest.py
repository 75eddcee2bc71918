import json
from collections import Counter

import click

from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import encoding_option, max_length_option, text_file
from twolevel.cli.messages import Refusals
from twolevel.cli.model_options import DEFAULT_LANGUAGE, model_options, model_path
from twolevel.files.reading import read_lines
from twolevel.files.unpacking import open_binary
from twolevel.running_text import split_words

_FORMS_SHOWN = 8


@click.command(short_help="Propose lexicon entries for the unknown words of a text.")
@click.argument("corpus")
@model_options(DEFAULT_LANGUAGE, "A pack, or a grammar compiled with --guess.")
@click.option("-n", "count", type=click.IntRange(0), default=0, help="The N best; 0 is all.")
@click.option(
    "--min-forms",
    type=click.IntRange(1),
    default=1,
    show_default=True,
    help="Leave out entries that fewer different forms support.",
)
@click.option("--format", "layout", type=click.Choice(["text", "json"]), default="text")
@max_length_option
@encoding_option
def suggest(
    corpus: str,
    language: str | None,
    model: str | None,
    count: int,
    min_forms: int,
    layout: str,
    max_length: int,
) -> None:
    """Propose entries for the words of CORPUS that the model can only guess.

    The forms of one root are pooled, and the best supported entries come first. A grammar gets
    lexc entries, and a language pack gets lines for --lexicon.

    \b
    Examples:
      twolevel suggest notes.txt > my-words.tsv
      twolevel suggest corpus.txt -m guesser.tlm --min-forms 2
    """
    from twolevel.engine import Engine
    from twolevel.guessing.suggestions import suggest

    engine = Engine.read(model_path(language, model, DEFAULT_LANGUAGE))
    words: Counter[str] = Counter()
    file, refusals = text_file(corpus), Refusals()
    with open_binary(file) as stream:
        for lines in read_lines(stream, file, max_length, is_running_text=True):
            if lines.problem:
                refusals.add(f"{file.name}:{lines.first}", lines.problem)
            else:
                words.update(split_words(lines.text))
    with ProgressBar() as bar:
        found = [each for each in suggest(engine, words, bar) if len(each.forms) >= min_forms]
    for each in found[: count or None]:
        forms = ", ".join(f"{form} {times}" for form, times in [*each.forms.items()][:_FORMS_SHOWN])
        if layout == "json":
            click.echo(json.dumps(vars(each), ensure_ascii=False))
        elif each.lexicon:
            click.echo(f"{each.entry}  ! in {each.lexicon}: {forms}")
        else:
            click.echo(f"# {forms}\n{each.entry}")
    refusals.fail_if_any()
