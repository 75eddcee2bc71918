"""The CPU time of `twolevel check` beside that of `twolevel compile`, on published grammars."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

GRAMMARS = Path(__file__).resolve().parents[2] / "shared" / "grammars"


def timed(folder, command, *options):
    arguments = [command, "lexicon.lexc", "--rules", "rules.twolc", *options]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        [sys.executable, "-m", "twolevel", *arguments], cwd=folder, capture_output=True, text=True
    )
    if "twolevel: " in done.stderr:
        sys.exit(f"{folder.name}: {done.stderr}")
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, done.stdout.splitlines()


def main():
    print(
        "| Grammar | Check, s | Compile, s | Ratio | Lines | Findings |\n|---|--:|--:|--:|--:|---|"
    )
    for folder in sorted(path.parent for path in GRAMMARS.glob("*/lexicon.lexc")):
        with tempfile.TemporaryDirectory() as scratch:
            compiling, _ = timed(folder, "compile", "-o", Path(scratch, "model.tlm"))
        checking, lines = timed(folder, "check")
        print(
            f"| {folder.name} | {checking:.2f} | {compiling:.2f} | {checking / compiling:.2f} "
            f"| {len(lines)} | {lines[-1]} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
