"""Gold data that marks only some seams of a word, as whole segmentations to train on."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from twolevel.analysis.adviser import member_starts, morpheme_starts
from twolevel.analysis.morphology import Morphology
from twolevel.results import Analysis
from twolevel.training.gold import GoldWord

_READINGS = 12


class SeamWord(NamedTuple):
    """`seams` are offsets at which a morpheme must start, and `head` is where the last member of a
    compound does: None if the gold does not say, and 0 for a word that is no compound."""

    word: str
    seams: frozenset[int] = frozenset()
    head: int | None = None
    classes: frozenset[str] = frozenset()


def gold_rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text("utf-8").splitlines()]


def agrees(row: SeamWord, analysis: Analysis) -> bool:
    starts = morpheme_starts(analysis)
    if row.head == 0 and member_starts(analysis):
        return False
    return (
        row.seams.issubset(starts)
        and (row.head is None or row.head in starts)
        and (not row.classes or analysis.category in row.classes)
    )


def completed(rows: Iterable[SeamWord], morphology: Morphology) -> list[GoldWord]:
    """Each word with the model's best segmentation among those that agree with the gold."""
    gold = []
    for row in rows:
        for count in 1, _READINGS:
            analyses = morphology.analyse_batch([row.word], count, True)[0]
            if found := next((each for each in analyses if agrees(row, each)), None):
                forms = tuple(morpheme.form for morpheme in found.morphemes)
                gold.append(GoldWord(row.word, forms, row.classes))
                break
    return gold
