import math
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest

from twolevel.errors import ModelError
from twolevel.files.sections import Sections
from twolevel.learned._proposals import Words
from twolevel.learned.memory import Proposer
from twolevel.learned.memory._classifier import Classifier
from twolevel.learned.memory.tables import EDGE, Tree
from twolevel.learning.examples import Example, Examples, Piece
from twolevel.learning.memory import learn
from twolevel.learning.memory._growing import grow
from twolevel.learning.memory.features import feature_orders
from twolevel.learning.memory.instances import Instances


def example(*pieces):
    """Each piece is `form` or `form:surface`."""
    parts = [Piece(piece.split(":")[0], piece.split(":")[-1]) for piece in pieces]
    return Example("".join(part.surface for part in parts), tuple(parts))


def proposer(words, boundaries="+"):
    return Proposer(Sections(learn(Examples(sorted(words), boundaries))), boundaries)


def propose(model, words, n):
    return model.propose(Words(words), n).as_lists()


def best(model, word):
    pieces = propose(model, [word], 1)[0][0][1]
    starts = [0, *(end for _, end, _ in pieces)]
    return tuple(
        Piece(form, word[start:end], boundary)
        for start, (form, end, boundary) in zip(starts, pieces, strict=False)
    )


def harmonic_words(count):
    chance = random.Random(1)
    words = set()
    while len(words) < count:
        vowels = chance.choice(["аоы", "еөі"])
        root = "".join(chance.choice("бгжксшт") + chance.choice(vowels) for _ in range(2))
        suffixes = [form for form in ("лар", "ымыз", "дан") if chance.random() < 0.6]
        harmony = str.maketrans("аоы", vowels)
        words.add(example(root, *(f"{form}:{form.translate(harmony)}" for form in suffixes)))
    return chance.sample(sorted(words), count)


def random_text(chance, words):
    text = [EDGE]
    for _ in range(words):
        text += [*chance.choices(range(2, 6), k=chance.randint(1, 7)), EDGE]
    return np.array(text, np.uint16)


def instances_of(text, labels):
    weights = np.ones(len(text), np.float32)
    return Instances(text, np.array(labels, np.uint32), weights, np.flatnonzero(text != EDGE))


def window(text, focus, offsets):
    def letter(offset):
        passed = text[min(focus, max(focus + offset, 0)) : max(focus, focus + offset) + 1]
        return EDGE if EDGE in passed else text[focus + offset]

    return [letter(offset) for offset in offsets]


@pytest.mark.parametrize("offsets", [[0, 1, -1, 2, -2], [1, 2, 3, 0, -1], [0, -1, -2, -3, 1]])
def test_votes_are_those_of_the_nearest_neighbours_by_brute_force(offsets):
    chance = random.Random(2)
    text = random_text(chance, 150)
    instances = instances_of(text, chance.choices(range(3), k=len(text)))
    order = np.array(offsets, np.int8)
    classifier = Classifier([Tree(order, *grow(*instances, order, 0, 0))])
    memory = np.array([window(text.tolist(), focus, offsets) for focus in instances.focuses])
    feature_weights = 2 ** np.arange(len(offsets))[::-1]
    for _ in range(300):
        query = random_text(chance, 1)
        focus = chance.randrange(1, len(query) - 1)
        differs = memory != window(query.tolist(), focus, offsets)
        # Nothing after the first difference counts.
        distances = np.logical_or.accumulate(differs, axis=1) @ feature_weights
        votes = Counter(instances.labels[instances.focuses[distances == distances.min()]].tolist())
        sharpened = {label: count**1.2 for label, count in votes.items()}
        found = classifier.costs(query, focus)
        for label in range(3):
            expected = sharpened.get(label, 0) / sum(sharpened.values())
            assert math.exp(-found.get(label, math.inf)) == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(("offset", "start"), [(-1, [0, 1, -1]), (2, [0, 1, 2])])
def test_the_most_informative_letter_is_tested_first(offset, start):
    text = random_text(random.Random(3), 300)
    orders = feature_orders(instances_of(text, np.roll(text, -offset)), focus_first=True)
    assert orders[0][:3].tolist() == start


