"""Compile time, peak memory and lookup speed on published grammars, beside HFST's tools.

    python benchmarks/grammars.py [NAME...]

All nine take about seven minutes, nearly all of it HFST's. The figures are also saved for
grammars_plot.py.
"""

import json
import random
import shlex
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from peers import CACHE, measure

GRAMMARS = Path(__file__).resolve().parents[2] / "shared" / "grammars"
FIGURES = CACHE / "grammars.json"
TWOLEVEL = [sys.executable, "-m", "twolevel"]
WORD_COUNT = 500_000


def compile_with_twolevel(grammar, model):
    sources = [grammar / "lexicon.lexc", "--rules", grammar / "rules.twolc"]
    return measure([*TWOLEVEL, "compile", "--no-sources", *sources, "-o", model])


def compile_with_hfst(grammar, folder):
    """The runs that make a generator. Its conversion to an analyser for lookup is not counted."""
    rules, lexicon, composed, generator, analyser = (folder / f"{n}.hfst" for n in range(5))
    runs = [
        measure(["hfst-twolc", grammar / "rules.twolc", "-o", rules]),
        measure(["hfst-lexc", grammar / "lexicon.lexc", "-o", lexicon]),
        measure(["hfst-compose-intersect", "-1", lexicon, "-2", rules, "-o", composed]),
        measure(["hfst-minimize", composed, "-o", generator]),
    ]
    measure(["hfst-invert", generator, "-o", analyser])
    measure(["hfst-fst2fst", "-w", analyser, "-o", folder / "analyser.hfstol"])
    return runs


def write_words(grammar, path, count=WORD_COUNT):
    """The grammar's recorded inputs, repeated and shuffled. Neither tool caches results."""
    lines = (grammar / "analyse.tsv").read_bytes().split(b"\n")
    words = sorted({line.split(b"\t")[0] for line in lines if line})
    path.write_bytes(b"\n".join(random.Random(0).choices(words, k=count)) + b"\n")


def measure_filter(command, input_path):
    """Measure a command that reads standard input, and discard its output."""
    line = f"exec {shlex.join(map(str, command))} < {shlex.quote(str(input_path))} > /dev/null"
    return measure(["sh", "-c", line])


def analyse_with_twolevel(model, words, jobs=1):
    options = ["-m", model, "--format", "tsv", "--jobs", jobs]
    return measure_filter([*TWOLEVEL, "analyse", *options], words)


def compare(grammar):
    """Each measure, as ours and HFST's."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model, words = folder / "model.tlm", folder / "words.txt"
        ours, theirs = compile_with_twolevel(grammar, model), compile_with_hfst(grammar, folder)
        write_words(grammar, words)
        our_lookup = analyse_with_twolevel(model, words)
        their_lookup = measure_filter(["hfst-optimized-lookup", folder / "analyser.hfstol"], words)
    return {
        "compile": (ours.cpu_seconds, sum(run.cpu_seconds for run in theirs)),
        "memory": (ours.peak_megabytes, max(run.peak_megabytes for run in theirs)),
        "lookup": (our_lookup.cpu_seconds, their_lookup.cpu_seconds),
    }


def speed_cells(ours, theirs):
    return f"{ours:.2f} | {theirs:.2f} | {theirs / ours:.1f}×"


def main():
    names = sys.argv[1:] or sorted(path.parent.name for path in GRAMMARS.glob("*/lexicon.lexc"))
    if not names:
        sys.exit(f"there are no grammars in {GRAMMARS}")
    print("| Grammar | Compile, s | HFST | Speed | Peak MB | HFST | Lookup, s | HFST | Speed |")
    print("|---" + "|--:" * 8 + "|")
    figures = {}
    for name in names:
        row = figures[name] = compare(GRAMMARS / name)
        memory = " | ".join(f"{megabytes:,.0f}" for megabytes in row["memory"])
        cells = [name, speed_cells(*row["compile"]), memory, speed_cells(*row["lookup"])]
        print(f"| {' | '.join(cells)} |", flush=True)
    compiling, lookup = (
        geometric_mean(row[kind][1] / row[kind][0] for row in figures.values())
        for kind in ("compile", "lookup")
    )
    print(f"| Geometric mean | | | {compiling:.1f}× | | | | | {lookup:.1f}× |")
    CACHE.mkdir(exist_ok=True)
    FIGURES.write_text(json.dumps(figures, indent=1), encoding="utf-8")


if __name__ == "__main__":
    main()
