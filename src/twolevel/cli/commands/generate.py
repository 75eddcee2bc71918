import json
from typing import TYPE_CHECKING, Any

import click

from twolevel.cli import layouts
from twolevel.cli.answering import print_lookup_tsv, print_results
from twolevel.cli.inputs import read_blocks
from twolevel.cli.request import Request, request_options
from twolevel.errors import InputError

if TYPE_CHECKING:
    from twolevel.paradigms.table import Paradigm


@click.command(short_help="Give the word forms of analyses.")
@request_options(
    "ANALYSIS", "A line may hold several analyses, with white space between.", ["hfst"]
)
@click.option(
    "--paradigm",
    is_flag=True,
    help="Each item is a lemma, perhaps with its class: give its whole inflection table.",
)
def generate(paradigm: bool, **options: Any) -> None:
    """Give the ways to write each ANALYSIS, best first.

    \b
    Examples:
      twolevel generate mog+V+PresPart
      twolevel generate -m nouns.tlm fox+N+Pl
      twolevel generate --paradigm mouse zib+V
    """
    request = Request(**options)
    if paradigm:
        _print_paradigms(request)
        return
    engine = request.open_engine()
    if request.format == "tsv" and not engine.is_ranked and not request.best:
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


def _print_paradigms(request: Request) -> None:
    from twolevel.paradigms.packs import PackParadigms
    from twolevel.paradigms.plain import PlainParadigms

    engine = request.open_engine()
    if engine.is_learned:
        raise InputError("a learned model has no paradigms: a word list marks no inflections")
    source = PackParadigms(engine) if engine.is_pack else PlainParadigms(engine.transducer)
    count = engine.result_count(request.count)
    for block in read_blocks(request):
        for lemma in block.lines.split() if request.text else block.lines[:-1].split("\n"):
            if not lemma:
                continue
            table = source.paradigm(lemma, count, request.guess)
            if request.best:
                for forms in table.cells.values():
                    forms[:] = [form for form in forms if form.weight == forms[0].weight]
            written = _written(lemma, table, request.format)
            click.echo(written.encode(errors="replace"), nl=False)
            if table.is_cut:
                click.echo(
                    f"twolevel: notice: the paradigm of {lemma!r} is endless or too big: it was "
                    "cut after the forms with the fewest tags. Add tags to the lemma to narrow it",
                    err=True,
                )


def _written(lemma: str, table: "Paradigm", layout: str) -> str:
    cells = table.cells.items()
    if layout == "json":
        rows = [
            {"analysis": analysis, "forms": [{"form": f.form, "weight": f.weight} for f in forms]}
            for analysis, forms in cells
        ]
        members = {"lemma": lemma, "guess": table.is_guess, "paradigm": rows}
        return (
            json.dumps(members | ({"cut": True} if table.is_cut else {}), ensure_ascii=False) + "\n"
        )
    if layout != "text":
        write = layouts.forms_tsv if layout == "tsv" else layouts.forms_hfst
        return "".join(write(analysis, forms) for analysis, forms in cells) or write(lemma, [])
    width = max(map(len, table.cells), default=0)
    lines = [
        f"  {analysis:{width}}  {', '.join(form.form for form in forms)}\n"
        for analysis, forms in cells
    ]
    heading = f"{lemma} (guess)" if table.is_guess else lemma
    return f"{heading}\n" + ("".join(lines) or "  (no form)\n")
