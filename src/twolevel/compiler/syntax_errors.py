"""Lark's errors as located messages, for notations that need no advice of their own."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from twolevel.compiler.limits import LONG_TOKEN, MAX_TEXT, MAX_TOKEN
from twolevel.errors import GrammarError
from twolevel.files.source import Source

_END = "the end of the file"


class _LongTokenError(Exception):
    """Raised by the lexer, which does not know the source. It holds the offset."""


def short_tokens(*terminals: str) -> dict[str, Callable[[Token], Token]]:
    """Lexer callbacks that hold these terminals to `MAX_TOKEN`. Parse under `within_limits`."""

    def checked(token: Token) -> Token:
        if len(token) > MAX_TOKEN:
            raise _LongTokenError(token.start_pos)
        return token

    return dict.fromkeys(terminals, checked)


@contextmanager
def within_limits(source: Source) -> Iterator[None]:
    if len(source.text) > MAX_TEXT:
        message = f"this file has over {MAX_TEXT:,} characters, which is the limit for rules"
        raise source.error(0, message)
    try:
        yield
    except _LongTokenError as error:
        raise source.error(error.args[0], LONG_TOKEN) from None


def syntax_error(
    source: Source, parser: Lark, error: UnexpectedInput, terminals: Mapping[str, str]
) -> GrammarError:
    """`terminals` describes those that are not fixed strings."""
    if not isinstance(error, UnexpectedToken):
        offset = error.pos_in_stream or 0
        return source.error(offset, f"unexpected {source.text[offset]!r}")
    described = {"$END": _END, **terminals}
    *others, last = sorted(
        described.get(name) or f"'{parser.get_terminal(name).pattern.value}'"
        for name in error.accepts or error.expected
    )
    expected = f"{', '.join(others)} or {last}" if others else last
    offset, found = place_and_name(error.token)
    return source.error(offset, f"found {found}; expected {expected}")


def place_and_name(token: Token) -> tuple[int, str]:
    """The end of the file is shown just after the last token, where something is missing."""
    if token.type == "$END":
        return token.end_pos or 0, _END
    return token.start_pos or 0, f"'{token}'"
