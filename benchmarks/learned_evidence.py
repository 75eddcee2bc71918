"""What a pack would gain on bucket 1 if a learned model rescored its best analyses.

python -m benchmarks.learned_evidence en|nl|de [METHOD ...]

Each method learns buckets 2-9. Its opinion is added to the pack's scores, with scales that are
tuned on one half of the words and scored on the other, both ways. The pack has learned no
segmentation of bucket 1, and the Dutch and German ones do not list its words either. Models are
kept in benchmarks/.cache/evidence; delete that folder when a pack or a learner has changed.
"""

import math
import sys
import tempfile
import zlib
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from itertools import compress, product
from pathlib import Path
from time import process_time
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from benchmarks import languages, ranking
from scripts.seams import SeamWord, member_starts, morpheme_starts
from twolevel.analysis.folding import fold
from twolevel.buckets import TUNING_BUCKET, bucket
from twolevel.building.pack import morphology_blocks, ranker_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.engine import Engine
from twolevel.files.modelfile import read_model_file, write_model_file
from twolevel.files.sections import Sections
from twolevel.learned.methods import METHODS
from twolevel.learning.pipeline import learn_model
from twolevel.ranking._table import word_key
from twolevel.ranking.tables import RankerTables
from twolevel.training.evaluation import forms_of
from twolevel.training.gold import GoldWord, read_gold
from twolevel.training.hash_tables import value_layer
from twolevel.training.ranker import RankerTraining

CACHE = ranking.REPOSITORY / "benchmarks/.cache/evidence"
ANALYSES = 5
SCALES = (0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.5, 2)
FLOOR = 0.01  # The probability of what a learner did not propose.
SURE = 0.9  # To save time, a learner might be asked only when the pack is less sure than this.
BATCH = 128


class Task(NamedTuple):
    """`cuts` gives those cuts of a pack's analysis that the gold would mark."""

    training: list[GoldWord]
    tests: list
    is_right: Callable
    cuts: Callable
    pack: Callable


def english():
    rows = [row for path in ranking.GOLD_FILES for row in read_gold(path)]
    tests = [row for row in read_gold(ranking.GOLD_FILES[0]) if bucket(row.word) == TUNING_BUCKET]

    def pack():
        with tempfile.TemporaryDirectory() as folder:
            sources, data = ranking.prepare(Path(folder))
            whole = morphology_blocks(sources)
            trained = RankerTraining(ranking.morphology(whole).ranker, data).train()
            return whole | ranker_blocks(trained)

    return Task(
        [row for row in rows if bucket(row.word) > TUNING_BUCKET],
        tests,
        lambda row, analysis: ranking.is_right(row, [analysis]),
        lambda analysis: morpheme_starts(analysis)[1:],
        pack,
    )


def compounding(language):
    """A compound is right if its head's seam is found, and a simple noun if it is not split."""
    gold = import_module(languages.GOLD_MODULES[language])
    tests = [*gold.compound_words(), *(SeamWord(word, head=0) for word in gold.simple_nouns())]
    # The gold modules give the tuning bucket, so the buckets to learn are passed off as that one.
    with patch.object(gold, "bucket", lambda word: TUNING_BUCKET * (bucket(word) > TUNING_BUCKET)):
        training = [GoldWord(word, (word,)) for word in gold.simple_nouns()] + [
            GoldWord(row.word, (row.word[: row.head], row.word[row.head :]), boundaries="+")
            for row in gold.compound_words()
        ]

    def is_right(row, analysis):
        return row.head in morpheme_starts(analysis) if row.head else not member_starts(analysis)

    def pack():
        sources = PackSources.read(language, ranking.REPOSITORY)
        hidden = {fold(row.word) for row in tests}
        keys = np.array([word_key(word) for word in hidden], np.uint64)
        tables = RankerTables.from_sections(read_model_file(sources.ranker))
        layers = [value_layer(keys, np.zeros(len(keys))), *tables.word_layers]
        blocks = morphology_blocks(sources, lambda word: fold(word) in hidden)
        return blocks | ranker_blocks(replace(tables, word_layers=layers))

    return Task(training, tests, is_right, member_starts, pack)


