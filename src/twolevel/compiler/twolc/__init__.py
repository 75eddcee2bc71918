"""Two-level rules: parse a twolc file, expand it into plain subrules, and build their tables."""

from twolevel.compiler.limits import MAX_STATES
from twolevel.compiler.twolc.building import build_rules
from twolevel.compiler.twolc.expansion import expand
from twolevel.compiler.twolc.parsing import parse
from twolevel.compiler.twolc.ruleset import RuleSet
from twolevel.files.source import Source
from twolevel.progress import Progress, no_progress

__all__ = ["RuleSet", "compile_rules"]


def compile_rules(
    source: Source,
    *,
    resolve: bool = False,
    progress: Progress = no_progress,
    max_states: int = MAX_STATES,
) -> RuleSet:
    """Compile a twolc file. With `resolve`, the narrower of two conflicting `<=` rules wins."""
    progress("reading rules")
    return build_rules(
        expand(parse(source)), resolve=resolve, progress=progress, max_states=max_states
    )
