"""What to tell someone who lacks an optional dependency."""

from collections.abc import Iterator
from contextlib import contextmanager

from twolevel.errors import MissingDependencyError


@contextmanager
def needing_extra(extra: str, job: str) -> Iterator[None]:
    """Turn a failed import of another package into advice to install `extra`."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "twolevel").partition(".")[0]
        if package == "twolevel":
            raise
        raise MissingDependencyError(
            f"{job} needs {package}, which is not installed: run pip install 'twolevel[{extra}]'"
        ) from error
