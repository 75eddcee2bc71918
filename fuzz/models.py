"""Damages the sections of models as if the checksum had been made good, then runs what reads them.

Only an answer or a TwolevelError may come out. Each case follows from its sample and its number:

    python fuzz/models.py --cases 500
    python fuzz/models.py --samples pack --sections speech/ --first 123 --cases 1

It forks, so that a crash or a hang costs one case. sanitised.sh runs it under AddressSanitizer.
"""

import argparse
import contextlib
import faulthandler
import io
import mmap
import os
import random
import resource
import signal
import sys
import tempfile
import traceback
import warnings
import zlib
from collections import Counter
from pathlib import Path

import click
import numpy as np

REPOSITORY = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(REPOSITORY / "tests"))

from damage import damaged  # noqa: E402
from invented_language import invented_rows, write_rows  # noqa: E402
from tiny_pack import tiny_pack  # noqa: E402

import twolevel  # noqa: E402
import twolevel.engine  # noqa: E402
from twolevel.cli.group import twolevel as commands  # noqa: E402
from twolevel.files.modelfile import read_model_file, write_model_file  # noqa: E402
from twolevel.files.sections import Sections, json_block, prefixed  # noqa: E402

METHODS = ("fst", "memory", "patterns", "combined")
SMALL = ("plain", "pack", "cased", *METHODS)
SHIPPED = ("en", "de", "nl")
CPU_SECONDS = 20
MEMORY_BYTES = 3 << 30
OUTCOMES = ("answered", "refused", "fault")

LEXC = """
Multichar_Symbols +N +V +Sg +Pl +Past @P.C.N@ @R.C.N@
LEXICON Root
@P.C.N@ Nouns ; Verbs ; < ? "+N":0 > # "weight: 9" ;
LEXICON Nouns
cat N ; dog N ; fox N ; city N ; bus N ; café N ; ice% cream N ; rat N ; hat N ; box N ; pen N ;
LEXICON Verbs
walk V ; try V ; fix V ; talk V ; jump V ;
LEXICON N
+N+Sg:0 # ; @R.C.N@+N+Pl:@R.C.N@^s # "weight: 0.5" ;
LEXICON V
+V:0 # ; +V+Past:^ed # ;
"""
TWOLC = """
Alphabet a b c d e f g h i j k l m n o p r s t u w x y é %  %^:0 %^:e ;
Rules
"e after a sibilant" %^:e <=> [s | x] _ s ;
"""
WORDS = "netalotonus merinkivit vumela talo-kivi Talot unhappiness Häuser zeebal cats foxes wugs"
TOKENS = (
    "read rerecord NASA UNHCR's JPEGs $3.50 1984 21st -5% 3x4 1,000.5 McDonald's re-enter A&B "
    "zorbling blicketed café Straßenbahnen lachte x2 getURLs vumelat talolat o'er 2€"
)


def make_samples(folder):
    """The models, and the files that commands need beside them."""
    from twolevel.building.speech import build_speech
    from twolevel.training.gold import GoldWord
    from twolevel.training.retraining import retrained

    rows = invented_rows(150)
    files = {
        "a.lexc": LEXC,
        "a.twolc": TWOLC,
        "text": f"{WORDS} ice cream, wug wugs zorb zorbs vume vumet.\n",
        "tokens": TOKENS + "\n",
        "words": "\n".join([*WORDS.split(), *(word for word, _ in invented_rows(200)[-12:]), ""]),
        "gold": "talola\ttalo+la\nvumela\tvume+la\nkiviton\tkivi+ton\n",
        "user": "zorbe\tV\nmoka\tN\t/ˈmoka/\n",
        "tests.yaml": "Tests:\n  nouns:\n    cat+N+Pl: cats\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    twolevel.compile(folder / "a.lexc", folder / "a.twolc", guess=["Nouns", "Verbs"]).save(
        folder / "plain.tlm"
    )
    for method in METHODS:
        twolevel.learn(write_rows(folder / "rows", rows), method).save(folder / f"{method}.tlm")

    gold = [GoldWord("talola", ("talo", "la")), GoldWord("vumela", ("vume", "la"))]
    pack = retrained(twolevel.engine.Engine.read(tiny_pack(folder)), gold, {"talo": 3}).sections
    compounds = [(a + b, f"{a}#{b}") for a in WORDS.split()[:4] for b in ("talo", "kivi", "meri")]
    twolevel.learn(write_rows(folder / "rows", compounds), "memory").save(folder / "adviser.tlm")
    adviser = read_model_file(folder / "adviser.tlm").under("learned")
    advice = {"classes": ["N", "V", "A"], "sure": 2, "scale": 1, "seam_cost": 0}
    # Two shipped languages lend their settings and networks, and a sliver of their dictionaries.
    for name, language in (("cased", "de"), ("pack", "en")):
        speech = build_speech(
            REPOSITORY / "rules" / language, exclude=lambda word: zlib.crc32(word.encode()) % 500
        )
        lender = read_model_file(REPOSITORY / "fst" / f"{language}.tlm")
        blocks = {
            **{k: v for k, v in lender.items() if k in ("speech/tokens", "speech/homographs")},
            **pack,
            **prefixed("speech", speech),
            **prefixed("morphology/adviser", adviser),
            "morphology/ranker/advice": json_block(advice),
        }
        write_model_file(folder / f"{name}.tlm", Sections(blocks))


