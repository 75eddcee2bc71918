"""`compile --guess` beside hfst-guessify and hfst-guess, with a tenth of the stems missing.

python -m benchmarks.guesser [GRAMMAR...]

The test words are the grammar's recorded forms that the smaller lexicon cannot analyse. An answer
is right if the whole grammar gives it: the lemma and every tag.
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import twolevel
from benchmarks.peers import measure
from twolevel.buckets import TUNING_BUCKET, bucket
from twolevel.compiler.lexc.parsing import parse_lexc
from twolevel.compiler.pipeline import compile_grammar
from twolevel.engine import Engine
from twolevel.files.source import Source
from twolevel.guessing.stems import open_classes, split_entry

GRAMMARS = Path(__file__).resolve().parents[2] / "shared/grammars"
DEFAULT = ["apertium-kaz", "apertium-chv", "giella-izh"]
ENTRY_END = re.compile(r'\S+?\s*(?:"[^"]*"\s*)?;')


def without_a_tenth(path):
    """The lexicon's text, less the stems of one bucket."""
    lexc = parse_lexc([Source.read(path)])
    text = list(lexc.source.text)
    for name in open_classes(lexc, ()):
        for entry in lexc.lexicons[name].entries:
            stem = split_entry(name, entry)
            if stem and len(stem[0]) > 2 and bucket(stem[0]) == TUNING_BUCKET:
                end = ENTRY_END.match(lexc.source.text, entry.continuation_offset).end()
                text[entry.offset : end] = " " * (end - entry.offset)
    return "".join(text)


def lost_words(folder, whole, smaller):
    rows = [line.split("\t") for line in (folder / "analyse.tsv").read_text("utf-8").splitlines()]
    words = sorted({word for word, analysis in rows if analysis})
    lost = [word for word in words if not smaller.analyse(word, guess=False)]
    return {word: {found.analysis for found in whole.analyse(word)} for word in lost}


def with_categories(lexc):
    """hfst-guessify learns from a marker after each stem, which names its inflection class."""
    symbols = dict(lexc.multichar_symbols)
    for name in open_classes(lexc, ()):
        entries = lexc.lexicons[name].entries
        for index, entry in enumerate(entries):
            if split_entry(name, entry):
                marker = f"[GUESS_CATEGORY={re.sub('[^A-Za-z1-9]', '_', entry.continuation)}]"
                symbols[marker] = 0
                lower = entry.upper if entry.lower is None else entry.lower
                entries[index] = entry._replace(upper=entry.upper + marker, lower=lower)
    return replace(lexc, multichar_symbols=symbols)


def peer_guesses(lexicon, rules, words, scratch):
    marked = compile_grammar([Source.read(lexicon)], Source.read(rules), extend=with_categories)
    twolevel.Model(Engine.of_transducer(marked.transducer)).export(
        scratch / "analyser.hfst", "hfst"
    )
    subprocess.run(
        ["hfst-guessify", "-i", scratch / "analyser.hfst", "-o", scratch / "guesser.hfst"],
        check=True,
    )
    output = subprocess.run(
        ["hfst-guess", "-n", "5", scratch / "guesser.hfst"],
        input="\n".join(words) + "\n",
        capture_output=True,
        text=True,
        check=True,
        timeout=600,
    ).stdout
    guesses = {word: [] for word in words}
    for line in filter(None, output.splitlines()):
        word, analysis, *_ = line.split("\t")
        guesses[word].append(re.sub(r"\[GUESS_CATEGORY=[^]]*\]", "", analysis))
    return guesses


def shares(guesses, gold):
    return " | ".join(
        f"{sum(not gold[word].isdisjoint(guesses[word][:n]) for word in gold) / len(gold):.0%}"
        for n in (1, 5)
    )


def score(name, scratch):
    folder = GRAMMARS / name
    rules, lexicon = folder / "rules.twolc", scratch / "smaller.lexc"
    lexicon.write_text(without_a_tenth(folder / "lexicon.lexc"), "utf-8")
    plain, guessing = scratch / "plain.tlm", scratch / "guessing.tlm"
    command = [sys.executable, "-m", "twolevel", "compile", lexicon, "--rules", rules]
    command += ["--no-sources", "-o"]
    times = [measure([*command, *rest]).cpu_seconds for rest in ([plain], [guessing, "--guess"])]
    model = twolevel.load(guessing)
    gold = lost_words(folder, twolevel.compile(folder / "lexicon.lexc", rules), model)
    ours = {word: [found.analysis for found in model.analyse(word, n=5)] for word in gold}
    theirs = peer_guesses(lexicon, rules, gold, scratch)
    growth = f"{times[1] / times[0]:.1f}× | {guessing.stat().st_size / plain.stat().st_size:.1f}×"
    print(f"| {name} | {len(gold)} | {shares(ours, gold)} | {shares(theirs, gold)} | {growth} |")


if __name__ == "__main__":
    for grammar in sys.argv[1:] or DEFAULT:
        with tempfile.TemporaryDirectory() as temporary:
            score(grammar, Path(temporary))
