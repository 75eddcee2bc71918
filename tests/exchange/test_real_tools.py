"""Each export gives our results in the tool it is for, and that tool's own files are imported."""

import re
import subprocess
from itertools import product

import pytest
from support import require_shared, require_tools

import twolevel

require_tools("hfst-lookup", "flookup", "fstcompile", "lt-comp", "lt-print")

NOUNS = """
Multichar_Symbols +N +Pl +Sg ch ts @root.N@
LEXICON Root
fox N "weight: 1.5" ; ice% age N ; né N "weight: -0.25" ; chat:c0hat N ; pits:pit0s N ;
fox:vixen N "weight: 3" ; g\u0303a N ; axy\u0323z:a00\u0323\u0301 N ;
LEXICON N
@root.N@+N+Sg:0 # ; +N+Pl:es # "weight: 0.125" ;
"""
FLAGS = [
    "@P.F.A@",
    "@N.F.A@",
    "@U.F.A@",
    "@U.F.B@",
    "@R.F.A@",
    "@R.F@",
    "@D.F.B@",
    "@D.F@",
    "@C.F@",
]
FLAGGED = (
    f"Multichar_Symbols {' '.join(FLAGS)} @P.G.A@ @D.G@\nLEXICON Root\n@P.G.A@x:@P.G.A@y A ; A ;\n"
    + "".join(
        f"LEXICON {name}\n"
        + "".join(
            f"{flag}{letter} {after} ;\n" for flag, letter in zip(FLAGS, "abcdefghi", strict=True)
        )
        for name, after in ["AB", "BC"]
    )
    + "LEXICON C\n# ; @D.G@z # ;\n"
)
ONE_SIDED = """
Multichar_Symbols @P.F.A@ @R.F.A@ @D.F@
LEXICON Root
@P.F.A@a:0a B ; 0b:@P.F.A@b B ;
LEXICON B
@R.F.A@r # ; @D.F@d # ;
"""
WILD = """
Multichar_Symbols +Pl uv
LEXICON Root
< [? - q - "+Pl" - uv]+ > N "weight: 2" ; uv:k # ;
LEXICON N
+Pl:s # ;
"""
FLAG_WORDS = list(map("".join, product(["", "x", "y"], "abcdefghi", "abcdefghi", ["", "z"])))
GRAMMARS = {
    "nouns": (
        NOUNS,
        [
            "fox",
            "foxes",
            "vixenes",
            "ice age",
            "nées",
            "chat",
            "pitses",
            "wug",
            "g\u0303aes",
            "a\u0323\u0301",
        ],
        ["fox+N+Pl", "ice age+N+Sg", "né+N+Sg", "chat+N+Pl", "pits+N+Sg", "fox+N"],
    ),
    "flags": (FLAGGED, FLAG_WORDS, FLAG_WORDS),
    "one-sided flags": (ONE_SIDED, ["ar", "ad", "br", "bd"], ["ar", "ad", "br", "bd"]),
    "wildcards": (WILD, ["wugs", "жs", "qs", "uvs", "k", "s"], ["wug+Pl", "q+Pl", "ж+Pl"]),
}


