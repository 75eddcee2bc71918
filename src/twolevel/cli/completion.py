"""Shell completion. click knows the commands, options and choices; this adds the other values."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click
from click.shell_completion import CompletionItem, shell_complete

from twolevel.cli.group import twolevel
from twolevel.errors import TwolevelError
from twolevel.shipped import find_pack, shipped_packs

_SHELLS = ("bash", "zsh", "fish")
_FILE_PLACEHOLDERS = {"CORPUS", "FILE", "GOLD", "LEXC", "LEXC|YAML", "MODEL"}
_FOLDER_PLACEHOLDERS = {"DIR", "FOLDER"}


def complete(variable: str) -> int:
    """Print what the shell asks for in `variable`: the script to load, or the candidates."""
    instruction = os.environ[variable]
    if instruction.partition("_")[0] in _SHELLS:
        for command in twolevel.commands.values():
            for parameter in command.params:
                parameter.type = _type_for_completion(parameter)
        if shell_complete(twolevel, {}, "twolevel", variable, instruction) == 0:
            return 0
    known = ", ".join(f"{shell}_source" for shell in _SHELLS)
    raise click.UsageError(f"{variable} is {instruction!r}; use one of {known}")


def _type_for_completion(parameter: click.Parameter) -> "click.ParamType[Any]":
    """Commands take paths as plain text, to word their own errors, so go by what --help shows."""
    placeholder = (parameter.metavar or parameter.human_readable_name).strip("[].")
    if placeholder in _FILE_PLACEHOLDERS:
        return click.Path()
    if placeholder in _FOLDER_PLACEHOLDERS:
        return click.Path(file_okay=False)
    if placeholder == "LANG":
        return _Suggested(lambda _: shipped_packs())
    if parameter.name == "phones":
        return _Suggested(_phone_sets)
    return parameter.type


class _Suggested(click.types.StringParamType):
    def __init__(self, values: Callable[[click.Context], Iterable[str]]) -> None:
        self._values = values

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        return [CompletionItem(each) for each in self._values(ctx) if each.startswith(incomplete)]


def _phone_sets(context: click.Context) -> Iterable[str]:
    from twolevel.engine import Engine

    try:
        language = context.params.get("language") or "en"
        path = Path(context.params.get("model") or find_pack(language)).expanduser()
        return Engine.read(path).phone_sets if path.is_file() else ()
    except (TwolevelError, OSError, RuntimeError):  # A Tab key is no place for an error.
        return ()
