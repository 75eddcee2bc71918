"""What a paradigm is made of."""

from typing import NamedTuple

from twolevel.results import Form


class Paradigm(NamedTuple):
    """`cells` has the forms of each analysis, best first. `is_cut` says that there are more."""

    cells: dict[str, list[Form]]
    is_guess: bool = False
    is_cut: bool = False
