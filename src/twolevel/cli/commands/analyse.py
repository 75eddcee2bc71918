from typing import Any

import click

from twolevel.cli import layouts
from twolevel.cli.answering import print_lookup_tsv, print_results
from twolevel.cli.request import Request, request_options
from twolevel.fst.symbols import GUESS_MARK
from twolevel.results import Analysis
from twolevel.running_text import split_words


@click.command(short_help="Give the analyses of words (also: analyze).")
@request_options("WORD", "The input is running text: take each word of it.")
def analyse(**options: Any) -> None:
    """Give the analyses of each WORD, best first.

    \b
    Examples:
      twolevel analyse -n 3 mogged
      twolevel analyse -m nouns.tlm -i words.txt --format tsv
    """
    request = Request(**options)
    engine = request.open_engine()
    if request.format == "tsv" and not engine.is_pack:
        print_lookup_tsv(request, "Analysing", engine.analysis_lookup, split_words)
        return

    plain_guesser = not engine.is_pack and GUESS_MARK in engine.transducer.symbols

    def text(word: str, analyses: list[Analysis]) -> str:
        known = None
        if plain_guesser:
            known = dict(engine.analysis_lookup.lookup_batch([word], guess=False)[0])
        return layouts.analyses_text(word, analyses, known)

    layout = {"text": text, "tsv": layouts.analyses_tsv, "json": layouts.analyses_json}
    answer = engine.analyser(request.n, request.guess)
    print_results(request, "Analysing", answer, layout[request.format], split_words)