def uses(sample, section, chance):
    """The command lines that read a section. Of the slow ones, each case gets a few."""
    analyses = {
        "plain": "cat+N+Pl wug+N+Pl try+V+Past",
        "de": "Haus+N+Pl+Dat lach+V+Inf",
        **dict.fromkeys(METHODS, "бапок+лар кемик+ам#тесиш"),
    }.get(sample, "talo+N+Pl sano+ja+N vume+la+N cat+N+Pl")
    speaking = [
        f"pronounce -n 0 --format json -- {TOKENS}",
        "pronounce --text -i tokens --format " + chance.choice(["ssml", "text", "json"]),
        "pronounce read zorbling --format " + chance.choice(["pls", "festival", "mfa", "cmudict"]),
        "pronounce --no-guess --class V read talot --phones " + chance.choice(["espeak", "xsampa"]),
        "pronounce --lexicon user zorbet mokat moka",
    ]
    if section.startswith("speech/"):
        return speaking
    lines = ["analyse -n 0 -i words --format json", f"generate -n 0 {analyses}"]
    others = [
        "analyse --why --tree -i words",
        "analyse --no-guess -i words --format " + chance.choice(["cg", "apertium", "hfst", "tsv"]),
        "analyse --text -i text",
        "generate --paradigm talo cat+N Haus vume",
        "draw --format dot --word " + chance.choice(["cats", "talot", "бапоклар"]),
        "draw --format dot --tree --word netalotonus",
        "suggest text",
        "evaluate gold",
    ]
    if sample == "plain":
        lines += ["explain -w cats", "explain -a fox+N+Pl -w foxs", "test tests.yaml"]
    if sample in ("pack", "cased", *SHIPPED):
        others += [*speaking[::4], "analyse --lexicon user mokat"]
    if sample not in SHIPPED:
        others.append("train gold -o output")
        formats = ["att", "hfst", "hfstol", "foma", "openfst", "att --dialect lttoolbox"]
        if "patterns" in section or section == "learned/settings":
            formats = ["tex", "pyphen"]
        lines.append(f"export -o output --format {chance.choice(formats)}")
    return lines + chance.sample(others, 2 if sample in SHIPPED else 5)


def run_case(sample, blocks, names, number):
    """Gives the outcome, and prints any fault."""
    chance = random.Random(f"{sample} {number}")
    changed, section, how = damaged(blocks, names, chance)
    # A sanitiser cannot see past the end of a section within a mapped file.
    apart = {name: np.frombuffer(block, np.uint8).copy() for name, block in changed.items()}
    twolevel.engine.read_model_file = lambda path: Sections(apart)
    outcome = "answered"
    for line in uses(sample, section, chance):
        command, *arguments = line.split()
        sink = io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace")
        try:
            with (
                contextlib.redirect_stdout(sink),
                contextlib.redirect_stderr(sink),
                commands.make_context("twolevel", [command, "-m", "plain.tlm", *arguments]) as call,
            ):
                commands.invoke(call)
        except twolevel.TwolevelError as error:
            outcome = "refused" if "damaged" in str(error) else outcome
        except Exception as error:
            if isinstance(error, click.exceptions.Exit):
                continue
            frames = traceback.extract_tb(error.__traceback__)[::-1]
            place = next((each for each in frames if "twolevel/" in each.filename), frames[0])
            where = f"{place.filename.rpartition('twolevel/')[2]}:{place.lineno}"
            print(f"{where} {error!r:.90} | {sample} {number} {section} {how:.90} | {line:.30}")
            return "fault"
    return outcome


def run_cases(sample, blocks, names, numbers):
    # The case that is running, then the count of each outcome.
    shared = memoryview(mmap.mmap(-1, 8 * (1 + len(OUTCOMES)))).cast("q")
    first = numbers.start
    while first < numbers.stop:
        if not os.fork():
            for shared[0] in range(first, numbers.stop):
                signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
                shared[1 + OUTCOMES.index(run_case(sample, blocks, names, shared[0]))] += 1
            os._exit(0)
        if status := os.wait()[1]:
            _, section, how = damaged(blocks, names, random.Random(f"{sample} {shared[0]}"))
            ending = "hang" if os.WTERMSIG(status) == signal.SIGPROF else "crash"
            print(f"{ending} | {sample} {shared[0]} {section} {how:.90}")
            shared[1 + OUTCOMES.index("fault")] += 1
        first = shared[0] + 1
    return Counter(dict(zip(OUTCOMES, shared[1:], strict=True)))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", nargs="+", choices=SMALL + SHIPPED, default=SMALL)
    parser.add_argument("--sections", nargs="+", default=[""], help="starts of their names")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--cases", type=int, default=200, help="for each sample")
    parser.add_argument("--folder", type=Path, help="where to keep the samples between runs")
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    faulthandler.register(signal.SIGPROF, chain=True)
    warnings.simplefilter("error", RuntimeWarning)
    if "asan" not in os.environ.get("LD_PRELOAD", ""):  # It has a limit of its own.
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    faults = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.folder or Path(scratch)).resolve()
        if not (folder / "pack.tlm").exists():
            folder.mkdir(exist_ok=True)
            make_samples(folder)
        os.chdir(folder)
        for sample in options.samples:
            path = (REPOSITORY / "fst" if sample in SHIPPED else folder) / f"{sample}.tlm"
            blocks = {name: bytes(block) for name, block in read_model_file(path).items()}
            if names := [name for name in blocks if name.startswith(tuple(options.sections))]:
                numbers = range(options.first, options.first + options.cases)
                counts = run_cases(sample, blocks, names, numbers)
                print(f"# {sample}: {dict(counts)}")
                faults += counts["fault"]
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
