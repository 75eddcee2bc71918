"""Damaged models and imports give an answer or a TwolevelError. fuzz/ has the long runs."""

import gzip
import json
import os
import random
import struct

import pytest
from damage import MODELS, damaged, damaged_bytes, exported_samples

import twolevel
from twolevel import InputError, Model, ModelError
from twolevel.cutlist import CutList
from twolevel.engine import Engine
from twolevel.files.modelfile import read_model_file, write_model_file
from twolevel.files.sections import Sections
from twolevel.files.textfile import TextFile
from twolevel.shipped import find_pack

SMALL = ["version-1.tlm", "pack-version-1.tlm", "learned-version-2.tlm"]
WORDS = ["cats", "netalotonus", "sopula", "бапоклар"]


def load(tmp_path, content):
    (tmp_path / "m.tlm").unlink(missing_ok=True)
    (tmp_path / "m.tlm").write_bytes(content)
    return twolevel.load(tmp_path / "m.tlm")


def test_every_cut_and_every_byte_is_noticed(tmp_path):
    content = (MODELS / SMALL[0]).read_bytes()
    for place, byte in enumerate(content):
        with pytest.raises(ModelError):
            load(tmp_path, content[:place])
        with pytest.raises(ModelError):
            load(tmp_path, content[:place] + bytes([byte ^ 1 << place % 8]) + content[place + 1 :])


@pytest.mark.parametrize(("name", "version"), [*zip(SMALL, [2, 0, 1], strict=True)])
def test_the_version_must_fit_the_sections(tmp_path, name, version):
    content = (MODELS / name).read_bytes()
    with pytest.raises(ModelError, match=f"damaged: .* format version {version}"):
        load(tmp_path, content[:8] + struct.pack("<I", version) + content[12:])


@pytest.mark.parametrize("name", SMALL)
def test_damaged_sections(name):
    blocks = {name: bytes(block) for name, block in read_model_file(MODELS / name).items()}
    chance, outcomes = random.Random(0), set()
    for _ in range(300):
        try:
            model = Model(Engine(Sections(damaged(blocks, list(blocks), chance)[0])))
            list(model.analyse_many(WORDS, n=5))
            list(model.generate_many(["cat+N+Pl", "talo+N+Pl", "бапок+лар"], n=5))
            model.export(os.devnull, chance.choice(["att", "hfst", "hfstol"]))
            outcomes.add("answered")
        except ModelError:
            outcomes.add("refused")
    assert outcomes == {"answered", "refused"}


@pytest.mark.parametrize("half", [b"\\ud800", b"\xed\xa0\x80"])
def test_half_a_surrogate_pair_is_no_text(half):
    assert Sections({"a": b'"\\ud83d\\ude00"'}).json("a") == "😀"
    with pytest.raises(ModelError, match="is not JSON"):
        Sections({"a": b'["%b"]' % half}).json("a")


def english_with(section, keys, value):
    sections = read_model_file(find_pack("en"))
    settings = place = sections.json(section)
    for key in keys[:-1]:
        place = place[key]
    place[keys[-1]] = value
    return Sections({**sections, section: json.dumps(settings).encode()})


@pytest.mark.parametrize(
    ("keys", "value"),
    [
        (["numbers", "decimal_mark"], ""),
        (["numbers", "decimal_mark"], "1"),
        (["numbers", "group_mark"], ",."),
        (["endings", ""], ["", "0a"]),
        (["initialisms", "sayable"], "("),
    ],
)
def test_malformed_token_settings(keys, value):
    model = Model(Engine(english_with("speech/tokens", keys, value)))
    with pytest.raises(ModelError, match="its settings for tokens are malformed"):
        list(model.pronounce_many(["1,000.5", "$3", "XQZT"]))


def test_a_sign_without_a_name_is_not_said():
    assert Model(Engine(english_with("speech/tokens", ["signs", "%"], ""))).pronounce("5%") == []


