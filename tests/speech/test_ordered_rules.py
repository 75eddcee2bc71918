import random

import pytest

from twolevel.compiler.rewrite.tables import compile_rules
from twolevel.errors import GrammarError
from twolevel.files.sections import Sections
from twolevel.files.source import Source
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.symbols import FIXED_SYMBOLS

SYMBOLS = [*FIXED_SYMBOLS, *"abcde"]


def rewriter(text):
    rules = OrderedRules(Sections(compile_rules(Source("test.rules", text), SYMBOLS)))
    return lambda word: "".join(
        SYMBOLS[symbol] for symbol in rules.apply(bytes(map(SYMBOLS.index, word)))
    )


@pytest.mark.parametrize(
    ("rules", "word", "expected"),
    [
        ("", "abc", "abc"),
        ("a -> b ; b -> c ;", "ab", "cc"),
        ("b -> c ; a -> b ;", "ab", "bc"),
        ("a -> b / # _ ;", "aa", "ba"),
        ("a -> [] / _ # ; ! a comment", "aa", "a"),
        ("[] -> e / b _ b ;", "bbb", "bebeb"),
        ("a a -> b ;", "aaa", "ba"),
        ("a -> b / b _ ;", "baa", "bbb"),
        ("V = a | e ; V -> c d / _ \\V+ V ;", "abbeb", "cdbbeb"),
        ("a -> b / _ (c) d ;", "adacdaccd", "bdbcdaccd"),
        ("a -> b / _ ?* a ;", "acaca", "bcbca"),
    ],
)
def test_rules_apply_in_order(rules, word, expected):
    assert rewriter(rules)(word) == expected


def by_hand(word, target, replacement, left, right):
    done, rest = "", word
    while rest:
        if done.endswith(left) and rest.startswith(target + right):
            done, rest = done + replacement, rest[len(target) :]
        else:
            done, rest = done + rest[0], rest[1:]
    return done


@pytest.mark.parametrize("seed", range(30))
def test_random_cascades_agree_with_a_plain_scan(seed):
    chance = random.Random(seed)

    def letters(least, most):
        return "".join(chance.choices("abc", k=chance.randint(least, most)))

    rules = [(letters(1, 2), letters(0, 2), letters(0, 1), letters(0, 2)) for _ in range(4)]
    text = "".join(
        "{} -> {} / {} _ {} ;\n".format(*(" ".join(part) or "[]" for part in rule))
        for rule in rules
    )
    rewrite = rewriter(text)
    for _ in range(50):
        word = expected = letters(0, 10)
        for rule in rules:
            expected = by_hand(expected, *rule)
        assert rewrite(word) == expected, text


@pytest.mark.parametrize(
    ("rules", "line", "column", "message"),
    [
        ("Vowel = a ;\na -> b / Vowl _ ;", 2, 10, "did you mean 'Vowel'"),
        ("a -> b", 1, 7, "the end of the file"),
        ("a -> b / c ;", 1, 12, "'_'"),
        ("a -> b, c ;", 1, 7, "unexpected ','"),
        ("a* -> b ;", 1, 1, "a target is a row"),
        ("a -> [b | c] ;", 1, 7, "cannot hold a set"),
        ("a = b ;", 1, 1, "already"),
        ("a -> b / \\[a b] _ ;", 1, 10, "needs a symbol or a set"),
        ("a -> b / a" + " ?" * 30 + " _ ;", 1, 1, "too many states"),
    ],
)
def test_a_mistake_is_located(rules, line, column, message):
    with pytest.raises(GrammarError, match=message) as caught:
        rewriter(rules)
    assert (caught.value.line, caught.value.column) == (line, column)


def test_growth_is_capped():
    assert rewriter("a -> a a a a ;" * 20)("a") == ""