def cached(name, make_blocks):
    path = CACHE / f"{name}.tlm"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        write_model_file(path, Sections(make_blocks()))
    return Engine.read(path), path.stat().st_size / 1e6


def timed(answer, words):
    """The answers, and the CPU time in microseconds a word."""
    answer(words[:BATCH])
    answers, seconds = [], 0
    for first in range(0, len(words), BATCH):
        start = process_time()
        batch = answer(words[first : first + BATCH])
        seconds += process_time() - start
        answers += batch
    return answers, 1e6 * seconds / len(words)


def opinions(task, analyses, proposals):
    """For each analysis, how unlikely the learner finds its morphemes, and its cuts one by one."""
    wholes, cuts = Counter(), Counter()
    for proposal in proposals:
        share = 1 if proposal.probability is None else proposal.probability
        wholes[forms_of(proposal)] += share
        cuts.update(dict.fromkeys(morpheme_starts(proposal)[1:], share))
    odds = [
        [(max(1 - cuts[cut], 0) + FLOOR) / (cuts[cut] + FLOOR) for cut in task.cuts(analysis)]
        for analysis in analyses
    ]
    return [
        (-math.log(wholes[forms_of(analysis)] + FLOOR), sum(map(math.log, each)))
        for analysis, each in zip(analyses, odds, strict=True)
    ]


def table(rows, filler):
    return np.array([row + [filler] * (ANALYSES - len(row)) for row in rows])


def rescored(scores, evidence, rights, half):
    """Which words are right, with the scales that suit the other half best."""
    words = np.arange(len(scores))
    outcomes = np.array(
        [
            rights[words, (scores + evidence @ scales).argmin(axis=1)]
            for scales in product(SCALES, repeat=2)
        ]
    )
    best = [outcomes[outcomes[:, part].sum(axis=1).argmax()] for part in (half, ~half)]
    return np.where(half, best[1], best[0])


def main(language, *methods):
    task = english() if language == "en" else compounding(language)
    words = [row.word for row in task.tests]
    half = np.array([zlib.crc32(word.encode()) // 10 % 2 for word in words], bool)
    pack, _ = cached(language, task.pack)
    firsts, alone = timed(pack.analyser(1, True), words)
    lists, listing = timed(pack.analyser(ANALYSES, True), words)
    shipped = np.array([*map(task.is_right, task.tests, (found[0] for found in firsts))])
    scores = table([[each.weight for each in found] for found in lists], np.inf)
    pairs = zip(task.tests, lists, strict=True)
    rights = table([[task.is_right(row, each) for each in found] for row, found in pairs], False)
    print(f"{len(task.training):,} rows to learn, {len(words):,} words to score")
    print(f"The pack: {shipped.mean():.2%} right, {alone:.0f} µs a word")
    print(
        f"Its {ANALYSES} best: the first {rights[:, 0].mean():.2%} right, "
        f"any {rights.any(axis=1).mean():.2%}, {listing:.0f} µs a word"
    )
    unsure = np.array([(found[0].probability or 0) < SURE for found in firsts])
    doubts = [*compress(words, unsure)]
    relisting = timed(pack.analyser(ANALYSES, True), doubts)[1]
    print(f"It is unsure of {unsure.mean():.0%} of the words")
    print("method     right   gain  mended  spoilt  added µs  added MB  if unsure: gain  added µs")
    for method in methods or METHODS:
        learner, size = cached(
            f"{language}-{method}",
            lambda method=method: learn_model(task.training, method).engine.sections,
        )
        proposals, asking = timed(learner.analyser(ANALYSES, True), words)
        evidence = table(
            [opinions(task, *pair) for pair in zip(lists, proposals, strict=True)], (0, 0)
        )
        after = rescored(scores, evidence, rights, half)
        gains = 100 * (after.astype(int) - shipped)
        doubting = relisting + timed(learner.analyser(ANALYSES, True), doubts)[1]
        print(
            f"{method:9}{after.mean():7.2%}{gains.mean():+7.2f}{(gains > 0).sum():8}"
            f"{(gains < 0).sum():8}{listing - alone + asking:10.0f}{size:10.2f}"
            f"{(gains * unsure).mean():+17.2f}{doubting * unsure.mean():10.0f}",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
