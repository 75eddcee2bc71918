from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import file_options, table_options
from twolevel.cli.gold_options import Buckets, buckets_option, chosen_counts, chosen_gold
from twolevel.cli.model_options import model_options, model_path
from twolevel.cli.saving import check_output, save
from twolevel.model import Model

if TYPE_CHECKING:
    from twolevel.engine import Engine
    from twolevel.training.gold import GoldWord

_WORDS_CHECKED = 2000


@click.command(short_help="Fit a pack's ranking to segmented words or a word list.")
@click.argument("gold_file", metavar="[GOLD]", required=False)
@model_options()
@buckets_option
@click.option("--words", metavar="FILE", help="A word and its count on each line, unsegmented.")
@click.option("--afresh", is_flag=True, help="Forget what the model's ranker has learned.")
@click.option("-o", "--output", metavar="MODEL", required=True, help="The model file to write.")
@table_options
@file_options
def train(
    gold_file: str | None,
    language: str | None,
    model: str | None,
    buckets: Buckets,
    words: str | None,
    afresh: bool,
    output: str,
) -> None:
    """Fit a language pack's ranking to GOLD, to a word-frequency list, or to both.

    Each line of GOLD has a word, a tab, and its morphemes: happy+ness or happy @@ness.

    \b
    Examples:
      twolevel train medical.tsv -l en -o medical.tlm
      twolevel train --words counts.tsv -m untrained.tlm -o trained.tlm
    """
    from twolevel.engine import Engine
    from twolevel.training.retraining import check_trainable, retrained

    if gold_file is None and words is None:
        raise click.UsageError("nothing to learn from: give GOLD, --words, or both")
    path = model_path(language, model)
    check_output(output, filter(None, [path, gold_file, words]))
    engine = Engine.read(path)
    check_trainable(engine)
    gold = [] if gold_file is None else chosen_gold(gold_file, buckets, engine)
    counts = {} if words is None else chosen_counts(words, buckets)
    with ProgressBar() as bar:
        trained = retrained(engine, gold, counts, afresh=afresh, progress=bar)
    save(Model(trained), output)
    if gold:
        click.echo(_summary(gold, engine, trained), err=True)


def _summary(gold: Sequence["GoldWord"], before: "Engine", after: "Engine") -> str:
    from twolevel.training.evaluation import is_right

    sample = gold[:: -(-len(gold) // _WORDS_CHECKED)]

    def wrong(engine: "Engine") -> list["GoldWord"]:
        answers = engine.analyser(1, True)([row.word for row in sample])
        return [row for row, best in zip(sample, answers, strict=True) if not is_right(row, best)]

    which = "gold words" if len(sample) == len(gold) else "sampled gold words"
    still_wrong = wrong(after)
    summary = (
        f"Right of {len(sample):,} {which}: {len(sample) - len(wrong(before)):,} before, "
        f"{len(sample) - len(still_wrong):,} now."
    )
    every = after.analyser(0, True)
    unreachable = [
        row
        for row in still_wrong
        if not any(is_right(row, [analysis]) for analysis in every([row.word])[0])
    ]
    if unreachable:
        word, morphemes = unreachable[0][:2]
        summary += (
            f"\nThe lexicon and the word grammar offer no right analysis for {len(unreachable):,}, "
            f"such as {word} ({'+'.join(morphemes)}). Training cannot add one."
        )
    return summary
