"""Speed, memory and cold start on unlisted words, beside Phonetisaurus, on one core.

python benchmarks/new_words.py [PACK]

PACK must be built with --hold-out. Without it, one is built from the present sources.
"""

import sys
import tempfile
from pathlib import Path

from peers import CACHE, measure, run_phonetisaurus, unlisted_words

TWOLEVEL = (sys.executable, "-m", "twolevel")
ROUNDS = 3
NEEDED_RATIOS = {"pronounce": 3, "analyse": 5}


def held_out_pack():
    CACHE.mkdir(exist_ok=True)
    pack = CACHE / "en-hold-out.tlm"
    measure([*TWOLEVEL, "build", "en", "--hold-out", "-o", pack])
    return pack


def main():
    pack = sys.argv[1] if len(sys.argv) > 1 else held_out_pack()
    words = unlisted_words()
    options = ["-m", pack, "--jobs", "1"]
    sample = measure([*TWOLEVEL, "pronounce", *options, "--format", "json", *words[::100]])
    if '"lexicon"' in sample.output:
        sys.exit(f"{pack} lists the test words: build it with --hold-out")

    def run(name, word_file):
        if name == "Phonetisaurus":
            return run_phonetisaurus(word_file)
        return measure([*TWOLEVEL, name, *options, "--format", "tsv", "-i", word_file])

    names = ["Phonetisaurus", *NEEDED_RATIOS]
    with tempfile.TemporaryDirectory() as folder:
        many, one = Path(folder, "many.txt"), Path(folder, "one.txt")
        many.write_text("\n".join(words) + "\n", encoding="utf-8")
        one.write_text("yomping\n", encoding="utf-8")
        # Taking turns spreads any other load on the machine over all three.
        batches = [{name: run(name, many) for name in names} for _ in range(ROUNDS)]
        starts = [{name: run(name, one) for name in names} for _ in range(ROUNDS)]

    speeds = {name: len(words) / min(each[name].cpu_seconds for each in batches) for name in names}
    print(f"{len(words):,} unlisted words; CPU time with start-up; the best of {ROUNDS} runs")
    print(
        f"{'':14}{'words/s':>9}{'ratio':>7}{'needed':>8}{'answered':>10}{'peak MB':>9}{'cold s':>8}"
    )
    for name in names:
        lines = [line.split("\t") for line in batches[0][name].output.splitlines()]
        answered = len({fields[0] for fields in lines if fields[1]})
        print(
            f"{name:14}{speeds[name]:9,.0f}{speeds[name] / speeds['Phonetisaurus']:7.1f}"
            f"{NEEDED_RATIOS.get(name, ''):>8}{answered:10,}"
            f"{max(each[name].peak_megabytes for each in batches):9.0f}"
            f"{min(each[name].wall_seconds for each in starts):8.2f}"
        )


if __name__ == "__main__":
    main()
