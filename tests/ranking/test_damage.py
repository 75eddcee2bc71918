"""Damage to a pack's `morphology` sections that a checksum would not show."""

import json
import random

import pytest

from twolevel import Model, ModelError
from twolevel.engine import Engine
from twolevel.files.sections import Sections
from twolevel.training.gold import GoldWord
from twolevel.training.retraining import retrained


@pytest.fixture(scope="module")
def blocks(pack):
    gold = [GoldWord("talola", ("talo", "la")), GoldWord("vumela", ("vume", "la"))]
    sections = retrained(Engine.read(pack), gold, {"talo": 3}).sections
    return {name: bytes(block) for name, block in sections.items()}


def use(blocks):
    model = Model(Engine(Sections(blocks)))
    list(model.analyse_many(["netalotonus", "merinkivit", "vumela"], n=0, why=True))
    model.generate("talo+N+Pl")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("settings", None),
        ("settings", b"[]"),
        ("settings", b'{"last_resort":3}'),
        ("word_grammar", None),
        ("word_grammar", b"{"),
        ("word_grammar", b"7"),
        ("word_grammar", b"[[],[],[]]"),
        ("word_grammar", b'[["N"],[],[[1]]]'),
        ("word_grammar", b'["N",[],[]]'),
        ("word_grammar", b'[{"N":1},[],[]]'),
        ("word_grammar", b'[["N","V","A{"],[],[]]'),
        ("ranker/settings", None),
        ("ranker/settings", b"[[1],[0,1]]"),
        ("ranker/settings", b"[[1,0,0,0,0],[1]]"),
        ("ranker/settings", b"[[1,0,0,0,NaN],[0,1]]"),
        ("ranker/words/000", b""),
        ("ranker/odds/000", b"12345"),
        ("ranker/weights/000", b"\xff" * 4 + bytes(12)),  # More home slots than slots.
        ("ranker/weights/000", b"\1\0\0\0" + b"\1" * 12),  # A probe would never stop.
    ],
)
def test_a_malformed_section(blocks, name, content):
    damaged = {**blocks, f"morphology/{name}": content}
    with pytest.raises(ModelError, match="is damaged"):
        use({name: block for name, block in damaged.items() if block is not None})


@pytest.mark.parametrize("value", [-4, 1 << 40, 1.5, None, [1]])
@pytest.mark.parametrize("field", range(8))
def test_a_malformed_rule(blocks, field, value):
    grammar = json.loads(blocks["morphology/word_grammar"])
    grammar[2][0][field] = value
    with pytest.raises(ModelError, match="its word grammar is malformed"):
        use({**blocks, "morphology/word_grammar": json.dumps(grammar).encode()})


def test_random_damage_is_an_error_or_harmless(blocks):
    chance = random.Random(0)
    names = [name for name in blocks if name.startswith("morphology/")]
    outcomes = set()
    for _ in range(600):
        name = chance.choice(names)
        block = bytearray(blocks[name])
        for _ in range(chance.randint(1, 3)):
            block[chance.randrange(len(block))] = chance.choice(b"\0\1\xff0123456789-")
        try:
            use({**blocks, name: bytes(block)})
            outcomes.add("answered")
        except ModelError:
            outcomes.add("refused")
    assert outcomes == {"answered", "refused"}
