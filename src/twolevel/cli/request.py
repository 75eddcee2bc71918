"""The options that analyse, generate and pronounce share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import click

from twolevel.shipped import find_pack

if TYPE_CHECKING:
    from twolevel.engine import Engine

_Command = TypeVar("_Command", bound=Callable[..., Any])

_DEFAULT_LANGUAGE = "en"
MAX_JOBS = 256


@dataclass(frozen=True)
class Request:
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
    lexicons: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.language is not None and self.model is not None:
            raise click.UsageError("give -l or -m, not both")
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

        if self.model is not None:
            return Engine.read(self.model, self.lexicons)
        language = _DEFAULT_LANGUAGE if self.language is None else self.language
        return Engine.read(find_pack(language), self.lexicons)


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
) -> Callable[[_Command], _Command]:
    """Give a command the parameters of a `Request`. `streams` are its further formats."""
    parameters = [
        click.argument("items", metavar=f"[{item}]...", nargs=-1),
        click.option(
            "-l",
            "--language",
            metavar="LANG",
            help=f"A shipped language pack.  [default: {_DEFAULT_LANGUAGE}]",
        ),
        click.option("-m", "--model", metavar="MODEL", help="A model file."),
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
    ]

    def decorate(command: _Command) -> _Command:
        for parameter in reversed(parameters):
            command = parameter(command)
        return command

    return decorate
