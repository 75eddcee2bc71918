"""Learned models, as the command line and programs use them."""

import json
import random
import unicodedata
import warnings

import pytest
from invented_language import invented_rows, write_rows
from support import REPOSITORY, require_shared

import twolevel
from twolevel.buckets import bucket
from twolevel.cli import run
from twolevel.learned.methods import METHODS

ROWS = invented_rows(700)
SEEN, UNSEEN = ROWS[:500], ROWS[500:]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learned")
    write_rows(folder / "unseen.tsv", UNSEEN)
    gold = write_rows(folder / "seen.tsv", [*SEEN, ("шёл", "идти+лар")])
    for method in METHODS:
        twolevel.learn(gold, method).save(folder / f"{method}.tlm")
    return folder


@pytest.fixture
def cli(capsys, folder, monkeypatch):
    monkeypatch.chdir(folder)
    return lambda line: (run(line.split()), *capsys.readouterr())


@pytest.fixture(scope="module", params=list(METHODS))
def model(request, folder):
    return twolevel.load(folder / f"{request.param}.tlm")


@pytest.mark.parametrize("method", METHODS)
def test_five_hundred_words_give_a_usable_model(cli, method):
    surface = " --surface" if method == "patterns" else ""
    status, out, _ = cli(f"evaluate unseen.tsv -m {method}.tlm --format json{surface}")
    scores = json.loads(out)
    assert status == 0
    assert scores["accuracy"] > (95 if method == "combined" else 75)
    assert scores["boundary_accuracy"] > scores["accuracy"] - 5


def test_results_are_consistent(model):
    words = [word for word, _ in UNSEEN[:60]]
    answers = list(model.analyse_many(words, n=3, why=True, jobs=2))
    for word, analyses in zip(words, answers, strict=True):
        assert analyses == model.analyse(word, n=3, why=True)
        assert [each.weight for each in analyses] == sorted(each.weight for each in analyses)
        assert len({each.analysis for each in analyses}) == len(analyses) > 0
        assert sum(each.probability or 0 for each in analyses) <= 1.001
        for analysis in analyses:
            assert "".join(part.surface for part in analysis.morphemes) == word
            assert sum(dict(analysis.why).values()) == pytest.approx(analysis.weight, abs=0.01)
            assert word in [form.form for form in model.generate(analysis.analysis, n=0)]


def test_any_word_gets_an_answer(model):
    assert model.analyse("") == []
    for word in ["x", "😀😀", "a b+c#", "я" * 300, unicodedata.normalize("NFD", "Бёгёшлер")]:
        (analysis,) = model.analyse(word)
        assert "".join(part.surface for part in analysis.morphemes) == word
    assert model.analyse("qqq", guess=False) == []


def test_combined_keeps_the_list_and_spells_new_words(folder):
    model = twolevel.load(folder / "combined.tlm")
    for word, morphemes in [*SEEN, ("шёл", "идти+лар")]:
        assert model.analyse(word)[0].analysis == morphemes
    right = sum(model.generate(morphemes)[0].form == word for word, morphemes in UNSEEN)
    assert right > 0.8 * len(UNSEEN)
    assert model.analyse(UNSEEN[0][0].upper())[0].analysis.lower() == UNSEEN[0][1]


def test_the_same_rows_in_any_order_give_the_same_bytes(folder, tmp_path):
    rows = [*SEEN, ("шёл", "идти+лар")]
    random.Random(0).shuffle(rows)
    twolevel.learn(write_rows(tmp_path / "gold.tsv", rows)).save(tmp_path / "again.tlm")
    assert (tmp_path / "again.tlm").read_bytes() == (folder / "combined.tlm").read_bytes()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rows", [[("cats", "cat+s")], [("cat", "cat"), ("dog", "dog")]])
def test_the_shortest_lists(tmp_path, method, rows):
    with warnings.catch_warnings(action="error"):
        model = twolevel.learn(write_rows(tmp_path / "gold.tsv", rows), method)
    assert model.analyse(rows[0][0])[0].analysis == rows[0][1]


