"""Fuzzes one parser with atheris. See README.md.

python fuzz/parsers.py TARGET FOLDER [libFuzzer's flags]
"""

import os
import random
import re
import signal
import sys
import tempfile
import traceback
import warnings
from contextlib import contextmanager
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["twolevel"]):
    from parser_targets import TARGETS

    from twolevel.errors import TwolevelError

HERE = Path(__file__).resolve().parent
CPU_SECONDS = 10
_TOKEN = re.compile(r"\s+|%.|[\w.]+|.", re.DOTALL)
_WRAPPERS = ("[ {} ]", "( {} )", "[ {} ]*", "~[ {} ]", "$[ {} ]", "[ {} ]^3", '"{}"', "{0} {0}")


class Mutator:
    """Most changes to bytes end at the lexer, so most of these are to whole tokens and lines."""

    def __init__(self, tokens):
        self._tokens = tokens

    def __call__(self, data, max_size, seed):
        chance = random.Random(seed)
        if chance.random() < 0.15:
            return atheris.Mutate(data, max_size)
        text = data.decode(errors="replace")
        by_line = chance.random() < 0.15
        parts = (text.splitlines(keepends=True) if by_line else _TOKEN.findall(text)) or [""]
        start = chance.randrange(len(parts))
        end = start + chance.choice([0, 1, 1, 1, 2, 3, 5])
        token, own = chance.choice(self._tokens), chance.choice(parts)
        wrapped = chance.choice(_WRAPPERS).format("".join(parts[start:end]))
        choices = ["", own] if by_line else ["", own, token, f" {token} ", f" {token} ", wrapped]
        parts[start:end] = [chance.choice(choices)]
        return "".join(parts).encode()[:max_size]


class Judge:
    """Saves one input for each distinct fault, and lets the run go on."""

    def __init__(self, target, findings, scratch):
        self._target, self._findings, self._scratch = target, findings, scratch
        self._noise = os.open(scratch / "stderr", os.O_RDWR | os.O_CREAT | os.O_APPEND)

    def __call__(self, data):
        try:
            with self._watching():
                self._target(data, self._scratch)
        except TwolevelError as error:
            str(error)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = ([each for each in frames if "twolevel" in each.filename] or frames)[-1]
            name = f"{type(error).__name__}-{Path(last.filename).stem}-{last.lineno}"
            self._save(name, data, traceback.format_exc())
        if size := os.fstat(self._noise).st_size:
            self._save("noise", data, os.pread(self._noise, size, 0).decode(errors="replace"))
            os.ftruncate(self._noise, 0)

    @contextmanager
    def _watching(self):
        stderr = os.dup(2)
        os.dup2(self._noise, 2)
        signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            os.dup2(stderr, 2)
            os.close(stderr)

    def _save(self, name, data, report):
        path = self._findings / name
        if not path.exists():
            print(f"FINDING {path}", flush=True)
            path.write_bytes(data)
            path.with_suffix(".txt").write_text(report, encoding="utf-8", errors="replace")


def _too_slow(*_):
    raise RuntimeError(f"over {CPU_SECONDS} CPU seconds")


def main():
    if len(sys.argv) < 3 or sys.argv[1] not in TARGETS:
        sys.exit(f"usage: parsers.py {'|'.join(TARGETS)} FOLDER [libFuzzer's flags]")
    name, folder, *flags = sys.argv[1:]
    target, samples, dictionary = TARGETS[name]
    corpus, findings = Path(folder, name, "corpus"), Path(folder, name, "findings")
    corpus.mkdir(parents=True, exist_ok=True)
    findings.mkdir(exist_ok=True)
    for sample in (HERE / "samples").glob(samples):
        (corpus / sample.name).write_bytes(sample.read_bytes())
    tokens = (HERE / "dictionaries" / f"{dictionary}.txt").read_text("utf-8").split()
    warnings.simplefilter("error", RuntimeWarning)
    warnings.simplefilter("ignore", UserWarning)  # The readers' notices.
    signal.signal(signal.SIGVTALRM, _too_slow)
    settings = ["-max_len=2000", "-timeout=60", f"-artifact_prefix={findings}/"]
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        atheris.Setup(
            [sys.argv[0], *settings, *flags, str(corpus)],
            Judge(target, findings, Path(scratch)),
            custom_mutator=Mutator([*tokens, "\n", "\t", " ", "\0", "\ufeff", "\u0301", "\xa0"]),
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()
