"""How well a model's analyses match a gold file."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from twolevel.analysis.folding import fold
from twolevel.batches import map_in_order
from twolevel.progress import Progress, no_progress
from twolevel.results import Analysis
from twolevel.training.gold import GoldWord

if TYPE_CHECKING:
    from twolevel.engine import Answerer, Engine

_EXAMPLES = 3
_BATCH = 256


@dataclass(frozen=True)
class Example:
    word: str
    gold: str
    given: str


@dataclass
class ErrorKind:
    kind: str
    count: int = 0
    examples: list[Example] = field(default_factory=list)


@dataclass(frozen=True)
class Scores:
    """Percentages. `class_accuracy` is None if the gold file names no word classes.

    `boundary_accuracy` is None unless both the gold file and the model have types of boundary.
    """

    words: int
    precision: float
    recall: float
    f1: float
    accuracy: float
    accuracy_at_5: float
    accuracy_at_any: float
    class_accuracy: float | None
    errors: list[ErrorKind]
    boundary_accuracy: float | None = None


def forms_of(analysis: Analysis) -> tuple[str, ...]:
    return _comparable(morpheme.form for morpheme in analysis.morphemes)


def _comparable(forms: Iterable[str]) -> tuple[str, ...]:
    """A space separates morphemes, as it does in a gold file."""
    return tuple(fold(" ".join(forms)).split())


def is_right(row: GoldWord, analyses: Sequence[Analysis]) -> bool:
    given = forms_of(analyses[0]) if analyses else _comparable([row.word])
    return given == _comparable(row.morphemes)


def evaluate_model(
    engine: "Engine",
    gold: Sequence[GoldWord],
    *,
    guess: bool = True,
    surface: bool = False,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> tuple[Scores, float]:
    """The scores, and how many words a second got their first answer.

    With `surface`, the morphemes of an answer are taken as they are written in the word.
    """
    best, every = engine.analyser(1, guess), engine.analyser(0, guess)
    if surface:
        best, every = _as_written(best), _as_written(every)
    best([gold[0].word])  # Loading the model is not timed.

    def first_answers(rows: list[GoldWord]) -> list[list[Analysis]]:
        return best([row.word for row in rows])

    def all_needed(pairs: list[tuple[GoldWord, list[Analysis]]]) -> list[list[Analysis]]:
        """The search for all analyses is far slower, so only wrong words get it."""
        return [first if is_right(row, first) else every([row.word])[0] for row, first in pairs]

    def answered(
        stage: str, answer: Callable[[list[Any]], list[list[Analysis]]], items: Sequence[Any]
    ) -> Iterator[list[Analysis]]:
        starts = range(0, len(items), _BATCH)
        batches = (list(items[start : start + _BATCH]) for start in starts)
        for start, answers in zip(starts, map_in_order(answer, batches, jobs), strict=True):
            progress(stage, start, len(items))
            yield from answers

    began = time.perf_counter()
    firsts = list(answered("Analysing", first_answers, gold))
    speed = len(gold) / (time.perf_counter() - began)
    pairs = list(zip(gold, firsts, strict=True))
    scores = evaluate(gold, answered("Searching lower ranks", all_needed, pairs))
    if engine.is_learned and len(marks := engine.learned.settings.boundaries) > 1:
        right = sum(is_right(row, first) and _has_marks(row, first, marks) for row, first in pairs)
        scores = replace(scores, boundary_accuracy=_percent(right, len(gold)))
    return scores, speed


def _has_marks(row: GoldWord, analyses: Sequence[Analysis], marks: Sequence[str]) -> bool:
    given = analyses[0].analysis if analyses else ""
    return [each for each in given if each in marks] == [
        each for each in row.segmentation if each in marks
    ]


def _as_written(answer: "Answerer[Analysis]") -> "Answerer[Analysis]":
    def respelt(analysis: Analysis) -> Analysis:
        parts = [replace(part, form=part.surface) for part in analysis.morphemes if part.surface]
        return replace(analysis, morphemes=tuple(parts))

    return lambda words: [list(map(respelt, analyses)) for analyses in answer(words)]


def evaluate(gold: Sequence[GoldWord], answers: Iterable[Sequence[Analysis]]) -> Scores:
    """Morphemes are compared without case. A word with no analysis counts as unsegmented."""
    tally: Counter[str] = Counter()
    errors: dict[str, ErrorKind] = {}
    for row, analyses in zip(gold, answers, strict=True):
        wanted = _comparable(row.morphemes)
        # Readings that differ only in their tags are one rank.
        ranked = list(dict.fromkeys(map(forms_of, analyses)))
        given = ranked[0] if ranked else _comparable([row.word])
        tally.update(
            shared=_common_subsequence(wanted, given),
            wanted=len(wanted),
            given=len(given),
            first=given == wanted,
            first_five=given == wanted or wanted in ranked[:5],
            anywhere=given == wanted or wanted in ranked,
            classed=bool(row.classes),
            right_class=bool(analyses) and analyses[0].category in row.classes,
        )
        if given != wanted:
            kind = _error_kind(wanted, given, analyses)
            error = errors.setdefault(kind, ErrorKind(kind))
            error.count += 1
            if len(error.examples) < _EXAMPLES:
                error.examples.append(Example(row.word, "+".join(wanted), "+".join(given)))
    return Scores(
        len(gold),
        _percent(tally["shared"], tally["given"]),
        _percent(tally["shared"], tally["wanted"]),
        _percent(2 * tally["shared"], tally["given"] + tally["wanted"]),
        _percent(tally["first"], len(gold)),
        _percent(tally["first_five"], len(gold)),
        _percent(tally["anywhere"], len(gold)),
        _percent(tally["right_class"], tally["classed"]) if tally["classed"] else None,
        sorted(errors.values(), key=lambda error: -error.count),
    )


def _percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 2) if whole else 0.0


def _common_subsequence(one: Sequence[str], other: Sequence[str]) -> int:
    """SIGMORPHON 2022 counts as right the morphemes of the longest one."""
    lengths = [0] * (len(other) + 1)
    for morpheme in one:
        diagonal = 0
        for index, candidate in enumerate(other, 1):
            matched = diagonal + (morpheme == candidate)
            diagonal = lengths[index]
            lengths[index] = max(matched, diagonal, lengths[index - 1])
    return lengths[-1]


def _error_kind(wanted: Sequence[str], given: Sequence[str], analyses: Sequence[Analysis]) -> str:
    if not analyses:
        return "no analysis"
    if len(wanted) == 1:
        return "a simple word was split"
    if len(given) == 1:
        return "a complex word was left whole"
    if len(given) != len(wanted):
        return "a part was split too far" if len(given) > len(wanted) else "a part was left whole"
    if sum(one != other for one, other in zip(wanted, given, strict=True)) == 1:
        return "one morpheme is spelt otherwise"
    return "a seam is in another place"
