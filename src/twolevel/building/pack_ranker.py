"""Trains the ranker that is kept among a pack's sources."""

from twolevel.analysis.morphology import Morphology
from twolevel.building.pack import morphology_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.engine import Engine
from twolevel.errors import InputError
from twolevel.files.modelfile import write_model_file
from twolevel.files.sections import Sections
from twolevel.training.ranker import RankerTraining, TrainingData


def untrained_morphology(sources: PackSources) -> Morphology:
    return Engine(Sections(morphology_blocks(sources))).morphology


def train_pack_ranker(sources: PackSources, data: TrainingData, untrained: Morphology) -> None:
    if sources.ranker is None:
        raise InputError(f"{sources.rules_folder / 'pack.toml'} names no ranker file")
    tables = RankerTraining(untrained.ranker, data).train()
    write_model_file(sources.ranker, Sections(tables.to_blocks()))
