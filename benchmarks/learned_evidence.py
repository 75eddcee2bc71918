"""What a pack would gain on bucket 1 if a learned model rescored its best analyses.

python -m benchmarks.learned_evidence en|nl|de [METHOD ...]

Each method learns buckets 2-9. Its opinion is added to the pack's scores, with scales that are
tuned on one half of the words and scored on the other, both ways. The pack has learned no
segmentation of bucket 1. The Dutch and German ones are tried with those words unlisted, and as
shipped. Every row also tunes a cost for each cut; "no learner" has only that. Models are
kept in benchmarks/.cache/evidence; delete it when a pack or a learner has changed.
"""

import math
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from itertools import product
from pathlib import Path
from time import process_time
from typing import NamedTuple

import numpy as np

from benchmarks import languages, ranking, wikipron
from scripts.dutch_lexicon.adviser import TRAINING_BUCKETS, cut_at_head
from twolevel.analysis.adviser import (
    ADVICE,
    FLOOR,
    RESCORED,
    member_starts,
    morpheme_starts,
    seam_doubt,
    seam_shares,
)
from twolevel.analysis.folding import fold
from twolevel.buckets import TUNING_BUCKET, bucket
from twolevel.building.pack import build_pack, morphology_blocks, ranker_blocks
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
SCALES = (0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.5, 2)
CUT_COSTS = (0, -0.25, 0.25, -0.5, 0.5, -1, 1, -1.5, 1.5, -2, 2, -3, 3)
HALVINGS = 20
SURE = 0.9  # To save time, a learner might be asked only when the pack is less sure than this.
BATCH = 128
# In Dutch, only the second of these has inflected words, which a learner can tell by their endings.
NARROW_GROUPS = ("dictionary compounds", "simple nouns")


class Task(NamedTuple):
    """`cuts` gives those cuts of a pack's analysis that the gold would mark."""

    training: dict[str, list[GoldWord]]
    tests: dict[str, list]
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
        {"all": [row for row in rows if bucket(row.word) in TRAINING_BUCKETS]},
        {"words": tests},
        lambda row, analysis: ranking.is_right(row, [analysis]),
        lambda analysis: morpheme_starts(analysis)[1:],
        pack,
    )


def compounding(language):
    """A compound is right if its head's seam is found, and a simple word if it is not split."""
    gold = import_module(languages.GOLD_MODULES[language])
    tests, lessons = gold.seam_groups([TUNING_BUCKET]), gold.seam_groups(TRAINING_BUCKETS)
    training = {"all": [cut_at_head(row) for rows in lessons.values() for row in rows]}
    if len(lessons) > len(NARROW_GROUPS):
        training["narrow"] = [cut_at_head(row) for name in NARROW_GROUPS for row in lessons[name]]

    def is_right(row, analysis):
        return row.head in morpheme_starts(analysis) if row.head else not member_starts(analysis)

    def pack():
        sources = PackSources.read(language, ranking.REPOSITORY)
        hidden = {fold(row.word) for rows in tests.values() for row in rows}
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


def unadvised(sections):
    kept = {name: block for name, block in sections.items() if not name.endswith(ADVICE)}
    return Sections(kept)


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
    """For each analysis, how unlikely the learner finds its morphemes, and its cuts one by one,
    and how many cuts it has."""
    wholes, shares = Counter(), seam_shares(proposals)
    for proposal in proposals:
        wholes[forms_of(proposal)] += 1 if proposal.probability is None else proposal.probability
    return [
        (
            -math.log(wholes[forms_of(analysis)] + FLOOR),
            sum(seam_doubt(shares.get(cut, 0)) for cut in cuts),
            len(cuts),
        )
        for analysis, cuts in zip(analyses, map(task.cuts, analyses), strict=True)
    ]


def table(rows, filler):
    return np.array([row + [filler] * (RESCORED - len(row)) for row in rows])


def rescored(scores, evidence, rights):
    """How often each word is right over random halvings, with the other half's best scales, and
    the scales that suit all the words best."""
    words = np.arange(len(scores))
    grid = [*product(SCALES, SCALES, CUT_COSTS)]
    outcomes = np.array([rights[words, (scores + evidence @ each).argmin(axis=1)] for each in grid])
    afters = []
    for half in np.random.default_rng(0).random((HALVINGS, len(words))) < 0.5:
        best = [outcomes[outcomes[:, part].sum(axis=1).argmax()] for part in (half, ~half)]
        afters.append(np.where(half, best[1], best[0]))
    return np.mean(afters, axis=0), grid[outcomes.sum(axis=1).argmax()]


class Rescored(NamedTuple):
    """A pack's morphology as the pronouncer uses it, with a learner's opinion added."""

    task: Task
    pack: Engine
    learner: Engine | None = None
    scales: tuple = (0, 0, 0)

    def analyse_batch(self, words, n, guess):
        lists = self.pack.analyser(RESCORED, guess)(words)
        proposals = self.learner.analyser(RESCORED, True)(words) if self.learner else None
        results = []
        for found, evidence in zip(lists, all_opinions(self.task, lists, proposals), strict=True):
            moved = [
                replace(each, weight=each.weight + np.dot(parts, self.scales))
                for each, parts in zip(found, evidence, strict=True)
            ]
            results.append(sorted(moved, key=lambda each: each.weight)[:n])
        return results


