"""The options that say how a command reads its text files. See docs/input-files.md."""

from collections.abc import Callable
from typing import Any, TypeVar, overload

import click

from twolevel.cli.messages import notice
from twolevel.errors import InputError
from twolevel.files.reading import MAX_LINE_LENGTH
from twolevel.files.textfile import MAX_MEGABYTES, TextFile, check_encoding, readable

_Command = TypeVar("_Command", bound=Callable[..., Any])
_KEY = "twolevel.file_options"


class _Text(click.types.StringParamType):
    """An argument that is not a path. If the locale could not decode it, it is read as UTF-8."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        text = readable(value)
        if text.count("\ufffd") != value.count("\ufffd"):
            raise InputError(f"the argument {text!r} is not valid UTF-8")
        return text


TEXT = _Text()


def _remember(context: click.Context, option: click.Parameter, value: Any) -> None:
    if option.name == "encoding" and value is not None and not context.resilient_parsing:
        try:
            check_encoding(value)
        except InputError as error:
            raise click.BadParameter(str(error)) from None
    context.meta.setdefault(_KEY, {})[option.name] = value


def _option(*names: str, **settings: Any) -> Callable[[_Command], _Command]:
    return click.option(*names, callback=_remember, expose_value=False, **settings)


def encoding_option(command: _Command) -> _Command:
    return _option(
        "--encoding",
        metavar="NAME",
        help="Of text that is not UTF-8, UTF-16 or UTF-32, such as windows-1252.",
    )(command)


def file_options(command: _Command) -> _Command:
    """For a command that reads files whole. `text_file` gives a path what they say."""
    limit = _option(
        "--max-size",
        "max_megabytes",
        type=click.IntRange(1),
        metavar="MB",
        default=MAX_MEGABYTES,
        help=f"The most text in a file that is read whole.  [default: {MAX_MEGABYTES}]",
    )
    return encoding_option(limit(command))


def table_options(command: _Command) -> _Command:
    """`table_file` gives a path what they say."""
    column = _option(
        "--column",
        type=TEXT,
        metavar="N|NAME",
        help="Read a table, and take the words from this column.",
    )
    header = _option(
        "--header/--no-header",
        default=None,
        help="Whether the first row is a header.  [default: if its headings show it]",
    )
    return column(header(command))


def max_length_option(command: _Command) -> _Command:
    return click.option(
        "--max-length",
        type=click.IntRange(1),
        metavar="N",
        default=MAX_LINE_LENGTH,
        help="Refuse an item of more characters, or such a word in running text.  "
        f"[default: {MAX_LINE_LENGTH}]",
    )(command)


def table_file(path: str) -> TextFile:
    return TextFile(path, notify=notice, **click.get_current_context().meta[_KEY])


@overload
def text_file(path: str) -> TextFile: ...
@overload
def text_file(path: str | None) -> TextFile | None: ...
def text_file(path: str | None) -> TextFile | None:
    given = click.get_current_context().meta[_KEY] | {"column": None, "header": None}
    return None if path is None else TextFile(path, notify=notice, **given)
