"""Accuracy of English analysis on bucket 1, with an ablation and a plot of the calibration.

python -m benchmarks.ranking [--no-ablation]

It makes a lexicon and a ranker that know no segmentation of buckets 0 and 1, which needs the
`lexicon` and `benchmarks` extras and about five minutes.
"""

import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from scripts.english_lexicon.affixes import AffixCounts
from scripts.english_lexicon.lexicon import write_lexicon
from scripts.english_lexicon.packages import read_packages
from scripts.english_lexicon.ranking import training_data, word_classes
from scripts.english_lexicon.regular import ENDINGS
from scripts.english_lexicon.selection import drop_opaque_derivations
from twolevel.analysis.folding import fold
from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket
from twolevel.building.pack import morphology_blocks, ranker_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.engine import Engine
from twolevel.files.sections import Sections
from twolevel.progress import no_progress
from twolevel.ranking._table import word_key
from twolevel.ranking.parts import TRAINED_PARTS
from twolevel.training.evaluation import evaluate, forms_of
from twolevel.training.fitting import fit
from twolevel.training.gold import read_gold
from twolevel.training.hash_tables import value_layer
from twolevel.training.ranker import RankerTraining

REPOSITORY = Path(__file__).resolve().parent.parent
GOLD = REPOSITORY.parent / "shared/gold/en/sigmorphon2022"
GOLD_FILES = [GOLD / "words.tsv", GOLD / "frequent.tsv"]
COMMON_AFFIX = 500  # Words made with it.


def prepare(folder):
    """Sources that know no segmentation of buckets 0 and 1, and the data to train on."""
    packages = read_packages({RESERVED_BUCKET, TUNING_BUCKET})
    drop_opaque_derivations(packages)
    for name in "lexc/en", "rules/en":
        shutil.copytree(REPOSITORY / name, folder / name)
    sources = PackSources.read("en", folder)
    write_lexicon(sources.lexicon_folder, packages)
    return sources, training_data(packages, GOLD_FILES)


def morphology(*blocks):
    return Engine(Sections({name: b for each in blocks for name, b in each.items()})).morphology


def tuning_words(path, classes):
    rows = [row for row in read_gold(path) if bucket(row.word) == TUNING_BUCKET]
    return [row._replace(classes=frozenset(classes.get(row.word, ()))) for row in rows]


def is_right(row, analyses):
    return bool(analyses) and forms_of(analyses[0]) == tuple(map(fold, row.morphemes))


def best(model, gold, guess=True):
    return model.analyse_batch([row.word for row in gold], 1, guess)


def ranked(model, gold):
    pairs = zip(gold, best(model, gold), strict=True)
    return [
        a if is_right(row, a) else model.analyse_batch([row.word], 0, True)[0] for row, a in pairs
    ]


def fewest_morphemes(model, gold):
    """Of known morphemes, or else the whole word, since a guess could always be one root."""
    known = model.analyse_batch([row.word for row in gold], 0, False)
    return [
        sorted(analyses, key=lambda analysis: len(analysis.morphemes))[:1] for analyses in known
    ]


def affixed_words(packages):
    """Words made of an everyday root of bucket 1 and one affix, each with its root and kind."""
    affixes = {
        affix: links
        for (_, affix), links in AffixCounts(packages).links.items()
        # The archaic verb endings are listed as if they were derivations.
        if len(links) >= COMMON_AFFIX and affix not in ("eth", "est")
    }
    words = {link.word: (link.base, "derived") for links in affixes.values() for link in links}
    for lemma, paradigm in packages.wiktionary_forms.items():
        for tag, forms in paradigm.items():
            words |= {form: (lemma, "inflected") for form in forms if form.endswith(ENDINGS[tag])}
    pieces = {*affixes, *ENDINGS.values(), *(w for w in packages.edited_classes if len(w) > 2)}

    def is_simple(root):
        cuts = range(2, len(root))
        return not any(root[:cut] in pieces and root[cut:] in pieces for cut in cuts)

    return {
        word: (root, kind)
        for word, (root, kind) in words.items()
        if word != root
        and root.islower()
        and bucket(root) == TUNING_BUCKET
        and root in packages.edited_classes
        and root not in packages.derivations
        and is_simple(root)
    }


