"""Findings as text for people, and as JSON for editors."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby

from twolevel.checking.findings import Finding
from twolevel.errors import Location

_SHOWN_OF_A_KIND = 3
_SHORT_REPORT = 20


def as_text(findings: Sequence[Finding], *, everything: bool) -> Iterator[str]:
    """A long report is cut to the first few findings of each kind, unless `everything`."""
    limit = None if everything or len(findings) <= _SHORT_REPORT else _SHOWN_OF_A_KIND
    for kind, group in groupby(findings, lambda finding: finding.kind):
        own = list(group)
        for finding in own[:limit]:
            yield _describe(finding, None if everything else _SHOWN_OF_A_KIND)
        if limit and len(own) > limit:
            yield f"... and {len(own) - limit:,} more of the kind {kind}; --all shows them\n"
    errors = sum(finding.severity == "error" for finding in findings)
    yield f"{_count(errors, 'error')}, {_count(len(findings) - errors, 'warning')}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _describe(finding: Finding, limit: int | None) -> str:
    lines = [
        f"{finding.location}: {finding.severity}: {finding.message} [{finding.kind}]",
        finding.location.excerpt(),
    ]
    if finding.example is not None:
        lines.append(f"  example: {finding.example}")
    if finding.others:
        places = {(place.file, place.line): place for place in finding.others}
        shown = [
            f"line {place.line}" if place.file == finding.location.file else str(place)
            for place in list(places.values())[:limit]
        ]
        rest = len(places) - len(shown)
        lines.append(f"  also: {', '.join(shown)}" + (f" and {rest:,} more" if rest else ""))
    return "\n".join([*lines, f"  fix: {finding.fix}\n"])


def as_json(findings: Sequence[Finding]) -> str:
    records = [
        {
            "kind": finding.kind,
            "severity": finding.severity,
            **_place(finding.location),
            "source_line": finding.location.source_line,
            "message": finding.message,
            "fix": finding.fix,
            "example": finding.example,
            "others": [_place(place) for place in finding.others],
        }
        for finding in findings
    ]
    return json.dumps(records, ensure_ascii=False)


def _place(location: Location) -> dict[str, str | int]:
    return {"file": location.file, "line": location.line, "column": location.column}
