"""What is said on standard error while a command goes on."""

import click

from twolevel.files.textfile import readable


def notice(message: str) -> None:
    click.echo(f"twolevel: notice: {readable(message)}", err=True)


class Refusals:
    """Bad items are named as they come. The rest are answered, and then the command fails."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, place: str, problem: str) -> None:
        self._count += 1
        click.echo(f"twolevel: error: {place}: {readable(problem)}", err=True)

    def fail_if_any(self) -> None:
        if self._count:
            raise click.exceptions.Exit(1)