def score_missing_roots(sources, trained, packages, classes):
    """The roots and all words made from them leave the lexicon and the table of words."""
    tests = affixed_words(packages)
    hidden = {root for root, _ in tests.values()}
    hidden |= {word for word, links in packages.derivations.items() if links[0].base in hidden}
    hidden = set(map(fold, [*hidden, *tests]))
    keys = np.array([word_key(word) for word in hidden], np.uint64)
    blank = value_layer(keys, np.zeros(len(keys)))
    model = morphology(
        morphology_blocks(sources, lambda word: fold(word) in hidden),
        ranker_blocks(replace(trained, word_layers=[blank, *trained.word_layers])),
    )
    results = {"inflected": [], "derived": [], "all": []}
    for word, analyses in zip(tests, model.analyse_batch(list(tests), 1, True), strict=True):
        root, kind = tests[word]
        roots = [fold(each.form) for each in analyses[0].morphemes if each.kind == "root"]
        for name in kind, "all":
            results[name].append((roots == [root], analyses[0].category in classes[word]))
    for kind, pairs in results.items():
        root, category = np.array(pairs).T
        print(
            f"Root taken out, {kind}: {len(pairs):,} words, root right {root.mean():.1%}, "
            f"with the class {(root & category).mean():.1%}"
        )


def plot_calibration(gold, answers, path):
    pairs = [
        (a[0].probability, is_right(row, a)) for row, a in zip(gold, answers, strict=True) if a
    ]
    stated, right = np.array(pairs).T
    bins = [stated // 0.1 == tenth for tenth in range(10)]
    points = np.array([(stated[b].mean(), right[b].mean(), b.sum()) for b in bins if b.sum() >= 30])
    figure = Figure(figsize=(4.6, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], color="0.7", linewidth=1)
    axes.plot(points[:, 0], points[:, 1], "o-")
    for x, y, count in points:
        axes.annotate(
            f"{count:,.0f}", (x, y), (-4, 6), textcoords="offset points", ha="right", size=8
        )
    axes.set(
        xlabel="Probability given to the first analysis", ylabel="Share with the right morphemes"
    )
    axes.set(xlim=(0, 1), ylim=(0, 1.02), title="Calibration, with the number of words")
    figure.savefig(path, dpi=110)
    return np.average(np.abs(points[:, 0] - points[:, 1]), weights=points[:, 2])


def main(folder):
    sources, data = prepare(folder)
    whole = morphology_blocks(sources)
    untrained = morphology(whole)
    training = RankerTraining(untrained.ranker, data)
    tables = training.estimate()
    lists, calibrating = training.examples()
    trained = fit(lists, tables, calibrating, no_progress)
    model = morphology(whole, ranker_blocks(trained))

    # Only now, and only to score, are the classes of the tuning words read.
    packages = read_packages({RESERVED_BUCKET})
    classes = word_classes(packages)
    words, frequent = (tuning_words(path, classes) for path in GOLD_FILES)
    for path, gold in zip(GOLD_FILES, (words, frequent), strict=True):
        scores = evaluate(gold, ranked(model, gold))
        print(
            f"{path.name}: {scores.words:,} words, F1 {scores.f1}, right {scores.accuracy}%, "
            f"in five {scores.accuracy_at_5}%, listed {scores.accuracy_at_any}%, "
            f"class {scores.class_accuracy}%"
        )
        print("".join(f"  {error.count:5} {error.kind}\n" for error in scores.errors), end="")
    score_missing_roots(sources, trained, packages, classes)
    gap = plot_calibration(words, best(model, words), REPOSITORY / "docs/calibration.png")
    print(f"Mean gap between probability and accuracy: {100 * gap:.1f} points", flush=True)
    if "--no-ablation" in sys.argv:
        return

    def show(name, answers):
        scores = evaluate(words, answers)
        print(f"| {name} | {scores.f1:.1f} | {scores.accuracy:.1f}% |", flush=True)

    show("All parts", best(model, words))
    for part in TRAINED_PARTS:
        without = fit(lists, tables, calibrating, no_progress, without=[part])
        show(f"Without `{part}`", best(morphology(whole, ranker_blocks(without)), words))
    show("The transducer's weights alone", best(untrained, words))
    show("Fewest morphemes", fewest_morphemes(untrained, words))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
