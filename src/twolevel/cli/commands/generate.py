import json
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from twolevel.cli import layouts
from twolevel.cli.answering import item_blocks, print_lookup_tsv, print_results, refused
from twolevel.cli.messages import notice
from twolevel.cli.request import Request, request_options
from twolevel.errors import InputError
from twolevel.files.textfile import shortened
from twolevel.tag_case import generator_of, with_tags_respelt

if TYPE_CHECKING:
    from twolevel.engine import Engine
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
def generate(request: Request, paradigm: bool) -> None:
    """Give the ways to write each ANALYSIS, best first.

    \b
    Examples:
      twolevel generate mog+V+PresPart
      twolevel generate -m nouns.tlm fox+N+Pl
      twolevel generate --paradigm mouse zib+V
    """
    engine = request.open_engine()
    if not engine.is_ranked:
        request = request.for_grammar(engine.generation_lookup)
    if paradigm:
        _print_paradigms(request, engine)
        return
    if request.format == "tsv" and not engine.is_ranked and not request.best:
        print_lookup_tsv(request, "Generating", engine.generation_lookup)
        return
    layout = {
        "text": layouts.forms_text,
        "tsv": layouts.forms_tsv,
        "json": layouts.forms_json,
        "hfst": layouts.forms_hfst,
    }
    answer = generator_of(engine, request.count, request.guess)
    print_results(request, "Generating", answer, layout[request.format])


def _print_paradigms(request: Request, engine: "Engine") -> None:
    from twolevel.paradigms.packs import PackParadigms
    from twolevel.paradigms.plain import PlainParadigms
    from twolevel.paradigms.table import Paradigm

    if engine.is_learned:
        raise InputError("a learned model has no paradigms: a word list marks no inflections")
    source = PackParadigms(engine) if engine.is_pack else PlainParadigms(engine.transducer)
    count = engine.result_count(request.count)

    def paradigm_of(lemma: str) -> Paradigm:
        """As written if it can be, since a morpheme may be spelled like a class."""
        if engine.is_pack and (respelt := with_tags_respelt(engine, lemma)) != lemma:
            with suppress(InputError):
                if (table := source.paradigm(lemma, count, request.guess)).cells:
                    return table
            lemma = respelt
        return source.paradigm(lemma, count, request.guess)

    for block in item_blocks(request):
        for index, lemma in enumerate(block.items):
            if not lemma:
                continue
            table, problem = Paradigm({}, False, False), block.problem
            try:
                table = table if problem else paradigm_of(lemma)
            except InputError as error:
                request.refusals.add(block.place(index), problem := str(error))
            if request.best:
                for forms in table.cells.values():
                    forms[:] = [form for form in forms if form.weight == forms[0].weight]
            written = _written(lemma, table, request.format)
            written = refused(request, written, problem) if problem else written
            click.echo(written.encode(errors="replace"), nl=False)
            if table.is_cut:
                notice(
                    f"the paradigm of {shortened(lemma)!r} is endless or too big: it was cut after "
                    "the forms with the fewest tags. Add tags to the lemma to narrow it"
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
