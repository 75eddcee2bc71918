import itertools
import math
import random

import pytest

from twolevel.files.sections import Sections
from twolevel.speech._decoder import Decoder
from twolevel.speech.letter_to_sound import COST_STEPS_PER_NAT
from twolevel.speech.symbols import PRIMARY, SEAM
from twolevel.training.alignment import align
from twolevel.training.letter_to_sound import train_letter_to_sound
from twolevel.training.ngrams import estimate


def scorer(model):
    """The backed-off probability of a token after a history, straight from the trie."""
    grams = [()]
    for parent, token in zip(model.parents[1:], model.tokens[1:], strict=True):
        grams.append((*grams[parent], int(token)))
    nodes = {gram: node for node, gram in enumerate(grams)}

    def probability(history, token):
        if (*history, token) in nodes:
            return model.probabilities[nodes[*history, token]]
        backoff = model.backoffs[nodes[history]] if history in nodes else 1
        return backoff * probability(history[1:], token)

    return probability


@pytest.mark.parametrize("size", [60, 10_000])
def test_probabilities_sum_to_one_with_and_without_pruning(size):
    chance = random.Random(1)
    sequences = [chance.choices(range(1, 5), [8, 4, 2, 1], k=5) for _ in range(200)]
    model = estimate(sequences, 6, 4, size)
    assert len(model.tokens) < size * 1.2
    probability = scorer(model)
    for history in itertools.product(range(6), repeat=3):
        assert sum(probability(history, token) for token in range(6)) == pytest.approx(1)


def test_alignment_finds_the_chunks_that_made_the_words():
    chunks = [(b"sh", b"S"), (b"x", b"KZ"), (b"a", b"A\1"), (b"t", b"T"), (b"k", b"K")]
    chance = random.Random(2)
    words = [chance.choices(chunks, k=chance.randint(1, 5)) for _ in range(300)]
    entries = [tuple(map(b"".join, zip(*word, strict=True))) for word in words]
    aligned = align([*entries, (b"t", b"TKTKT")])
    assert len(aligned) == len(words)
    for found, made in zip(aligned, words, strict=True):
        assert [c for c in found if c[0] in b"axtk"] == [c for c in made if c[0] != b"sh"]


@pytest.mark.parametrize("seed", range(5))
def test_the_decoder_agrees_with_trying_every_reading(seed):
    chunks = [(b"", b""), (b"a", b"A\0"), (b"a", b"A\2"), (b"ab", b"C"), (b"b", b""), (b"b", b"B")]
    chunks.insert(3, (b"a", b"E" + PRIMARY))
    chunks = sorted(set(chunks))
    chance = random.Random(seed)
    words = [chance.choices(chunks[1:], k=4) for _ in range(100)]
    blocks = Sections(train_letter_to_sound(words, b"", 3, 10_000))
    decoder = Decoder(blocks.array("grams", "uint32"), chunks, 10_000, 10_000)
    numbered = [[chunks.index(chunk) for chunk in reversed(word)] for word in words]
    probability = scorer(estimate(numbered, len(chunks), 3, 10_000))

    best = {}
    for length in (3, 4, 5):
        for path in itertools.product(range(1, len(chunks)), repeat=length):
            letters, sounds = map(b"".join, zip(*(chunks[at] for at in path), strict=True))
            if letters == b"ababa" and sounds.count(PRIMARY) == 1:
                tokens = (0, *reversed(path), 0)
                steps = [probability(tokens[:at], tokens[at]) for at in range(1, len(tokens))]
                best[sounds] = min(best.get(sounds, math.inf), -math.log(math.prod(steps)))
    found = decoder.decode(b"ababa", 5)
    costs = [cost / COST_STEPS_PER_NAT for _, cost in found]
    assert costs == pytest.approx(sorted(best.values())[:5], abs=0.3)
    assert costs == pytest.approx([best[sounds] for sounds, _ in found], abs=0.3)
    for sounds, cost in best.items():
        assert decoder.score(b"ababa", sounds) / COST_STEPS_PER_NAT == pytest.approx(cost, abs=0.3)
    assert decoder.score(b"ababa", b"B") is None
    across_seam = decoder.decode(b"a" + SEAM + b"b", 9)
    assert across_seam
    assert all(sounds.endswith(SEAM + b"B") for sounds, _ in across_seam)