def all_opinions(task, lists, proposals):
    if proposals is None:
        return [[(0, 0, len(task.cuts(each))) for each in found] for found in lists]
    return [opinions(task, *pair) for pair in zip(lists, proposals, strict=True)]


def pronunciation_error(language, morphology):
    gold = wikipron.read_gold(language)
    answers = wikipron.run_twolevel(morphology.pack, morphology, [*gold])
    notation = import_module(f"benchmarks.pronunciation_{language}").fold
    return len(wikipron.wrong_words(answers, gold, notation)) / len(gold)


class Trial:
    """One pack's best analyses of the test words, to be rescored."""

    def __init__(self, task, pack):
        rows = [row for group in task.tests.values() for row in group]
        self.task = task
        self.words = words = [row.word for row in rows]
        self.groups = np.repeat([*task.tests], [*map(len, task.tests.values())])
        firsts, self.alone = timed(pack.analyser(1, True), words)
        self.lists, self.listing = timed(pack.analyser(RESCORED, True), words)
        self.before = np.array([*map(task.is_right, rows, (found[0] for found in firsts))])
        self.scores = table([[each.weight for each in found] for found in self.lists], np.inf)
        pairs = zip(rows, self.lists, strict=True)
        self.rights = table([[task.is_right(row, a) for a in found] for row, found in pairs], False)
        self.unsure = np.array([(found[0].probability or 0) < SURE for found in firsts])

    def by_group(self, values, style):
        return "".join(
            format(100 * values[self.groups == group].mean(), style)
            for group in dict.fromkeys(self.groups)
        )

    def show_pack(self, name):
        print(
            f"\n{name}: {self.alone:.0f} µs a word, unsure of {self.unsure.mean():.0%}, "
            f"right in its {RESCORED} best for {self.rights.any(axis=1).mean():.1%}"
        )
        numbers = "".join(f"{f'({n + 1})':>7}" for n in range(len(set(self.groups))))
        print(f"{'':22}    all{numbers}  mended  spoilt  if unsure  added µs     MB")
        print(f"{'right':22}{100 * self.before.mean():7.2f}{self.by_group(self.before, '7.1f')}")

    def show_gain(self, name, learner=None, size=0):
        proposals, asking = None, 0
        if learner:
            proposals, asking = timed(learner.analyser(RESCORED, True), self.words)
        evidence = table(all_opinions(self.task, self.lists, proposals), (0, 0, 0))
        after, scales = rescored(self.scores, evidence, self.rights)
        gains = after - self.before
        print(
            f"{name:22}{100 * gains.mean():+7.2f}{self.by_group(gains, '+7.1f')}"
            f"{gains[gains > 0].sum():8.0f}{abs(gains[gains < 0].sum()):8.0f}"
            f"{100 * (gains * self.unsure).mean():+11.2f}"
            f"{self.listing - self.alone + asking:10.0f}{size:7.2f}",
            flush=True,
        )
        return scales


def main(language, *methods):
    task = english() if language == "en" else compounding(language)
    for number, (group, rows) in enumerate(task.tests.items(), 1):
        print(f"({number}) {len(rows):,} {group}")
    learners = {"no learner": (None, 0)}
    for (source, rows), method in product(task.training.items(), methods or METHODS):
        learners[f"{method}, {source}"] = cached(
            f"{language}-{source}-{method}",
            lambda rows=rows, method=method: learn_model(rows, method).engine.sections,
        )

    def gains(title, pack):
        trial = Trial(task, pack)
        trial.show_pack(title)
        return {name: trial.show_gain(name, *learner) for name, learner in learners.items()}

    gains("Test words unlisted", cached(language, task.pack)[0])
    if language == "en":
        return  # The shipped pack has learned bucket 1.
    shipped = read_model_file(ranking.REPOSITORY / "fst" / f"{language}.tlm")
    scales = gains("Listed as shipped, without an adviser", Engine(unadvised(shipped)))
    if len(unadvised(shipped)) < len(shipped):
        Trial(task, Engine(shipped)).show_pack("With its adviser")
        classes = import_module(languages.GOLD_MODULES[language]).word_classes()
        for name, sections in ("without", unadvised(shipped)), ("with", shipped):
            pairs = zip(
                Engine(sections).analyser(1, True)([*classes]), classes.values(), strict=True
            )
            share = np.mean([found[0].category in right for found, right in pairs])
            print(f"Word class {name} it: {share:.2%} of {len(classes):,}")
    pack, _ = cached(
        f"{language}.speech",
        lambda: unadvised(build_pack(language, ranking.REPOSITORY, exclude=wikipron.is_unseen)),
    )
    print(f"\nWord error on WikiPron: {pronunciation_error(language, Rescored(task, pack)):.2%}")
    for name, (learner, _) in learners.items():
        error = pronunciation_error(language, Rescored(task, pack, learner, scales[name]))
        print(f"{name:22}{error:7.2%}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
