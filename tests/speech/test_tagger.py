import itertools
import json
import random
from pathlib import Path

import numpy as np
import pytest

from twolevel.building.speech_sources import SpeechSources
from twolevel.errors import ModelError
from twolevel.files.modelfile import read_model_file
from twolevel.files.sections import Sections, json_block
from twolevel.speech._tagger import FLOOR
from twolevel.speech.symbols import FIXED_SYMBOLS, PRIMARY, SEAM
from twolevel.speech.tagger import Tagger, tagger_blocks

ENGLISH = Path(__file__).parents[2] / "rules" / "en"
SYMBOLS = [*FIXED_SYMBOLS, "<suffix>", "A", "K", "S", "Z", "a", "k", "x", "é"]
LETTERS = ["x", "a", "k"]
LABELS = [[], ["A", "0"], ["A", "1"], ["K"], ["S"], ["K", "S"], ["K", "A", "1"]]
WIDTH = 6
SHAPES = {
    "embedding": (len(LETTERS), 4),
    "layer0": (2, 4 + WIDTH + 1, 4 * WIDTH),
    "layer1": (2, 3 * WIDTH + 1, 4 * WIDTH),
    "output": (2 * WIDTH + 1, len(LABELS)),
}


def encode(names, symbols=SYMBOLS):
    return bytes(map(symbols.index, names))


def random_words(count, longest):
    generator = random.Random(0)
    return [generator.choices(LETTERS, k=generator.randint(1, longest)) for _ in range(count)]


@pytest.fixture(scope="module")
def blocks():
    generator = np.random.default_rng(0)
    network = {"letters": LETTERS, "labels": LABELS, "width": WIDTH, "layers": 2}
    return {
        "network": json_block(network),
        "symbols": json_block(SYMBOLS),
        **{
            name: generator.normal(0, 0.6, size).astype(np.float16) for name, size in SHAPES.items()
        },
    }


@pytest.fixture(scope="module")
def tagger(blocks):
    return Tagger(Sections(blocks))


@pytest.fixture(scope="module")
def english():
    symbols = SpeechSources(ENGLISH).symbols
    trained = read_model_file(ENGLISH / "tagger.tlm")
    return Tagger(Sections(tagger_blocks(trained, symbols))), symbols


def textbook_lstm(weights, inputs):
    state = cell = np.zeros(WIDTH)
    for values in inputs:
        gates = np.concatenate([values, state, [1]]) @ weights
        admit, keep, _, emit = np.split(1 / (1 + np.exp(-gates)), 4)
        cell = keep * cell + admit * np.tanh(np.split(gates, 4)[2])
        state = emit * np.tanh(cell)
        yield state


def readings(tagger, word):
    """The cost of the best sequence of labels for each sound string, by brute force."""
    [table] = tagger.log_probabilities([word])
    found = {}
    for labels in itertools.product(range(len(LABELS)), repeat=len(word)):
        sounds = b"".join(tagger.labels[label] for label in labels)
        cost = -sum(row[label] for row, label in zip(table, labels, strict=True))
        found[sounds] = min(cost, found.get(sounds, np.inf))
    return found


def test_the_network_is_a_bidirectional_lstm(blocks, tagger):
    words = random_words(20, 9)
    for word, table in zip(words, tagger.log_probabilities([*map(encode, words)]), strict=True):
        values = blocks["embedding"][[*map(LETTERS.index, word)]]
        for forward, backward in (blocks["layer0"], blocks["layer1"]):
            values = np.hstack(
                [[*textbook_lstm(forward, values)], [*textbook_lstm(backward, values[::-1])][::-1]]
            )
        scores = values @ blocks["output"][:-1] + blocks["output"][-1]
        assert np.allclose(table, scores - np.log(np.exp(scores).sum(1, keepdims=True)), atol=0.05)


def test_a_word_gets_the_same_bits_in_any_batch(english):
    tagger, symbols = english
    words = [encode(word, symbols) for word in random_words(3000, 8)]
    together = tagger.log_probabilities(words)
    for word, table in zip(words[::30], together[::30], strict=True):
        assert np.array_equal(tagger.log_probabilities([word])[0], table)


