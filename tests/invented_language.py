"""A word list of a language that does not exist: Cyrillic, with vowel harmony and compounds."""

import random

BACK, FRONT = "аоу", "еиё"
SUFFIXES = ("лар", "дан", "чак", "ам")


def _written(suffix, stem):
    vowel = next(letter for letter in reversed(stem) if letter in BACK + FRONT)
    return suffix.replace("а", "е") if vowel in FRONT else suffix


def invented_rows(count, seed=0):
    """Pairs of a word and its morphemes. Roots are shared, so some of each list's are new."""
    chance = random.Random(seed)

    def root():
        vowels = chance.choice([BACK, FRONT])
        syllables = [chance.choice("бвгзкмнпст") + chance.choice(vowels) for _ in range(2)]
        return "".join(syllables) + chance.choice("кпстш")

    roots = [root() for _ in range(max(2, count // 4))]
    rows = {}
    while len(rows) < count:
        word = text = chance.choice(roots)
        if chance.random() < 0.25:
            head = chance.choice(roots)
            word, text = word + head, f"{text}#{head}"
        for suffix in SUFFIXES:
            if chance.random() < 0.3:
                voiced = word[:-1] + "г" if word[-1] == "к" and suffix[0] == "а" else word
                word, text = voiced + _written(suffix, word), f"{text}+{suffix}"
        rows[word] = text
    return list(rows.items())


def write_rows(path, rows):
    path.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    return path