@pytest.mark.parametrize(
    ("keys", "value"), [(["spare_vowel"], []), (["phone_sets", "ipa", -1], [7])]
)
def test_a_user_lexicon_meets_a_malformed_phone_table(tmp_path, keys, value):
    write_model_file(tmp_path / "m.tlm", english_with("speech/language", keys, value))
    with pytest.raises(ModelError, match="its table of phones"):
        twolevel.load(tmp_path / "m.tlm", lexicon=MODELS / "user-lexicon-1.tsv")


@pytest.mark.parametrize("language", ["en", "de", "nl"])
def test_words_at_the_limits_and_past_them(language):
    model = twolevel.load(language)
    for unit in "a", "ss", "a-", "a1":
        longest, huge = (unit * 256)[:256], unit * 10_000
        assert 0 < len(model.analyse(longest, n=0)) <= 201
        assert 0 < len(model.pronounce(longest[:200], n=0)) <= 20
        assert model.pronounce(longest[:201]) == []
        [whole] = model.analyse(huge, n=0)
        assert [each.surface for each in whole.morphemes] == [huge]
        assert model.generate(huge + "+N+Pl") == []


def test_damaged_imports(tmp_path):
    samples = exported_samples(tmp_path)
    samples["foma text"] = gzip.decompress(samples["foma"])
    chance, outcomes = random.Random(0), set()
    for content in [*samples.values()] * 100:
        (tmp_path / "input").write_bytes(damaged_bytes(content, chance)[0])
        try:
            model = twolevel.import_file(tmp_path / "input")
        except InputError:
            outcomes.add("refused")
        else:
            model.analyse("cats", n=5)
            outcomes.add("answered")
    assert outcomes == {"answered", "refused"}


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_an_import_has_a_size_limit(tmp_path, pack):
    (tmp_path / "input").write_bytes(pack(b"0\t1\ta\tb\n1\n" + b" " * (1 << 20)))
    with pytest.raises(InputError, match="over 1 MB; --max-size raises the limit"):
        twolevel.import_file(TextFile(tmp_path / "input", max_megabytes=1))
    assert twolevel.import_file(TextFile(tmp_path / "input", max_megabytes=2)).analyse("a")


@pytest.mark.parametrize(
    ("start", "message"), [(b"##foma-net 1.0##\n", "over 100 times"), (b"", "is not an HFST")]
)
def test_a_gzip_bomb(tmp_path, start, message):
    megabyte = gzip.compress(bytes(1 << 20))
    (tmp_path / "input").write_bytes(gzip.compress(start) + megabyte * 200)
    with pytest.raises(InputError, match=message):
        twolevel.import_file(tmp_path / "input")


def test_att_text_takes_an_encoding(tmp_path):
    (tmp_path / "input").write_bytes("0\t1\té\tb\n1\n".encode("cp1252"))
    with pytest.raises(InputError, match="--encoding"):
        twolevel.import_file(tmp_path / "input")
    assert twolevel.import_file(TextFile(tmp_path / "input", "cp1252")).analyse("é")


def test_a_huge_symbol_in_a_loop_gives_a_cut_list(tmp_path):
    (tmp_path / "input").write_bytes(b"0\t0\ta\t%b\n0\n" % (b"x" * 100_000))
    model = twolevel.import_file(tmp_path / "input")
    assert len(model.analyse("aaa")[0].analysis) == 300_000
    assert isinstance(model.analyse("a" * 200), CutList)


def test_a_pack_has_no_huge_symbols():
    sections = read_model_file(MODELS / "pack-version-1.tlm")
    symbols = json.dumps([*sections.json("transducer/symbols"), "x" * 1001]).encode()
    with pytest.raises(ModelError, match="a symbol has over 1,000 characters"):
        Model(Engine(Sections({**sections, "transducer/symbols": symbols}))).analyse("talo")


@pytest.mark.parametrize("name", SMALL[1:])
def test_a_huge_run_of_accents_is_not_normalised(name, monkeypatch):
    model, word = twolevel.load(MODELS / name), "a" + "\u0301\u0316" * 5000
    monkeypatch.setattr("twolevel.analysis.analyser.fold_with_offsets", None)
    assert [each.surface for each in model.analyse(word)[0].morphemes] == [word]
