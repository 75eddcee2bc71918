import json
import time
from dataclasses import asdict
from typing import Any

import click

from twolevel import __version__
from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import file_options, table_options
from twolevel.cli.gold_options import Buckets, buckets_option, chosen_gold
from twolevel.cli.model_options import model_options, model_path
from twolevel.cli.request import MAX_JOBS
from twolevel.errors import InputError
from twolevel.files.textfile import readable

_MEASURES = {
    "precision": "Morpheme precision",
    "recall": "Morpheme recall",
    "f1": "Morpheme F1",
    "accuracy": "Words right",
    "accuracy_at_5": "  in the first 5",
    "accuracy_at_any": "  at any rank",
    "class_accuracy": "Word class right",
    "boundary_accuracy": "Boundary types right",
}


def _parse_thresholds(
    context: click.Context, option: click.Parameter, texts: tuple[str, ...]
) -> list[tuple[str, float]]:
    thresholds = []
    for text in texts:
        measure, _, number = text.partition("=")
        if measure not in _MEASURES:
            raise click.BadParameter(f"unknown measure {measure!r}; use {', '.join(_MEASURES)}")
        try:
            least = float(number.removesuffix("%"))
        except ValueError:
            least = -1
        # A fraction, taken for a percentage, would let anything pass.
        if not (least == 0 or 1 <= least <= 100):
            raise click.BadParameter(f"expected a percentage from 1 to 100, as in {measure}=90")
        thresholds.append((measure, least))
    return thresholds


@click.command(short_help="Score a model's analyses against segmented words.")
@click.argument("gold_file", metavar="GOLD")
@model_options()
@buckets_option
@click.option("--no-guess", is_flag=True, help="Use known morphemes only.")
@click.option(
    "--surface", is_flag=True, help="Compare the cuts in the word (happi+ness), not the morphemes."
)
@click.option(
    "--require",
    "thresholds",
    metavar="MEASURE=PERCENT",
    multiple=True,
    callback=_parse_thresholds,
    help=f"Exit with 1 if a measure is lower; may be repeated. Measures: {', '.join(_MEASURES)}.",
)
@click.option(
    "--format",
    type=click.Choice(["text", "json"]),
    default="text",
    help="text is for people, and the default.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, MAX_JOBS), metavar="N", default=1, help="Use N threads."
)
@table_options
@file_options
def evaluate(
    gold_file: str,
    language: str | None,
    model: str | None,
    buckets: Buckets,
    no_guess: bool,
    surface: bool,
    thresholds: list[tuple[str, float]],
    format: str,
    jobs: int,
) -> None:
    """Score the analyses of a language pack or a learned model against GOLD.

    Each line of GOLD has a word, a tab, and its morphemes: happy+ness or happy @@ness.
    A further column may give the word classes that count as right: N or N,V.

    \b
    Examples:
      twolevel evaluate gold.tsv -l en
      twolevel evaluate gold.tsv -m trained.tlm --buckets 1 --require f1=91 --format json
    """
    from twolevel.engine import Engine
    from twolevel.training.evaluation import evaluate_model

    engine = Engine.read(model_path(language, model))
    engine.require_ranked("be evaluated", "its analyses are not divided into morphemes")
    gold = chosen_gold(gold_file, buckets, engine)
    if "class_accuracy" in dict(thresholds) and not any(row.classes for row in gold):
        raise InputError(f"class_accuracy is required, but {gold_file} gives no word classes")
    if surface:
        from twolevel.learning.preparing import as_surface_cuts

        gold = as_surface_cuts(gold)
    start = time.perf_counter()
    with ProgressBar() as bar:
        scores, speed = evaluate_model(
            engine, gold, guess=not no_guess, surface=surface, jobs=jobs, progress=bar
        )
    report = asdict(scores)
    failures = [
        {"measure": measure, "required": least, "value": report[measure]}
        for measure, least in thresholds
        if (report[measure] or 0) < least
    ]
    report |= {
        "failures": failures,
        "seconds": round(time.perf_counter() - start, 3),
        "words_per_second": round(speed),
        "settings": {
            "gold": readable(gold_file),
            "model": readable(model) if model else language,
            "buckets": buckets and sorted(buckets),
            "guess": not no_guess,
            "surface": surface,
            "jobs": jobs,
            "version": __version__,
        },
    }
    click.echo(json.dumps(report, ensure_ascii=False) if format == "json" else _text(report))
    for failure in failures:
        click.echo("twolevel: {measure} is {value}, below {required:g}".format(**failure), err=True)
    if failures:
        raise click.exceptions.Exit(1)


def _text(report: dict[str, Any]) -> str:
    settings = report["settings"]
    lines = [
        f"Gold   {settings['gold']}, {report['words']:,} words"
        + (f", buckets {','.join(map(str, settings['buckets']))}" if settings["buckets"] else "")
        + (", as surface cuts" if settings["surface"] else ""),
        f"Model  {settings['model']}, {'with' if settings['guess'] else 'without'} guessing, "
        f"twolevel {settings['version']}",
        f"Time   {report['seconds']:.1f} s; first answers at {report['words_per_second']:,} "
        f"words a second, --jobs {settings['jobs']}",
        "",
    ]
    for measure, label in _MEASURES.items():
        value = report[measure]
        if value is not None or measure != "boundary_accuracy":
            lines.append(f"{label:<20}{'not in the gold' if value is None else f'{value:6.2f}%'}")
    if report["errors"]:
        lines += ["", "Errors, the commonest kind first"]
    for error in report["errors"]:
        lines.append(f"{error['count']:>7,}  {error['kind']}")
        lines += [
            "           {word}: {given}, should be {gold}".format(**example)
            for example in error["examples"]
        ]
    return "\n".join(lines)
