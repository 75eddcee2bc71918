"""Trains the ranker that is kept among a pack's sources."""

from twolevel.building.pack import morphology_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.engine import Engine
from twolevel.errors import InputError
from twolevel.files.modelfile import write_model_file
from twolevel.files.sections import Sections
from twolevel.progress import Progress, no_progress
from twolevel.training.ranker import RankerTraining, TrainingData


def train_pack_ranker(
    sources: PackSources, data: TrainingData, progress: Progress = no_progress
) -> None:
    if sources.ranker is None:
        raise InputError(f"{sources.rules_folder / 'pack.toml'} names no ranker file")
    untrained = Engine(Sections(morphology_blocks(sources, progress=progress)))
    tables = RankerTraining(untrained.morphology.ranker, data, progress).train()
    write_model_file(sources.ranker, Sections(tables.to_blocks()))
