"""The options of the commands that compile a grammar."""

import click

from twolevel.compiler.limits import GREATEST_MAX_STATES, MAX_STATES

resolve_option = click.option(
    "--resolve", is_flag=True, help="In a left-arrow conflict, the narrower rule wins."
)
max_states_option = click.option(
    "--max-states",
    type=click.IntRange(1, GREATEST_MAX_STATES),
    metavar="N",
    default=MAX_STATES,
    help=f"Scales the limits on the size of automata.  [default: {MAX_STATES}]",
)
