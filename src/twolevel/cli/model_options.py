"""The choice between a shipped pack and a model file."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

from twolevel.shipped import find_pack

_Command = TypeVar("_Command", bound=Callable[..., Any])

DEFAULT_LANGUAGE = "en"


def model_options(
    default: str | None = None, model_help: str = "A model file."
) -> Callable[[_Command], _Command]:
    """Give a command the parameters `language` and `model`, for `model_path`."""
    shown = f"  [default: {default}]" if default else ""
    language = click.option(
        "-l", "--language", metavar="LANG", help=f"A shipped language pack.{shown}"
    )
    model = click.option("-m", "--model", metavar="MODEL", help=model_help)
    return lambda command: language(model(command))


def model_path(language: str | None, model: str | None, default: str | None = None) -> str:
    if language is not None and model is not None:
        raise click.UsageError("give -l or -m, not both" if default else "give either -l or -m")
    if model is not None:
        return model
    if (language := default if language is None else language) is None:
        raise click.UsageError("give either -l or -m")
    return os.fspath(find_pack(language))