@pytest.mark.parametrize(
    "pieces",
    [
        ("{}ke:{}k", "ing"),
        ("{}y:{}i", "ness"),
        ("{}p:{}pp", "ed"),
        ("{}oot:{}ot", "en"),
        ("{}uk:{}ük", "er"),
        ("{}", "s:es"),
        ("{}", "ist:st"),
        ("{}:{}s", "werk"),
        ("{}:{}-", "like"),
        ("{}:{} ", "up"),
        ("{}y:{}i", "s:es"),
        ("{}", "be:'m"),
    ],
)
def test_an_alternation_carries_over_to_a_new_root(pieces):
    roots = ["".join(letters) for letters in product("bdfg", "lr", "ao", "cvz")]
    new, *known = [example(*(piece.replace("{}", root) for piece in pieces)) for root in roots]
    assert best(proposer(known), new.word) == new.pieces


def test_a_short_list_teaches_vowel_harmony():
    words = harmonic_words(700)
    model = proposer(words[:500])
    assert sum(best(model, word.word) == word.pieces for word in words[500:]) >= 190


def test_fifteen_boundary_types_and_thousands_of_letters():
    words = []
    for number in range(3000):
        root, suffix = chr(0x20000 + number), chr(0x4E00 + number % 15)
        words.append(
            Example(root + suffix, (Piece(root, root, number % 15), Piece(suffix, suffix)))
        )
    model = proposer(words, "abcdefghijklmno")
    assert all(best(model, word.word) == word.pieces for word in words[::7])


@pytest.mark.parametrize("word", ["a", "whole"])
def test_one_word_without_a_boundary(word):
    assert propose(proposer([example(word)]), ["other", ""], 5) == [[(0, [("other", 5, 0)])], []]


def test_a_heavier_word_outvotes_a_lighter():
    whole, divided = example("unit"), example("un", "it")
    for heavy, light in ((whole, divided), (divided, whole)):
        assert best(proposer([heavy._replace(weight=5), light]), "unit") == heavy.pieces


def test_proposals_are_distinct_ordered_and_cover_the_word():
    chance = random.Random(4)

    def letters(most):
        return "".join(chance.choices("abc", k=chance.randint(1, most)))

    model = proposer(
        example(*(f"{letters(3)}:{letters(3)}" for _ in range(chance.randint(1, 3))))
        for _ in range(300)
    )
    words = [*(letters(9) for _ in range(300)), "ab" * 128, "\0?\ud800"]
    for word, proposals in zip(words, propose(model, words, 12), strict=True):
        costs = [cost for cost, _ in proposals]
        assert 1 <= len(costs) <= 12
        assert costs == sorted(costs)
        assert len({tuple(piece[0] for piece in pieces) for _, pieces in proposals}) == len(costs)
        for _, pieces in proposals:
            ends = [0, *(end for _, end, _ in pieces)]
            assert ends == sorted({*ends})
            assert ends[-1] == len(word)
            assert all(form for form, _, _ in pieces)


def test_every_division_is_listed_with_its_probability():
    model = proposer([example("a", "aa"), example("aa", "a"), example("aaaaa")])
    (proposals,) = propose(model, ["aaaa"], 100)
    assert len(proposals) == 8
    assert sum(math.exp(-cost) for cost, _ in proposals) == pytest.approx(1, abs=1e-4)


def test_neither_batches_nor_threads_change_the_answers():
    words = harmonic_words(300)
    model, queries = proposer(words[:100]), [word.word for word in words]
    with ThreadPoolExecutor(4) as pool:
        singly = list(pool.map(lambda word: propose(model, [word], 8)[0], queries))
    assert singly == propose(model, queries, 8)


def test_learning_is_repeatable():
    examples = Examples(sorted(harmonic_words(200)), "+")
    assert dict(Sections(learn(examples))) == dict(Sections(learn(examples)))


def test_damaged_sections_are_refused_or_harmless():
    chance = random.Random(5)
    words = harmonic_words(60)
    sections = Sections(learn(Examples(sorted(words), "+")))
    refused = 0
    for name in [*sections] * 20:
        block = bytearray(sections[name])
        block[chance.randrange(len(block))] = chance.randrange(256)
        if chance.random() < 0.2:
            del block[chance.randrange(len(block)) :]
        try:
            model = Proposer(Sections({**sections, name: bytes(block)}), "+")
        except ModelError:
            refused += 1
        else:
            assert all(propose(model, [word.word for word in words], 4))
    assert refused > 100