def run(*command, text=""):
    done = subprocess.run(
        list(map(str, command)), input=text, capture_output=True, encoding="utf-8", timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def cheapest(rows):
    results = {}
    for item, output, weight in rows:
        results[item, output] = min(float(weight), results.get((item, output), float("inf")))
    return results


def ours(model, items, generator=False):
    answers = (model.generate_many if generator else model.analyse_many)(items)
    return cheapest(
        (item, result.form if generator else result.analysis, result.weight)
        for item, results in zip(items, answers, strict=True)
        for result in results
    )


def columns(command, items):
    lines = run(*command, text="".join(f"{item}\n" for item in items)).split("\n")
    return [line.split("\t") for line in lines if line and "+?" not in line]


def hfst_lookup(path, items):
    return cheapest(columns(["hfst-lookup", "-q", path], items))


def optimized_lookup(path, items):
    return cheapest(columns(["hfst-optimized-lookup", "-w", path], items))


def flookup(path, items):
    return cheapest((*row, 0) for row in columns(["flookup", path], items))


def hfst_att(path, items):
    run("hfst-txt2fst", path, "-o", f"{path}.hfst")
    return hfst_lookup(f"{path}.hfst", items)


def foma_att(path, items):
    run("foma", "-e", f"read att {path}", "-e", f"save stack {path}.foma", "-s")
    return flookup(f"{path}.foma", items)


def lttoolbox_att(path, items):
    run("lt-comp", "lr", path, f"{path}.bin")
    stream = run("lt-proc", "-W", "-c", f"{path}.bin", text="".join(f"{i}\n" for i in items))
    return cheapest(
        (item, *reading)
        for item, line in zip(items, stream.splitlines(), strict=True)
        if re.fullmatch(rf"\^{re.escape(item)}/[^$]*\$", line)
        for reading in re.findall(r"/([^/]*)<W:([-\d.]+)>", line)
    )


def pynini_lookup(path, items):
    import pynini

    fst = pynini.Fst.read(str(path))
    table = fst.input_symbols()
    names = sorted((name for _, name in table), key=len, reverse=True)
    read = {table.find(arc.ilabel) for state in fst.states() for arc in fst.arcs(state)}
    pattern = "|".join([*(re.escape(name) for name in names if name in read), "."])
    rows = []
    for item in items:
        tokens = re.findall(pattern, item.replace(" ", "@_SPACE_@"))
        if all(map(table.member, tokens)):
            lattice = pynini.accep(" ".join(tokens), token_type=table) @ fst
            for _, output, weight in lattice.paths(table, table).items():
                rows.append((item, output.replace(" ", "").replace("@_SPACE_@", " "), weight))
    return cheapest(rows)


def openfst_binary(path, items):
    run("fstarcsort", path, f"{path}.sorted")
    return pynini_lookup(f"{path}.sorted", items)


def openfst_att(path, items):
    tables = [f"--{side}symbols={path}.syms" for side in "io"]
    run("fstcompile", *tables, "--keep_isymbols", "--keep_osymbols", path, f"{path}.fst")
    return pynini_lookup(f"{path}.fst", items)


TARGETS = [
    ("hfst", None, hfst_lookup),
    ("hfstol", None, hfst_lookup),
    ("hfstol", None, optimized_lookup),
    ("foma", None, flookup),
    ("openfst", None, openfst_binary),
    ("att", None, hfst_att),
    ("att", "foma", foma_att),
    ("att", "lttoolbox", lttoolbox_att),
    ("att", "openfst", openfst_att),
]


def compiled(folder, name):
    (folder / "g.lexc").write_text(GRAMMARS[name][0], encoding="utf-8")
    return twolevel.compile(folder / "g.lexc")


@pytest.mark.parametrize("generator", [False, True])
@pytest.mark.parametrize(("format", "dialect", "look_up"), TARGETS)
@pytest.mark.parametrize("name", GRAMMARS)
def test_export(tmp_path, name, format, dialect, look_up, generator):
    model, items = compiled(tmp_path, name), GRAMMARS[name][1 + generator]
    notices = " ".join(model.export(tmp_path / "x", format, generator=generator, dialect=dialect))
    expected = ours(model, items, generator)
    assert expected
    if "foma" in (format, dialect):
        assert ("no weights" in notices) == any(expected.values())
        expected = dict.fromkeys(expected, 0)
    found = look_up(tmp_path / "x", items)
    if name == "wildcards" and look_up not in (hfst_lookup, flookup, hfst_att, foma_att):
        assert "no wildcards" in notices
        assert found.items() <= expected.items()
        return
    assert found == pytest.approx(expected)
    imported = twolevel.import_file(tmp_path / "x", generator=generator, dialect=dialect)
    assert ours(imported, items, generator) == pytest.approx(expected)


@pytest.mark.parametrize("name", GRAMMARS)
@pytest.mark.parametrize(("option", "weighted"), [("-t", 1), ("-w", 1), ("-O", 0), ("-F", 0)])
def test_import_of_what_hfst_writes(tmp_path, name, option, weighted):
    model, (_, words, analyses) = compiled(tmp_path, name), GRAMMARS[name]
    model.export(tmp_path / "ours", "hfst")
    run("hfst-fst2fst", option, tmp_path / "ours", "-o", tmp_path / "theirs")
    imported = twolevel.import_file(tmp_path / "theirs")
    for items, generator in [(words, False), (analyses, True)]:
        expected = {key: weight * weighted for key, weight in ours(model, items, generator).items()}
        assert ours(imported, items, generator) == pytest.approx(expected)


def test_lttoolbox_is_spared_the_entries_that_it_refuses(tmp_path):
    lexicon = "LEXICON Root\nx:0 A ; A ;\nLEXICON A\n# ; % b # ; a A ;"
    (tmp_path / "g.lexc").write_text(lexicon)
    model, words = twolevel.compile(tmp_path / "g.lexc"), ["a", "aa b", "b"]
    assert "left out" in model.export(tmp_path / "x", "att", dialect="lttoolbox")[0]
    assert lttoolbox_att(tmp_path / "x", words) == ours(model, words) != {}


def test_import_of_what_other_tools_write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model, words = compiled(tmp_path, "nouns"), GRAMMARS["nouns"][1]
    model.export("x.fst", "openfst")
    model.export("x.hfst", "hfst")
    model.export("x.att", "att", dialect="lttoolbox")
    run("fstconvert", "--fst_type=const", "x.fst", "const")
    run("fstconvert", "--fst_type=const", "--fst_align", "x.fst", "aligned")
    run("fstprint", "x.fst", "printed")
    run("hfst-fst2txt", "x.hfst", "-o", "text")
    run("lt-comp", "lr", "x.att", "x.bin")
    run("lt-print", "x.bin", "sections")
    for name in ["const", "aligned", "printed", "text", "sections"]:
        assert ours(twolevel.import_file(name), words) == pytest.approx(ours(model, words)), name
    run("foma", "-e", 'regex ?+ "+Pl":s ;', "-e", "save stack stack", "-e", "write att att", "-s")
    for imported in [twolevel.import_file("stack"), twolevel.import_file("att", dialect="foma")]:
        assert ours(imported, ["wugs", "wug"]) == {("wugs", "wug+Pl"): 0}
    with pytest.raises(twolevel.InputError, match="lt-print"):
        twolevel.import_file("x.bin")


@pytest.mark.parametrize("name", ["apertium-grn", "giella-izh"])
def test_real_grammar(tmp_path, name):
    folder = require_shared(f"grammars/{name}")
    model = twolevel.compile(folder / "lexicon.lexc", folder / "rules.twolc")
    lines = (folder / "analyse.tsv").read_text(encoding="utf-8").splitlines()
    words = sorted({line.split("\t")[0] for line in lines})[::10]
    expected = ours(model, words)
    assert len(expected) > 20
    for format in ["hfst", "hfstol", "foma", "openfst", "att"]:
        model.export(tmp_path / format, format)
        assert ours(twolevel.import_file(tmp_path / format), words).keys() == expected.keys()
    for format in ["hfst", "hfstol"]:
        assert hfst_lookup(tmp_path / format, words) == pytest.approx(expected, abs=1e-3)
    assert flookup(tmp_path / "foma", words).keys() == expected.keys()


@pytest.mark.parametrize("format", ["hfst", "hfstol"])
def test_the_english_pack_still_guesses(tmp_path, format):
    twolevel.load("en").export(tmp_path / "en", format)
    assert ("zibbed", "zib+V+Past") in hfst_lookup(tmp_path / "en", ["zibbed"])
