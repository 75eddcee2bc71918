"""How large a grammar may be. docs/limits.md lists the limits."""

from twolevel.errors import InputError

# The default of --max-states. Every limit on a machine, or on the work to make it, follows from it.
MAX_STATES = 10_000_000
GREATEST_MAX_STATES = 1_000_000_000

# In characters: a name or symbol, a side of a lexc entry, and a text that goes through lark.
MAX_TOKEN = 10_000
MAX_FORM = 1_000_000
MAX_TEXT = 2_000_000
LONG_TOKEN = f"this has over {MAX_TOKEN:,} characters, which is the limit for a name or a symbol"


class TooLargeError(Exception):
    """A limit was passed. The caller knows by what, and where that stands in the source."""

    def __init__(self, limit: int, unit: str) -> None:
        super().__init__(f"needs over {limit:,} {unit}")

    def message(self, subject: str, advice: str, max_states: int) -> str:
        return f"{subject} {self}; {advice}, or raise --max-states from {max_states:,}"


def share(max_states: int, parts: int) -> int:
    """One of so many equal parts of `max_states`."""
    if type(max_states) is not int or not 1 <= max_states <= GREATEST_MAX_STATES:
        raise InputError(f"max_states must be a whole number from 1 to {GREATEST_MAX_STATES:,}")
    return max(1, max_states // parts)


def check(amount: float, limit: int, unit: str) -> None:
    if amount > limit:
        raise TooLargeError(limit, unit)
