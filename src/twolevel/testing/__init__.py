"""Runs a grammar's own tests: YAML files, and the tests in lexc and twolc comments."""

from collections.abc import Iterable

from twolevel.compiler.limits import MAX_STATES
from twolevel.extras import needing_extra
from twolevel.files.textfile import FilePath, TextFile
from twolevel.testing.cases import Outcome

__all__ = ["Outcome", "grammar_tests"]


def grammar_tests(
    *files: FilePath,
    rules: FilePath | None = None,
    model: FilePath | None = None,
    resolve: bool = False,
    ignore: Iterable[str] = (),
    extra_analyses: bool = False,
    encoding: str | None = None,
    max_states: int = MAX_STATES,
) -> list[Outcome]:
    """The outcomes of `twolevel test` with the same arguments, for `pytest.mark.parametrize`."""
    with needing_extra("compile", "testing a grammar"):
        from twolevel.testing.suite import Suite

        texts = [TextFile.of(path, encoding) for path in files]
        rule_file = None if rules is None else TextFile.of(rules, encoding)
        suite = Suite(texts, rule_file, model, resolve, ignore, max_states)
        return suite.run(extra_analyses=extra_analyses)
