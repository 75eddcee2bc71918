import itertools
import subprocess
import sys

import pytest

import twolevel
from twolevel import Analysis, Form, InputError, ModelError
from twolevel.running_text import split_words

STEMS = "Multichar_Symbols +N +Sg +Pl +V\nLEXICON Root\nfox Noun ;\ncat Noun ;\nfox+V:fox # ;\n"
ENDINGS = 'LEXICON Noun\n+N+Sg:0 # "weight: 1" ;\n+N+Pl:%>s # ;\n'
RULES = 'Alphabet a c e f o s t x %>:0 %>:e ;\nRules\n"e" %>:e <=> x _ s ;\n'


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grammar")
    for name, text in {"stems.lexc": STEMS, "endings.lexc": ENDINGS, "r.twolc": RULES}.items():
        (folder / name).write_text(text)
    return twolevel.compile(
        [folder / "stems.lexc", folder / "endings.lexc"], rules=folder / "r.twolc"
    )


def test_a_plain_grammar_gives_all_results_exactly_as_written(model):
    assert model.analyse("fox") == [Analysis("fox+V", 0), Analysis("fox+N+Sg", 1)]
    assert model.analyse("fox", n=1) == [Analysis("fox+V", 0)]
    assert model.generate("fox+N+Pl") == [Form("foxes", 0)]
    assert model.analyse("Fox") == []
    assert (model.language, model.phone_sets, model.warnings) == (None, (), ())


def test_saving_and_loading(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model.save("nouns")
    saved = (tmp_path / "nouns").read_bytes()
    loaded = twolevel.load("nouns")
    loaded.save("nouns")
    assert loaded.analyse("cats") == [Analysis("cat+N+Pl", 0)]
    assert (tmp_path / "nouns").read_bytes() == saved


@pytest.mark.parametrize("jobs", [1, 3])
def test_many_is_lazy_and_keeps_the_order(model, jobs):
    words = ["fox", "", "cats", "dog", "foxes"]
    answers = model.analyse_many(itertools.cycle(words), jobs=jobs)
    assert list(itertools.islice(answers, 1000)) == [model.analyse(word) for word in words] * 200
    forms = model.generate_many(["cat+N+Pl", "x"], jobs=jobs)
    assert list(forms) == [[Form("cats", 0)], []]


def test_bad_arguments(model):
    with pytest.raises(InputError, match="n must be"):
        model.analyse("fox", n=-1)
    with pytest.raises(InputError, match="not bytes"):
        model.analyse(b"fox")
    with pytest.raises(InputError, match="not one string"):
        model.analyse_many("fox")
    with pytest.raises(InputError, match="jobs must be"):
        model.analyse_many(["fox"], jobs=0)
    with pytest.raises(ModelError, match="no pronunciations"):
        model.pronounce("fox")
    with pytest.raises(ModelError, match="unknown language 'xx'"):
        twolevel.load("xx")
    with pytest.raises(ModelError, match=r"cannot read absent\.tlm"):
        twolevel.load("absent.tlm")
    with pytest.raises(InputError, match="nothing to compile"):
        twolevel.compile([])


def test_warnings_and_errors_carry_their_place(tmp_path):
    path = tmp_path / "g.lexc"
    path.write_text("LEXICON Root\ncat # ;\ndog Nowhere ;\n")
    assert [warning.location.line for warning in twolevel.compile(path).warnings] == [3]
    path.write_text("LEXICON Root\n< [ a > # ;\n")
    with pytest.raises(twolevel.GrammarError) as caught:
        twolevel.compile(str(path))
    assert (caught.value.file, caught.value.line) == (str(path), 2)


def test_an_endless_list_is_marked_as_cut(tmp_path):
    (tmp_path / "g.lexc").write_text("LEXICON Root\nx:0 Root ;\na # ;\n")
    analyses = twolevel.compile(tmp_path / "g.lexc").analyse("a")
    assert isinstance(analyses, twolevel.CutList)
    assert [analysis.analysis for analysis in analyses[:3]] == ["a", "xa", "xxa"]


def test_the_run_side_needs_no_compiler(model, tmp_path):
    model.save(tmp_path / "m.tlm")
    (tmp_path / "g.lexc").write_text("LEXICON Root\na # ;\n")
    program = """
import sys
sys.modules.update(dict.fromkeys(["pynini", "pywrapfst", "lark", "rich", "click"]))
import twolevel
print("numpy" in sys.modules, twolevel.load("m.tlm").analyse("cats")[0].analysis)
try:
    twolevel.compile("g.lexc")
except twolevel.MissingDependencyError as error:
    print(error)
"""
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert printed.startswith("False cat+N+Pl\n")
    assert "add the extra 'compile' with pip install" in printed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("“Don’t,” she said--'well-known' wug.", "Don’t she said well-known wug"),
        ("k\u030caa ne\u0301, हिन्दी", "k\u030caa ne\u0301 हिन्दी"),
        ("3.14 or 1,000.Then a_b/c", "3.14 or 1,000 Then a b c"),
        ("❤\ufe0f hy\u00adphen a\u00a0b\u200bc —", "hy\u00adphen a b c"),
    ],
)
def test_words_of_running_text(text, words):
    assert split_words(text) == words.split(" ")
