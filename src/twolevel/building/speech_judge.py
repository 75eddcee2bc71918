"""Trains the judge that is kept among a pack's sources. It never sees the reserved bucket."""

from collections.abc import Container, Mapping, Sequence
from pathlib import Path

from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket
from twolevel.building.pack import morphology_blocks, ranker_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.building.speech import build_speech, read_entries
from twolevel.building.speech_sources import SpeechSources
from twolevel.engine import Engine
from twolevel.errors import InputError
from twolevel.files.modelfile import read_model_file, write_model_file
from twolevel.files.sections import Block, Sections, prefixed
from twolevel.progress import Progress, no_progress
from twolevel.ranking.tables import RankerTables
from twolevel.results import Analysis
from twolevel.speech.guesser import Analyser, Guesser
from twolevel.speech.judge import Weights
from twolevel.speech.lexicon import Lexicon
from twolevel.training.judge import Examples, examples, fit_clues, fit_network

_UNSEEN = (RESERVED_BUCKET, TUNING_BUCKET)
_FOLDS = [number for number in range(10) if number not in _UNSEEN]


class NoMorphology:
    def analyse_batch(self, words: Sequence[str], n: int, guess: bool) -> list[list[Analysis]]:
        return [[] for _ in words]


def train_pack_judge(
    language: str, root: Path, progress: Progress = no_progress, without: Container[str] = ()
) -> None:
    """The clues learn from each training bucket, as guessed by models that lack it.

    The network learns from the tuning bucket, the only one that the tagger has not seen,
    but not from the folded words of `without`, which can then serve as a test.
    """
    sources = SpeechSources(root / "rules" / language)
    if not (path := sources.trained_file("judge")):
        raise InputError(f"{sources.folder / 'speech.toml'} names no file as model.judge")
    folds = []
    for done, number in enumerate(_FOLDS):
        progress("Guessing the training buckets", done, len(_FOLDS))
        folds.append(fold_examples(sources, number))
    first_stage = fit_clues(Examples.joined(folds))
    speech = build_speech(sources.folder, exclude=_is_unseen, trained=["tagger"])
    guesser = guesser_of(speech, _morphology(PackSources.read(language, root)), first_stage)
    progress("Training the judge's network")
    gold = gold_of(sources, TUNING_BUCKET)
    gold = {word: said for word, said in gold.items() if word.lower() not in without}
    tuning = _checked(examples(guesser, gold, with_clues=False))
    write_model_file(path, Sections(fit_network(first_stage, tuning)._asdict()))


def fold_examples(sources: SpeechSources, number: int) -> Examples:
    unseen = (*_UNSEEN, number)
    speech = build_speech(sources.folder, exclude=lambda word: bucket(word) in unseen, trained=())
    guesser = guesser_of(speech, NoMorphology())
    return _checked(examples(guesser, gold_of(sources, number), with_clues=True))


def guesser_of(
    speech: Mapping[str, Block], morphology: Analyser, weights: Weights | None = None
) -> Guesser:
    sections = Sections({**speech, **prefixed("judge", weights._asdict() if weights else {})})
    return Guesser(sections, morphology, Lexicon(sections.under("lexicon")))


def gold_of(sources: SpeechSources, number: int) -> dict[str, list[bytes]]:
    return read_entries(sources, lambda word: bucket(word) != number)


def _morphology(sources: PackSources) -> Analyser:
    blocks = morphology_blocks(sources, _is_unseen)
    if sources.ranker:
        tables = RankerTables.from_sections(read_model_file(sources.ranker))
        blocks |= ranker_blocks(tables, hold_out=True)
    return Engine(Sections(blocks)).morphology


def _is_unseen(word: str) -> bool:
    return bucket(word) in _UNSEEN


def _checked(found: Examples) -> Examples:
    if not len(found.sizes):
        raise InputError("the pronouncing dictionary is too small to train a judge")
    return found
