import random
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest

import twolevel
from twolevel import Analysis, Form, ModelError
from twolevel.files.modelfile import FORMAT_VERSION, read_model_file, write_model_file
from twolevel.files.sections import Sections

# Written once and never again: every later release must read it.
VERSION_1 = Path(__file__).parent / "models" / "version-1.tlm"
PACK_VERSION_1 = VERSION_1.with_name("pack-version-1.tlm")


def resealed(content):
    return content[:12] + struct.pack("<I", zlib.crc32(content[16:])) + content[16:]


def load(tmp_path, content):
    (tmp_path / "m.tlm").unlink(missing_ok=True)
    (tmp_path / "m.tlm").write_bytes(content)
    return twolevel.load(tmp_path / "m.tlm")


def test_a_model_of_format_version_1_still_answers():
    model = twolevel.load(VERSION_1)
    assert model.analyse("sheep") == [Analysis("sheep+N+Sg", 0), Analysis("sheep+N+Pl", 0.25)]
    assert model.generate("café+N+Pl") == [Form("cafés", 1.5)]
    assert model.analyse("wugs") == [Analysis("wug+N+Pl", 10)]
    assert model.analyse("wugs", guess=False) == []


def test_a_trained_pack_of_format_version_1_still_answers():
    model = twolevel.load(PACK_VERSION_1)
    assert model.language == "xx"
    assert model.analyse("netalotonus", guess=False)[0].tree == "[[ne [[talo]N ton]A]A us]N"
    assert model.analyse("taloja", guess=False) == []  # The word grammar forbids it.
    assert model.generate("sano+ja+N+Pl")[0].form == "sanojat"
    # The transducer alone prefers merila whole, and sopula too.
    best = [analyses[0] for analyses in model.analyse_many(["merila", "sopula", "sopumi"])]
    assert [each.analysis for each in best] == ["meri+la+N", "sopu+la+N", "sopumi+N"]


def test_sections_come_back_and_their_order_does_not_change_the_bytes(tmp_path):
    blocks = {"b/x": np.arange(5, dtype="<u4"), "a": b"", "c": b'{"k":1}'}
    write_model_file(tmp_path / "one", Sections(blocks))
    write_model_file(tmp_path / "two", Sections(dict(reversed(blocks.items()))))
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()
    sections = read_model_file(tmp_path / "one")
    assert sections.under("b").array("x", "<u4").tolist() == [0, 1, 2, 3, 4]
    assert (sections["a"], sections.json("c"), sections.get("d")) == (b"", {"k": 1}, None)
    with pytest.raises(ModelError, match="section 'd' is missing"):
        sections["d"]


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    content = VERSION_1.read_bytes()
    with pytest.raises(ModelError, match="upgrade twolevel"):
        load(tmp_path, content[:8] + struct.pack("<I", FORMAT_VERSION + 1) + content[12:])


@pytest.mark.parametrize("content", [b"", b"LEXICON Root\n" * 9])
def test_another_kind_of_file(tmp_path, content):
    with pytest.raises(ModelError, match="is not a twolevel model"):
        load(tmp_path, content)


def test_truncation_and_changed_bytes_are_noticed(tmp_path):
    content = VERSION_1.read_bytes()
    for place in [*range(1, 40), *range(40, len(content), 17)]:
        with pytest.raises(ModelError, match="damaged"):
            load(tmp_path, content[:place])
        with pytest.raises(ModelError):
            load(tmp_path, content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :])


def test_damage_under_a_good_checksum_is_an_error_or_harmless(tmp_path):
    chance = random.Random(0)
    outcomes = set()
    for _ in range(600):
        content = bytearray(VERSION_1.read_bytes())
        for _ in range(chance.randint(1, 3)):
            content[chance.randrange(16, len(content))] = chance.choice([0, 1, 2, 7, 127, 255])
        try:
            model = load(tmp_path, resealed(content))
            model.analyse("cats", n=5)
            model.generate("wug+N+Pl", n=5)
            outcomes.add("answered")
        except ModelError:
            outcomes.add("refused")
    assert outcomes == {"answered", "refused"}
