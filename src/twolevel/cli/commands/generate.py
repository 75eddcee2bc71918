from typing import Any

import click

from twolevel.cli import layouts
from twolevel.cli.answering import print_lookup_tsv, print_results
from twolevel.cli.request import Request, request_options


@click.command(short_help="Give the word forms of analyses.")
@request_options(
    "ANALYSIS", "A line may hold several analyses, with white space between.", ["hfst"]
)
def generate(**options: Any) -> None:
    """Give the ways to write each ANALYSIS, best first.

    \b
    Examples:
      twolevel generate mog+V+PresPart
      twolevel generate -m nouns.tlm fox+N+Pl
    """
    request = Request(**options)
    engine = request.open_engine()
    if request.format == "tsv" and not engine.is_pack and not request.best:
        print_lookup_tsv(request, "Generating", engine.generation_lookup)
        return
    layout = {
        "text": layouts.forms_text,
        "tsv": layouts.forms_tsv,
        "json": layouts.forms_json,
        "hfst": layouts.forms_hfst,
    }
    answer = engine.generator(request.count, request.guess)
    print_results(request, "Generating", answer, layout[request.format])
