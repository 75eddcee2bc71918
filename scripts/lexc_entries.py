"""Lexc text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from twolevel.files.writing import replace_file

# One stretch of an entry: its symbols on the upper side and on the lower side.
Stretch = tuple[Sequence[str], Sequence[str]]


def spelled(form: str, surface: str | None = None) -> Stretch:
    return form, (form if surface is None else surface).lower()


def entry(stretches: Iterable[Stretch], continuation: str, weight: float) -> str:
    """An entry whose stretches line up, so that each mark falls where its morpheme ends."""
    upper = lower = ""
    for upper_symbols, lower_symbols in stretches:
        width = max(len(upper_symbols), len(lower_symbols))
        upper += "".join(upper_symbols) + "0" * (width - len(upper_symbols))
        lower += "".join(lower_symbols) + "0" * (width - len(lower_symbols))
    form = upper if upper == lower else f"{upper.rstrip('0')}:{lower.rstrip('0')}"
    return f'{form} {continuation} "weight: {rounded(weight)}" ;'


def rounded(weight: float) -> str:
    """Coarse weights let more stems share their endings in the transducer."""
    return f"{round(weight * 2) / 2:g}"


def write_lexc(path: Path, lexicons: Mapping[str, Iterable[str]], script: str) -> None:
    """`path` is lexc/LANG/generated/NAME.lexc."""
    credits = f"fst/{path.parent.parent.name}.CREDITS.md"
    blocks = [
        "\n".join([f"\nLEXICON {name}", *sorted(set(entries)), ""])
        for name, entries in lexicons.items()
    ]
    write_text(path, f"! Written by {script}; do not edit. Credits: {credits}.\n" + "".join(blocks))


def write_text(path: Path, text: str) -> None:
    path.parent.mkdir(exist_ok=True)
    with replace_file(path) as stream:
        stream.write(text.encode())


def written_forms(path: Path, continuation: str) -> set[str]:
    """The entries of a written lexc file that continue to the given lexicon."""
    return set(
        re.findall(rf"(?:^|; )(\w+) +{continuation} ", path.read_text("utf-8"), re.MULTILINE)
    )
