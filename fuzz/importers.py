"""Fuzzes the importers with atheris, then uses and exports again whatever they accept.

    python fuzz/importers.py FOLDER -max_total_time=300
    fuzz/sanitised.sh fuzz/importers.py FOLDER -runs=20000

FOLDER keeps the corpus, whose seeds are a small grammar in every format, and the findings. The
other arguments are libFuzzer's. GCC's sanitiser hides coverage from libFuzzer, so under it the
corpus of an earlier run is tried, and then mutated blindly.
"""

import gzip
import os
import random
import shutil
import subprocess
import sys
import warnings
import zlib
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

with atheris.instrument_imports(include=["twolevel.exchange", "twolevel.fst"]):
    from damage import damaged_bytes, exported_samples

    import twolevel
    import twolevel.exchange.exporting
    import twolevel.exchange.importing
    from twolevel.exchange import DIALECTS, FORMATS

FIELDS = b"-1 0 1 2 7 65535 4294967296 99999999999999999999 inf -inf nan 1e39 3e38 -3e38 -5".split()
FIELDS += b"-- @0@ <eps> @_IDENTITY_SYMBOL_@ @_UNKNOWN_SYMBOL_@ @_GUESS_@ @root@ @U.A.b@".split()
FIELDS += b"@D.A@ @N.A.b@ @R.A@ @C.A@ @P.A@ @_SPACE_@ @_TAB_@ \xcc\x81 a\xcc\x81 +N".split()
CONVERSIONS = [
    ("openfst", ["fstconvert", "--fst_type=const"]),
    ("openfst", ["fstsymbols", "--clear_isymbols", "--clear_osymbols"]),
    ("hfst", ["hfst-fst2fst", "-O"]),
    ("hfst", ["hfst-fst2fst", "-F"]),
]


def seeds(folder):
    samples = exported_samples(folder)
    yield from samples.values()
    yield gzip.decompress(samples["foma"])
    for format, command in CONVERSIONS:
        if shutil.which(command[0]):
            yield subprocess.run(command, input=samples[format], capture_output=True).stdout


def mutate(data, max_size, seed):
    chance = random.Random(seed)
    kind = chance.random()
    if kind < 0.3:
        return atheris.Mutate(data, max_size)
    if kind < 0.7 and b"\0" not in data:
        lines = data.split(b"\n")
        number = chance.randrange(len(lines))
        gap = b"\t" if b"\t" in lines[number] else b" "
        fields = lines[number].split(gap)
        fields[chance.randrange(len(fields))] = chance.choice(FIELDS)
        lines[number : number + chance.randint(0, 1)] = [gap.join(fields)]
        return b"\n".join(lines)[:max_size]
    return damaged_bytes(data, chance)[0][:max_size]


def use(data, folder):
    chance = random.Random(zlib.crc32(data))
    (folder / "input").write_bytes(data)
    try:
        model = twolevel.import_file(
            folder / "input",
            generator=chance.random() < 0.2,
            dialect=chance.choice([None, None, None, *DIALECTS]),
        )
    except twolevel.InputError:
        return
    # From here on even a TwolevelError is a fault: what was accepted must be a sound model.
    list(model.analyse_many(["cats", "sheep", "wugs", "café", "", "?"], n=chance.choice([1, 5])))
    model.generate("cat+N+Pl", n=5)
    if chance.random() < 0.3:
        format = chance.choice(FORMATS)
        dialect = chance.choice(DIALECTS) if format == "att" else None
        model.export("/dev/null", format, generator=chance.random() < 0.3, dialect=dialect)


def main():
    warnings.simplefilter("error", RuntimeWarning)
    folder = Path(sys.argv[1])
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(folder)):
        (corpus / f"seed-{number}").write_bytes(seed)
    flags = ["-timeout=30", "-rss_limit_mb=2000", "-max_len=8192", f"-artifact_prefix={folder}/"]
    if "asan" in os.environ.get("LD_PRELOAD", ""):
        flags.append("-keep_seed=1")
    arguments = [sys.argv[0], str(corpus), *flags, *sys.argv[2:]]
    atheris.Setup(arguments, lambda data: use(data, folder), custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
