"""From the rows of a gold file to a model."""

import os
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

import numpy as np

from twolevel.analysis.analyser import MAX_LETTERS
from twolevel.batches import map_in_order
from twolevel.engine import Engine
from twolevel.errors import InputError
from twolevel.files.sections import Block, Sections, json_block, prefixed
from twolevel.learned.analyser import LearnedAnalyser
from twolevel.learned.methods import METHODS, proposals_of, read_proposers
from twolevel.learned.ranker import NO_FILTER, Ranker
from twolevel.learned.settings import Cut, Settings
from twolevel.learning.examples import Example, Examples
from twolevel.learning.fitting import Lists, fit
from twolevel.learning.preparing import Prepared, folded, prepare
from twolevel.learning.statistics import (
    counted_ranker,
    cuts_of,
    shortness_limits,
    spelling_changes,
    truth_of,
)
from twolevel.progress import Progress, no_progress
from twolevel.training.gold import GoldWord

_FOLDS = 5
# How many held-out words are enough: for the scales alone, and for the features too.
_WORDS_FOR_SCALES, _WORDS_FOR_FEATURES = 3_000, 120_000
_WEIGHTS_A_WORD = 12
_WEIGHT_BITS = (14, 21)
_BATCH = 1024
_THREADS = 2  # Each holds a fold's models, so more would cost memory.

_Learner = Callable[[Examples], dict[str, Block]]


class Learned(NamedTuple):
    engine: Engine
    examples: Examples
    unaligned: list[GoldWord]


def learn_model(
    gold: Sequence[GoldWord], method: str = "combined", progress: Progress = no_progress
) -> Learned:
    # Before the threads start: if an import fails in two at once, one gets a half-made module.
    learners = [import_module(f"twolevel.learning.{name}").learn for name in METHODS[method]]
    progress("Aligning morphemes")
    prepared = prepare(gold)
    examples = prepared.examples
    if not examples.words:
        raise InputError(
            f"{gold[0].place}: no row has morphemes that fit its word, such as "
            f"{gold[0].word!r} and {'+'.join(gold[0].morphemes)!r}; the word goes first"
        )
    settings = Settings(method, list(examples.boundaries), prepared.roles, [], {})
    if method == "patterns":
        progress("Learning patterns")
        blocks = _method_blocks(learners, examples)
    else:
        blocks = _ranked_blocks(method, learners, examples, progress)
        settings = settings._replace(changes=spelling_changes(examples.words))
    if method == "combined":
        analyser = LearnedAnalyser(_sections(blocks, settings))
        settings = settings._replace(listed=_exceptions(analyser, prepared, progress))
    return Learned(Engine(_sections(blocks, settings)), examples, prepared.unaligned)


def _sections(blocks: dict[str, Block], settings: Settings) -> Sections:
    return Sections({"meta": json_block({}), "learned/settings": settings.to_block(), **blocks})


def _method_blocks(learners: Sequence[_Learner], examples: Examples) -> dict[str, Block]:
    blocks: dict[str, Block] = {}
    for learn in learners:
        blocks |= learn(examples)
    return blocks


def _ranked_blocks(
    method: str, learners: Sequence[_Learner], examples: Examples, progress: Progress
) -> dict[str, Block]:
    """The ranker learns from words that the methods have not seen, as new words will be."""
    count = len(examples.words)
    bits = int(np.clip((count * _WEIGHTS_A_WORD).bit_length(), *_WEIGHT_BITS))
    weights = np.zeros((method == "combined") << bits, np.int16)
    shortness = shortness_limits(examples.words) if method == "fst" else NO_FILTER
    wanted = _WORDS_FOR_FEATURES if method == "combined" else _WORDS_FOR_SCALES
    folds = range(min(_FOLDS, -(-wanted * _FOLDS // count)))

    def learn_without(fold: int | None) -> tuple[dict[str, Block], Ranker, Lists]:
        seen = [each for each in examples.words if _fold_of(each) != fold] or examples.words
        unseen = [each for each in examples.words if _fold_of(each) == fold]
        blocks = _method_blocks(learners, examples._replace(words=seen))
        ranker = replace(counted_ranker(seen), weights=weights, shortness=shortness)
        proposers = read_proposers(method, Sections(blocks), examples.boundaries)
        words, truth = truth_of(unseen)
        chooser = ranker.chooser(words, _capitals(unseen), proposals_of(proposers, words))
        return blocks, ranker, Lists(*chooser.lists(truth))

    parts = []
    progress("Learning", 0, len(folds) + 1)
    for learned in map_in_order(learn_without, [*folds, None], _threads()):
        parts.append(learned[2])
        progress("Learning", len(parts), len(folds) + 1)
    blocks, ranker, _ = learned
    lists = Lists.joined(parts)
    del parts
    return blocks | prefixed("learned/ranker", fit(ranker, lists, progress).to_blocks())


def _threads() -> int:
    return min(_THREADS, os.cpu_count() or 1)


def _fold_of(example: Example) -> int:
    # Not the buckets' hash as it is, since a list may hold only some buckets.
    return zlib.crc32(example.word.encode(errors="replace")) // 10 % _FOLDS


def _capitals(examples: Sequence[Example]) -> bytes:
    return bytes(example.capitalised for example in examples)


def _exceptions(
    analyser: LearnedAnalyser, prepared: Prepared, progress: Progress
) -> dict[str, list[Cut]]:
    """The listed words that get none of their own rows as the answer."""
    examples, marks = prepared.examples

    def rights(start: int) -> list[str]:
        batch = examples[start : start + _BATCH]
        answers = analyser.answers([example.word for example in batch], _capitals(batch), 1)
        return [
            example.word
            for example, found in zip(batch, answers, strict=True)
            if found
            and [piece[:3:2] for piece in found[0][2]] == [c[::2] for c in cuts_of(example)]
        ]

    right = set()
    starts = range(0, len(examples), _BATCH)
    for start, words in zip(starts, map_in_order(rights, starts, _threads()), strict=True):
        progress("Checking the listed words", start, len(examples))
        right.update(words)
    listed: dict[str, list[Cut]] = {}
    for example in sorted(examples, key=lambda example: -example.weight):
        if example.word not in right:
            listed.setdefault(example.word, cuts_of(example))
    for row in sorted(prepared.unaligned, key=lambda row: (row.word, row.morphemes)):
        word, forms = folded(row.word), [*map(folded, row.morphemes)]
        if word not in right and 0 < len(word) <= MAX_LETTERS and all(forms):
            types = [marks.index(mark) if mark in marks else 0 for mark in row.boundaries]
            cuts = [(form, len(word), kind) for form, kind in zip(forms, [*types, 0], strict=True)]
            listed.setdefault(word, cuts)
    return dict(sorted(listed.items()))
