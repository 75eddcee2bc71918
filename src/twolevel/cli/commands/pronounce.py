from dataclasses import replace
from functools import partial

import click

from twolevel.cli import layouts, pronouncing
from twolevel.cli.answering import print_results
from twolevel.cli.file_options import TEXT
from twolevel.cli.lexicon_formats import FORMATS
from twolevel.cli.lexicons import open_notation, print_lexicon
from twolevel.cli.request import Request, lexicon_option, request_options
from twolevel.results import Pronunciation


@click.command(short_help="Give the pronunciations of words.")
@request_options(
    "WORD", "The input is running text: keep its punctuation and offsets.", list(FORMATS)
)
@click.option(
    "--phones",
    metavar="SET",
    help="A phone set of the pack, such as arpabet, xsampa, espeak or misaki.  "
    "[default: ipa, or the format's usual set]",
)
@click.option(
    "--class",
    "category",
    metavar="CLASS",
    type=TEXT,
    help="The words' class or tag, such as N, V+Past, VBD or NOUN, which chooses among a "
    "homograph's readings. A line may give its own, after a tab.",
)
@lexicon_option
@click.option(
    "--unknown-only", is_flag=True, help="List the words that no lexicon has, by frequency."
)
def pronounce(
    request: Request, phones: str | None, category: str | None, unknown_only: bool
) -> None:
    """Give the pronunciations of each WORD, best first.

    \b
    Examples:
      twolevel pronounce yomping hamperance penthouse
      twolevel pronounce -i words.txt --phones arpabet --format tsv
      twolevel pronounce -i words.txt --format kaldi > lexicon.txt
      twolevel pronounce --class V record
      twolevel pronounce -i story.txt --text --unknown-only --lexicon names.tsv
    """
    engine = request.open_engine()
    if engine.phone_sets and phones not in (None, *engine.phone_sets):
        choices = ", ".join(map(repr, engine.phone_sets))
        raise click.BadParameter(f"{phones!r} is not one of {choices}.", param_hint="'--phones'")
    notation = open_notation(engine, request.format, phones)
    phones = notation.name if notation else phones or "ipa"

    def text(word: str, pronunciations: list[Pronunciation]) -> str:
        return layouts.pronunciations_text(word, pronunciations, ipa=phones == "ipa")

    # These have no place to name a reading's class, so they give a homograph one reading.
    gives_one = request.count is None and (request.text or request.format == "tsv")
    count = 1 if gives_one else request.count
    say = engine.pronouncer(count, request.guess, phones, category)
    request = replace(request, class_problem=partial(pronouncing.class_problem, engine))

    def answer(lines: list[str]) -> list[list[Pronunciation]]:
        return say([pronouncing.with_class(line) if "\t" in line else line for line in lines])

    by_format: dict[str, pronouncing.Layout] = {
        "tsv": layouts.pronunciations_tsv,
        "json": layouts.pronunciations_json,
    }
    layout = by_format.get(request.format, text)
    if unknown_only:
        counts = pronouncing.unknown_words(request, engine)
        request = pronouncing.listing(request, counts)
        layout = pronouncing.with_counts(layout, request.format, counts)

    def of_line(line: str, pronunciations: list[Pronunciation]) -> str:
        return layout(pronouncing.word_of(line), pronunciations)

    if notation:
        print_lexicon(request, answer, notation, engine.spoken_text)
    elif request.text:
        tokenise = engine.spoken_text.tokenise
        pronouncing.print_text(request, pronouncing.reporting(answer), tokenise, phones == "ipa")
    else:
        print_results(request, pronouncing.STAGE, pronouncing.reporting(answer), of_line)
