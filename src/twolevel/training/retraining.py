"""A language pack with its ranker trained further, or anew."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from twolevel.analysis.analyser import LAST_RESORT_WEIGHT
from twolevel.engine import Engine
from twolevel.errors import InputError, ModelError
from twolevel.files.sections import Sections, prefixed
from twolevel.progress import Progress, no_progress
from twolevel.ranking.tables import RankerTables
from twolevel.training.gold import GoldWord
from twolevel.training.ranker import RankerTraining, TrainingData
from twolevel.training.word_table import Dictionary

_RANKER = "morphology/ranker"
# Each training adds a layer to the tables, which every lookup may have to search.
MAX_TRAININGS = 32


def check_trainable(engine: Engine) -> None:
    engine.require_pack("be trained", "it has no morphemes or word grammar to rank by")


def retrained(
    engine: Engine,
    gold: Sequence[GoldWord],
    counts: Mapping[str, float],
    *,
    afresh: bool = False,
    progress: Progress = no_progress,
) -> Engine:
    """All but the ranker stays as it is. The order of the rows makes no difference."""
    check_trainable(engine)
    ranker = engine.morphology.ranker
    if afresh:
        ranker = replace(ranker, tables=RankerTables())
    if len(ranker.tables.word_layers) >= MAX_TRAININGS:
        raise ModelError(
            f"{engine.sections.origin} has been trained {MAX_TRAININGS} times, which is the limit: "
            "train the original model on all the data at once"
        )
    gold = sorted(gold, key=lambda row: (row.word, row.morphemes, sorted(row.classes)))
    counts = dict(sorted(counts.items()))
    if counts and not any(_is_analysed(engine, word) for word in counts):
        raise InputError("the model can analyse none of the listed words")
    data = TrainingData(gold, list(counts), Dictionary(counts=counts))
    tables = RankerTraining(ranker, data, progress).train()
    kept = {
        name: block for name, block in engine.sections.items() if not name.startswith(f"{_RANKER}/")
    }
    return Engine(Sections({**kept, **prefixed(_RANKER, tables.to_blocks())}))


def _is_analysed(engine: Engine, word: str) -> bool:
    return any(best.weight != LAST_RESORT_WEIGHT for best in engine.analyser(1, True)([word])[0])