def test_costs_and_best_readings_agree_with_brute_force(tagger):
    words = [*map(encode, random_words(12, 4))]
    tables = tagger.tables(words)
    for number, word in enumerate(words):
        expected = readings(tagger, word)
        likely = {sounds: cost for sounds, cost in expected.items() if cost < FLOOR}
        costs = tables.costs([number] * len(likely), [*likely])
        assert costs.tolist() == pytest.approx([*likely.values()], abs=1e-4)
        best = min((each for each in expected if each.count(PRIMARY) == 1), key=expected.get)
        assert tables.best(number) == (best, pytest.approx(expected[best], abs=1e-4))


def test_impossible_sounds_have_a_finite_cost(tagger):
    tables = tagger.tables([encode("k")])
    assert tables.cost(0, encode("Z")) == FLOOR
    assert tables.cost(0, encode("KSZ")) == pytest.approx(tables.cost(0, encode("KS")) + FLOOR)
    assert 1000 * FLOOR < tables.cost(0, encode("K") * 5000) < np.inf


def test_marks_and_unknown_letters_are_skipped(tagger):
    marked, foreign = encode("k") + SEAM + encode("a"), encode("kaé")
    tables = tagger.tables([encode("ka"), marked, foreign])
    said = [encode("KA1"), encode(["K", "<suffix>", "A", "1", "<seam>"]), encode("KA1")]
    assert len({*tables.costs(range(3), said)}) == 1
    assert tagger.knows(marked)
    assert not tagger.knows(foreign)


def test_empty_words_and_batches(tagger):
    assert tagger.log_probabilities([]) == []
    tables = tagger.tables([b""])
    assert tables.best(0) == (b"", 0)
    assert tables.cost(0, encode("K")) == FLOOR
    with pytest.raises(IndexError):
        tables.costs([1], [b""])


@pytest.mark.parametrize("name", ["network", "symbols", *SHAPES])
def test_a_missing_or_short_section_is_reported(blocks, name):
    sections = dict(Sections(blocks))
    whole = sections.pop(name)
    for change in ({}, {name: b""}, {name: whole[:-1]}, {name: whole[:-2]}, {name: b"[]"}):
        with pytest.raises(ModelError):
            Tagger(Sections({**sections, **change}))


@pytest.mark.parametrize(
    "change",
    [
        {"width": -1},
        {"width": 10**30},
        {"width": "6"},
        {"layers": 0},
        {"layers": 10**9},
        {"letters": []},
        {"labels": None},
        {"labels": [["Z"], *LABELS[1:]]},
        {"labels": [*LABELS[:-1], ["K", "K", "K"]]},
    ],
)
def test_an_inconsistent_network_is_reported(blocks, change):
    network = json_block({**json.loads(blocks["network"]), **change})
    with pytest.raises(ModelError, match="damaged"):
        Tagger(Sections({**blocks, "network": network}))


def test_weights_must_be_numbers(blocks):
    with pytest.raises(ModelError, match="damaged"):
        Tagger(Sections({**blocks, "output": np.full_like(blocks["output"], np.nan)}))


def test_symbols_may_be_renumbered_but_not_removed(blocks, tagger):
    symbols = [*FIXED_SYMBOLS, *reversed(SYMBOLS[len(FIXED_SYMBOLS) :])]
    other = Tagger(Sections(tagger_blocks(Sections(blocks), symbols)))
    cost = other.tables([encode("ax", symbols)]).cost(0, encode("A1KS", symbols))
    assert cost == tagger.tables([encode("ax")]).cost(0, encode("A1KS"))
    with pytest.raises(ModelError, match=r"uses 'K'.*train it again"):
        tagger_blocks(Sections(blocks), [name for name in SYMBOLS if name != "K"])


@pytest.mark.parametrize(
    ("word", "said"), [("blick", "B L IH 1 K"), ("phlaxing", "F L AE 1 K S IH 0 NG")]
)
def test_the_english_tagger_reads_made_up_words(english, word, said):
    tagger, symbols = english
    assert tagger.tables([encode(word, symbols)]).best(0)[0] == encode(said.split(), symbols)
