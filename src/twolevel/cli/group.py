"""The `twolevel` command. Each module in commands/ imports what is slow only when it runs."""

import click

from twolevel import __version__
from twolevel.cli.commands.analyse import analyse
from twolevel.cli.commands.build import build
from twolevel.cli.commands.check import check
from twolevel.cli.commands.compile import compile
from twolevel.cli.commands.draw import draw
from twolevel.cli.commands.evaluate import evaluate
from twolevel.cli.commands.explain import explain
from twolevel.cli.commands.export import export
from twolevel.cli.commands.generate import generate
from twolevel.cli.commands.import_ import import_
from twolevel.cli.commands.learn import learn
from twolevel.cli.commands.pronounce import pronounce
from twolevel.cli.commands.suggest import suggest
from twolevel.cli.commands.test import test
from twolevel.cli.commands.train import train

_COMMANDS = (
    analyse,
    generate,
    pronounce,
    compile,
    check,
    explain,
    test,
    build,
    learn,
    train,
    evaluate,
    export,
    import_,
    suggest,
    draw,
)
_OTHER_SPELLINGS = {"analyze": "analyse"}


class _Group(click.Group):
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, _OTHER_SPELLINGS.get(cmd_name, cmd_name))

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Group, commands=_COMMANDS, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(__version__, prog_name="twolevel", message="%(prog)s %(version)s")
def twolevel() -> None:
    """Analyse, generate and pronounce words, known or not, with two-level morphology.

    \b
    Examples:
      twolevel pronounce yomping hamperance
      twolevel compile nouns.lexc --rules spelling.twolc -o nouns.tlm
      twolevel analyse -m nouns.tlm foxes

    \b
    Tab completion, in bash (or with zsh_source, in zsh):
      eval "$(_TWOLEVEL_COMPLETE=bash_source twolevel)"
    """
