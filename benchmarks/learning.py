"""The four ways to learn from a word list, beside Morfessor and Phonetisaurus.

python benchmarks/learning.py [en] [nl] [curve]

Each learns buckets 2-9 and is scored on bucket 1. `curve` draws docs/learning-curve.png.
"""

import json
import pickle
import random
import sys
import tempfile
import time
from pathlib import Path

import morfessor
from matplotlib.figure import Figure
from peers import CACHE, measure, run_phonetisaurus

from twolevel.buckets import bucket
from twolevel.learned.methods import METHODS
from twolevel.learning.preparing import prepare
from twolevel.results import Analysis, Morpheme
from twolevel.training.evaluation import evaluate
from twolevel.training.gold import read_gold

REPOSITORY = Path(__file__).resolve().parent.parent
GOLD = REPOSITORY.parent / "shared" / "gold"
TWOLEVEL = (sys.executable, "-m", "twolevel")
CURVE_SIZES = (500, 2000, 8000, 30000)
ROUNDS = 3


def table(path):
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]


def english_rows():
    return [row[:2] for row in table(GOLD / "en/sigmorphon2022/words.tsv")]


def dutch_rows():
    """Each compound with its stems, and every other noun whole, though some are compounds too."""
    compounds = [row[:2] for row in table(GOLD / "nl/alpino-compounds/compounds.tsv")]
    nouns = {row[0] for row in table(GOLD / "nl/alpino-compounds/nouns.tsv")}
    return compounds + [[noun, noun] for noun in sorted(nouns - {word for word, _ in compounds})]


def written(path, rows):
    path.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    return path


def divided(rows):
    return [row for row in rows if bucket(row[0]) > 1], [row for row in rows if bucket(row[0]) == 1]


def scores_of(model, gold, *options):
    run = measure([*TWOLEVEL, "evaluate", gold, "-m", model, "--format", "json", *options])
    return json.loads(run.output)


def run_morfessor(train, test):
    """Semi-supervised Morfessor Baseline, with the surface cuts of every training word."""
    morfessor.utils.show_progress_bar = False
    random.seed(0)
    cuts = {}
    for example in prepare(read_gold(train)).examples.words:
        cuts.setdefault(example.word, []).append([piece.surface for piece in example.pieces])
    start = time.process_time()
    model = morfessor.BaselineModel()
    model.load_data((1, word) for word in cuts)
    model.set_annotations(cuts)
    model.train_batch()
    learned = time.process_time()
    gold = read_gold(test)
    answers = [model.viterbi_segment(row.word.lower())[0] for row in gold]
    speed = len(gold) / (time.process_time() - learned)
    analyses = [
        [Analysis("", 0, morphemes=tuple(Morpheme(part, part, "root", True) for part in parts))]
        for parts in answers
    ]
    return evaluate(gold, analyses), learned - start, len(pickle.dumps(model)), speed


def compare(rows, folder):
    seen, unseen = divided(rows)
    train, test = written(folder / "train.tsv", seen), written(folder / "test.tsv", unseen)
    words = written(folder / "words.txt", [row[:1] for row in unseen])
    print(f"{len(seen):,} rows to learn, {len(unseen):,} to score")
    print("method      F1  words  at all  cuts  own cuts  learn s  peak MB  size kB  words/s ratio")
    figures = {}
    for method in METHODS:
        model = folder / f"{method}.tlm"
        learning = measure([*TWOLEVEL, "learn", train, "-o", model, "--method", method])
        figures[method] = scores = scores_of(model, test)
        analyse = [*TWOLEVEL, "analyse", "-m", model, "--format", "tsv", "-i", words]
        # Taking turns spreads any other load on the machine over both.
        rounds = [(measure(analyse), run_phonetisaurus(words)) for _ in range(ROUNDS)]
        ours, peer = (min(run.cpu_seconds for run in runs) for runs in zip(*rounds, strict=True))
        cuts, own_cuts = (scores_of(model, gold, "--surface")["accuracy"] for gold in (test, train))
        print(
            f"{method:9}{scores['f1']:5.1f}{scores['accuracy']:7.1f}"
            f"{scores['accuracy_at_any']:8.1f}{cuts:6.1f}{own_cuts:10.1f}"
            f"{learning.wall_seconds:9.0f}{learning.peak_megabytes:9.0f}"
            f"{model.stat().st_size / 1000:9,.0f}{len(unseen) / ours:9,.0f}{peer / ours:7.1f}",
            flush=True,
        )
    scores, seconds, size, speed = run_morfessor(train, test)
    print(
        f"{'Morfessor':9}{scores.f1:5.1f}{scores.accuracy:7.1f}{'':24}{seconds:9.0f}{'':9}"
        f"{size / 1000:9,.0f}{speed:9,.0f}{speed * peer / len(unseen):7.1f}",
        flush=True,
    )
    accuracies = {method: scores["accuracy"] for method, scores in figures.items()}
    return len(seen), accuracies | {"Morfessor": scores.accuracy}


def curve(rows, folder):
    seen, unseen = divided(rows)
    random.Random(0).shuffle(seen)
    test, model = written(folder / "test.tsv", unseen), folder / "model.tlm"
    for size in (size for size in CURVE_SIZES if size < len(seen)):
        train = written(folder / "train.tsv", seen[:size])
        accuracies = {}
        for method in METHODS:
            measure([*TWOLEVEL, "learn", train, "-o", model, "--method", method])
            accuracies[method] = scores_of(model, test)["accuracy"]
        accuracies["Morfessor"] = run_morfessor(train, test)[0].accuracy
        print(size, accuracies, flush=True)
        yield size, accuracies


def draw(curves):
    picture = Figure(figsize=(9, 3.6), layout="constrained")
    panels = picture.subplots(1, len(curves), sharey=True)
    for panel, (title, points) in zip(panels, curves.items(), strict=True):
        sizes = [size for size, _ in points]
        for name in points[0][1]:
            panel.plot(sizes, [each[name] for _, each in points], marker="o", label=name)
        panel.set(title=title, xscale="log", xlabel="Rows learned")
        panel.set_xticks(sizes, [f"{size:,}" for size in sizes])
        panel.minorticks_off()
        panel.grid(axis="y", color="#e4e4e4")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Unseen words right, %")
    picture.legend(*panels[0].get_legend_handles_labels(), loc="outside right", frameon=False)
    picture.savefig(REPOSITORY / "docs" / "learning-curve.png", dpi=100)


def main():
    wanted = sys.argv[1:] or ["en", "nl", "curve"]
    CACHE.mkdir(exist_ok=True)
    curves = {}
    for code, title, rows in (("en", "English", english_rows()), ("nl", "Dutch", dutch_rows())):
        whole_list = CACHE / f"learning-{code}.json"
        with tempfile.TemporaryDirectory() as folder:
            if code in wanted or ("curve" in wanted and not whole_list.exists()):
                print(title)
                whole_list.write_text(json.dumps(compare(rows, Path(folder))))
            if "curve" in wanted:
                curves[title] = [*curve(rows, Path(folder)), json.loads(whole_list.read_text())]
    if curves:
        draw(curves)


if __name__ == "__main__":
    main()
