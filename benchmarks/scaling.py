"""How compile time grows with the lexicon, and what a second thread gives to lookup.

python benchmarks/scaling.py [growth] [jobs]
"""

import random
import sys
import tempfile
from pathlib import Path

from grammars import GRAMMARS, analyse_with_twolevel, compile_with_twolevel, write_words

ENTRY_COUNTS = (10_000, 100_000, 1_000_000)
THREADED = ("apertium-kaz", "giella-est-x-utee", "giella-fkv")
ROUNDS = 7

ENDINGS = """
LEXICON Noun
+N+Sg: # ;
+N+Pl:^s # "weight: 0.5" ;
LEXICON Verb
+V: # ;
+V+Past:^ed # "weight: 0.5" ;
+V+Prog:^ing # "weight: 1" ;
"""
RULES = """
Alphabet a b c d e f g h i j k l m n o p q r s t u v w x y z y:i e:0 %^:0 0:e ;
Sets Consonant = b c d f g h k l m n p r s t v z ;
Rules
"y becomes i" y:i <=> Consonant _ %^: ; except _ %^: i ;
"drop e" e:0 <=> Consonant _ %^: [ e | i ] ;
"insert e" 0:e <=> [ s | z | y:i ] %^: _ s .#. ;
"""


def write_grammar(folder, entry_count):
    """Distinct random stems of two to four syllables, each with a weight."""
    chance = random.Random(0)
    syllables = [a + b + c for a in "bcdfghklmnprstvz" for b in "aeiouy" for c in ("", *"lnrs")]
    stems = {}
    while len(stems) < entry_count:
        stem = "".join(chance.choices(syllables, k=chance.randint(2, 4)))
        stems[stem] = f'{stem} {chance.choice(["Noun", "Verb"])} "weight: {chance.randrange(8)}" ;'
    lines = ["Multichar_Symbols +N +Sg +Pl +V +Past +Prog", "LEXICON Root", *stems.values()]
    (folder / "lexicon.lexc").write_text("\n".join([*lines, ENDINGS]), encoding="utf-8")
    (folder / "rules.twolc").write_text(RULES, encoding="utf-8")


def growth(folder):
    print("| Entries | CPU seconds | µs an entry | Peak MB |\n|--:|--:|--:|--:|")
    for count in ENTRY_COUNTS:
        write_grammar(folder, count)
        run = compile_with_twolevel(folder, folder / "model.tlm")
        each = run.cpu_seconds / count * 1e6
        print(f"| {count:,} | {run.cpu_seconds:.1f} | {each:.0f} | {run.peak_megabytes:,.0f} |")


def jobs(folder):
    """Wall time needs two idle cores, so each figure is the best of rounds that are spread out."""
    for name in THREADED:
        compile_with_twolevel(GRAMMARS / name, folder / f"{name}.tlm")
        write_words(GRAMMARS / name, folder / f"{name}.txt")
    times = {(name, threads): [] for name in THREADED for threads in (1, 2)}
    for _ in range(ROUNDS):
        for (name, threads), seconds in times.items():
            run = analyse_with_twolevel(folder / f"{name}.tlm", folder / f"{name}.txt", threads)
            seconds.append(run.wall_seconds)
    print("| Grammar | `--jobs 1`, s | `--jobs 2`, s | Speed |\n|---|--:|--:|--:|")
    for name in THREADED:
        one, two = min(times[name, 1]), min(times[name, 2])
        print(f"| {name} | {one:.2f} | {two:.2f} | {one / two:.2f}× |")


def main():
    parts = {"growth": growth, "jobs": jobs}
    names = sys.argv[1:] or parts
    if not set(names) <= set(parts):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
