"""The options that analyse, generate and pronounce share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar

import click

from twolevel.cli.file_options import (
    file_options,
    max_length_option,
    table_file,
    table_options,
    text_file,
)
from twolevel.cli.messages import Refusals
from twolevel.cli.model_options import DEFAULT_LANGUAGE, model_options, model_path

if TYPE_CHECKING:
    from twolevel.engine import Engine
    from twolevel.fst.lookup import Lookup

_Command = TypeVar("_Command", bound=Callable[..., Any])

MAX_JOBS = 256


@dataclass(frozen=True)
class Request:
    """`needs_blanks` tells an item whose outer blanks count. Where an item may have a word class,
    `class_problem` says what is wrong with one.
    """

    items: tuple[str, ...]
    language: str | None
    model: str | None
    input_file: str | None
    text: bool
    n: int | None
    best: bool
    no_guess: bool
    format: str
    jobs: int
    max_length: int
    lexicons: tuple[str, ...] = ()
    needs_blanks: Callable[[str], bool] = lambda _: False
    class_problem: Callable[[str], str] | None = None
    refusals: Refusals = field(default_factory=Refusals)

    def __post_init__(self) -> None:
        if self.items and self.input_file is not None:
            raise click.UsageError("give items as arguments or with -i, not both")

    @property
    def guess(self) -> bool:
        return not self.no_guess

    @property
    def count(self) -> int | None:
        """How many results to ask for. Ties can only be kept if they are found."""
        return 0 if self.best and self.n is None else self.n

    def open_engine(self) -> "Engine":
        from twolevel.engine import Engine

        path = model_path(self.language, self.model, DEFAULT_LANGUAGE)
        return Engine.read(path, map(text_file, self.lexicons))

    def for_grammar(self, lookup: "Lookup") -> "Request":
        """A plain grammar may list a form with a blank at its end. hfst-lookup never trims."""

        def needs_blanks(item: str) -> bool:
            return self.format == "hfst" or bool(lookup.lookup_batch([item], 1, False)[0])

        return replace(self, needs_blanks=needs_blanks)


def lexicon_option(command: _Command) -> _Command:
    return click.option(
        "--lexicon",
        "lexicons",
        metavar="FILE",
        multiple=True,
        help="Add your own words to a pack: word, class and phones, with tabs between.",
    )(command)


def request_options(
    item: str, text_help: str, streams: Sequence[str] = ()
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command a `Request` as its first argument. `streams` are its further formats."""
    parameters: list[Callable[[Any], Any]] = [
        click.argument("items", metavar=f"[{item}]...", nargs=-1),
        model_options(DEFAULT_LANGUAGE),
        click.option(
            "-i",
            "--input",
            "input_file",
            metavar="FILE",
            help=f"Read one {item.lower()} a line.  [default: standard input]",
        ),
        click.option("--text", is_flag=True, help=text_help),
        click.option(
            "-n",
            type=click.IntRange(min=0),
            metavar="N",
            help="Give the N best; 0 is all.  [default: 1 for a pack, 0 for a plain grammar]",
        ),
        click.option("--best", is_flag=True, help="Give only the results of the least weight."),
        click.option("--no-guess", is_flag=True, help="Use known morphemes only."),
        click.option(
            "--format",
            type=click.Choice(["text", "tsv", "json", *streams]),
            default="text",
            help="text is for people, and the default; json is JSON Lines.",
        ),
        click.option(
            "-j",
            "--jobs",
            type=click.IntRange(1, MAX_JOBS),
            metavar="N",
            default=1,
            help="Work on N threads. The output keeps its order.",
        ),
        table_options,
        max_length_option,
        file_options,
    ]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def with_request(**options: Any) -> None:
            shared = {each.name for each in fields(Request)} & options.keys()
            request = Request(**{name: options.pop(name) for name in shared})
            table = table_file("-")
            if (table.column, table.header) != (None, None) and (request.text or request.items):
                raise click.UsageError("--column and --header go with a list in a file or a pipe")
            command(request, **options)
            request.refusals.fail_if_any()

        decorated: Callable[..., None] = with_request
        for parameter in reversed(parameters):
            decorated = parameter(decorated)
        return decorated

    return decorate
