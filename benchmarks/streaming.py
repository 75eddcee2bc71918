"""Time and memory while streaming, at one size and at ten times that size.

Time should grow with the input, and memory not at all. The words come through a pipe, and every
fifth is made up, so that no cache can hold them all. Needs a POSIX system.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
TWOLEVEL = [sys.executable, "-m", "twolevel"]
STEMS = 5000
WORDS_A_WRITE = 1000


def common_stems():
    """Line by line, since a child's peak memory starts at its parent's."""
    words = set()
    for path in sorted(REPOSITORY.glob("lexc/en/**/*.lexc")):
        with path.open(encoding="utf-8") as lines:
            words.update(found[0] for line in lines if (found := re.match("[a-z]{3,}", line)))
    return random.Random(1).sample(sorted(words), STEMS)


def plain_grammar(stems, folder):
    lexc, model = Path(folder, "nouns.lexc"), Path(folder, "nouns.tlm")
    entries = "".join(f"{stem} Number ;\n" for stem in stems)
    lexc.write_text(f"LEXICON Root\n{entries}LEXICON Number\n+Sg: # ;\n+Pl:s # ;\n")
    subprocess.run([*TWOLEVEL, "compile", lexc, "-o", model], check=True)
    return model


def pieces(stems, count, blank):
    chance = random.Random(1)
    for _ in range(count // WORDS_A_WRITE):
        words = chance.choices(stems, k=WORDS_A_WRITE)
        words[::5] = [word[:4] + chance.choice(stems)[-4:] for word in words[::5]]
        yield (blank.join(words) + blank).encode()


def measure(arguments, content):
    """CPU seconds, and the most megabytes in memory."""
    process = subprocess.Popen(
        [*TWOLEVEL, *arguments], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
    )
    with process.stdin as pipe:
        pipe.writelines(content)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"twolevel {arguments[0]} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plain", type=int, default=10_000_000, help="the most words, by grammar")
    parser.add_argument("--pack", type=int, default=200_000, help="the most words, by the pack")
    sizes = parser.parse_args()
    stems = common_stems()
    print("| Job | Words | CPU seconds | Peak MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        plain = ["analyse", "-m", plain_grammar(stems, folder)]
        for name, arguments, most, blank in [
            ("plain grammar, `analyse`", plain, sizes.plain, "\n"),
            ("plain grammar, `analyse --text`, one line", [*plain, "--text"], sizes.plain, " "),
            ("English, `analyse`", ["analyse"], sizes.pack, "\n"),
            ("English, `analyse --text`, one line", ["analyse", "--text"], sizes.pack, " "),
            ("English, `pronounce`", ["pronounce"], sizes.pack, "\n"),
            ("English, `pronounce --text`, one line", ["pronounce", "--text"], sizes.pack, " "),
        ]:
            small, large = counts = most // 10, most
            (short, little), (long, much) = (
                measure([*arguments, "--format", "tsv"], pieces(stems, count, blank))
                for count in counts
            )
            print(
                f"| {name} | {small:,} → {large:,} | {short:.1f} → {long:.1f} "
                f"| {little:.0f} → {much:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
