from typing import Any

import click

from twolevel.cli import layouts
from twolevel.cli.answering import print_results
from twolevel.cli.lexicon_formats import FORMATS
from twolevel.cli.lexicons import open_notation, print_lexicon
from twolevel.cli.request import Request, request_options
from twolevel.results import Pronunciation
from twolevel.running_text import split_words


@click.command(short_help="Give the pronunciations of words.")
@request_options("WORD", "The input is running text: take each word of it.", list(FORMATS))
@click.option(
    "--phones",
    metavar="SET",
    help="A phone set of the pack, such as arpabet, xsampa, espeak or misaki.  "
    "[default: ipa, or the format's usual set]",
)
def pronounce(phones: str | None, **options: Any) -> None:
    """Give the pronunciations of each WORD, best first.

    \b
    Examples:
      twolevel pronounce yomping hamperance penthouse
      twolevel pronounce -i words.txt --phones arpabet --format tsv
      twolevel pronounce -i words.txt --format kaldi > lexicon.txt
    """
    request = Request(**options)
    engine = request.open_engine()
    if engine.phone_sets and phones not in (None, *engine.phone_sets):
        choices = ", ".join(map(repr, engine.phone_sets))
        raise click.BadParameter(f"{phones!r} is not one of {choices}.", param_hint="'--phones'")
    notation = open_notation(engine, request.format, phones)
    phones = notation.name if notation else phones or "ipa"

    def text(word: str, pronunciations: list[Pronunciation]) -> str:
        return layouts.pronunciations_text(word, pronunciations, ipa=phones == "ipa")

    layout = {"text": text, "tsv": layouts.pronunciations_tsv, "json": layouts.pronunciations_json}
    answer = engine.pronouncer(request.count, request.guess, phones)
    if notation:
        print_lexicon(request, answer, notation)
    else:
        print_results(request, "Pronouncing", answer, layout[request.format], split_words)
