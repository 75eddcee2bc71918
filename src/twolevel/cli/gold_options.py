"""What train, evaluate and learn share: the choice of the words to use."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from twolevel.buckets import bucket
from twolevel.cli.file_options import table_file
from twolevel.cli.messages import notice
from twolevel.errors import InputError

if TYPE_CHECKING:
    from twolevel.engine import Engine
    from twolevel.training.gold import GoldWord

_Command = TypeVar("_Command", bound=Callable[..., Any])
Buckets = frozenset[int] | None


def buckets_option(command: _Command) -> _Command:
    return click.option(
        "--buckets",
        metavar="LIST",
        callback=_parse_buckets,
        help="Use only these tenths of the words, such as 1 or 0,2-9.  [default: all]",
    )(command)


def _parse_buckets(context: click.Context, option: click.Parameter, text: str | None) -> Buckets:
    if text is None:
        return None
    buckets: set[int] = set()
    for span in map(str.strip, text.split(",")):
        if not re.fullmatch("[0-9](-[0-9])?", span) or span[0] > span[-1]:
            raise click.BadParameter("expected numbers from 0 to 9, such as 1 or 0,2-9")
        buckets.update(range(int(span[0]), int(span[-1]) + 1))
    return frozenset(buckets)


def gold_in_buckets(path: str, buckets: Buckets) -> list["GoldWord"]:
    from twolevel.training.gold import read_gold

    gold = [
        row for row in read_gold(table_file(path)) if buckets is None or bucket(row.word) in buckets
    ]
    if not gold:
        raise InputError(f"{path} has no word in those buckets")
    return gold


def chosen_gold(path: str, buckets: Buckets, engine: "Engine") -> list["GoldWord"]:
    gold = gold_in_buckets(path, buckets)
    classes = engine.word_classes
    if foreign := sorted({name for row in gold for name in row.classes} - set(classes)):
        notice(
            f"{path} has word classes that the model lacks, such as "
            f"{foreign[0]}; the model has {', '.join(classes) or 'none'}"
        )
    return gold


def chosen_counts(path: str, buckets: Buckets) -> dict[str, float]:
    from twolevel.training.gold import read_counts

    rows = read_counts(table_file(path)).items()
    counts = {word: count for word, count in rows if buckets is None or bucket(word) in buckets}
    if not counts:
        raise InputError(f"{path} has no word in those buckets")
    return counts
