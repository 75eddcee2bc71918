import json
from collections import Counter

import click

from twolevel.cli.display import ProgressBar
from twolevel.files.reading import open_binary, read_line_batches
from twolevel.running_text import tokenise

_FORMS_SHOWN = 8


@click.command(short_help="Propose lexicon entries for the unknown words of a text.")
@click.argument("corpus")
@click.option("-l", "--language", metavar="LANG", help="A shipped language pack.  [default: en]")
@click.option("-m", "--model", metavar="MODEL", help="A pack, or a grammar compiled with --guess.")
@click.option("-n", "count", type=click.IntRange(0), default=0, help="The N best; 0 is all.")
@click.option(
    "--min-forms",
    type=click.IntRange(1),
    default=1,
    show_default=True,
    help="Leave out entries that fewer different forms support.",
)
@click.option("--format", "layout", type=click.Choice(["text", "json"]), default="text")
def suggest(
    corpus: str, language: str | None, model: str | None, count: int, min_forms: int, layout: str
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
    from twolevel.shipped import find_pack

    if language and model:
        raise click.UsageError("give -l or -m, not both")
    engine = Engine.read(model or find_pack(language or "en"))
    words: Counter[str] = Counter()
    with open_binary(corpus) as stream:
        for lines in read_line_batches(stream, corpus):
            words.update(token.text for line in lines for token in tokenise(line) if token.is_word)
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