def test_unaligned_rows_are_counted_and_shown(cli, folder):
    status, _, err = cli("learn seen.tsv -o out.tlm --method patterns --unaligned left.tsv")
    assert status == 0
    assert "500 of 501 rows" in err
    assert "seen.tsv:501: шёл  идти+лар" in err
    assert (folder / "left.tsv").read_text("utf-8") == "шёл\tидти+лар\tseen.tsv:501\n"
    (warning,) = twolevel.learn(folder / "seen.tsv", "patterns").warnings
    assert warning.location.line == 501


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "bad.tsv has no rows"),
        ("cats\ndogs\n", "bad.tsv:1: expected a word, a tab, and its morphemes"),
        ("cats\t12\n", "not a count"),
        ("went\tgo+ed\n", "bad.tsv:1: no row has morphemes that fit its word"),
    ],
)
def test_bad_lists(cli, folder, content, message):
    (folder / "bad.tsv").write_text(content, encoding="utf-8")
    status, _, err = cli("learn bad.tsv -o bad.tlm")
    assert (status, message in err) == (1, True), err
    assert not (folder / "bad.tlm").exists()


def test_sources_compile_and_edits_are_not_overwritten(cli, folder):
    learn = "learn seen.tsv -o out.tlm --method fst --sources draft"
    assert cli(learn)[0] == 0
    (lexc,), (twolc,) = (folder / "draft").glob("*.lexc"), (folder / "draft").glob("*.twolc")
    grammar = twolevel.compile(lexc, twolc)
    word, morphemes = SEEN[0]
    assert morphemes in [each.analysis for each in grammar.analyse(word, n=20)]
    assert cli(learn)[0] == 0
    lexc.write_text("! mine\n", encoding="utf-8")
    status, _, err = cli(learn)
    assert (status, "--force" in err, lexc.read_text("utf-8")) == (1, True, "! mine\n")
    assert cli(f"{learn} --force")[0] == 0
    assert "LEXICON Root" in lexc.read_text("utf-8")


@pytest.mark.parametrize(
    "line",
    [
        "pronounce -m combined.tlm a",
        "generate --paradigm -m combined.tlm a",
        "train seen.tsv -m combined.tlm -o out.tlm",
        "export -m memory.tlm --format att -o out.att",
    ],
)
def test_what_a_learned_model_cannot_do(cli, line):
    status, _, err = cli(line)
    assert status == 1
    assert err.startswith("twolevel: error:")
    assert "damaged" not in err


@pytest.mark.parametrize("format", ["text", "tsv", "json", "hfst", "apertium", "cg"])
def test_formats(cli, format):
    word, morphemes = next(row for row in SEEN if row[1].endswith("+лар") and "#" not in row[1])
    status, out, _ = cli(f"analyse -m memory.tlm --text --format {format} {word}!")
    assert status == 0
    assert morphemes.split("+")[0] in out.replace(word, "")


def test_a_model_of_format_version_2_opens():
    model = twolevel.load(REPOSITORY / "tests/files/models/learned-version-2.tlm")
    expected = json.loads((REPOSITORY / "tests/files/models/learned-version-2.json").read_bytes())
    for word, results in expected.items():
        assert [[each.analysis, each.weight] for each in model.analyse(word, n=3)] == results


def test_english_from_a_short_list(tmp_path):
    lines = require_shared("gold/en/sigmorphon2022/words.tsv").read_text("utf-8").splitlines()
    rows = random.Random(0).sample([line.split("\t") for line in lines], 2500)
    gold = str(write_rows(tmp_path / "gold.tsv", rows))
    model = str(tmp_path / "model.tlm")
    assert any(bucket(row[0]) == 1 for row in rows)
    assert run(["learn", gold, "-o", model, "--buckets", "2-9"]) == 0
    assert run(["evaluate", gold, "-m", model, "--buckets", "1", "--require", "f1=68"]) == 0
