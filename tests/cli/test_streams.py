"""The stream formats and running text, beside the tools that they stand in for."""

import json
import random
import re
import subprocess

import pytest
from support import require_tools
from tiny_machines import machine

import twolevel
from twolevel.cli import run
from twolevel.engine import Engine
from twolevel.running_text import tokenise

ANGLES = r"""
Multichar_Symbols <n> <pl> <sent> <pr> <gen> <v> <np> <cmp> ǩ
LEXICON Root
fox<n>:fox # ; fox<n><pl>:foxes # "weight: 1.5" ; Fox<np>:Fox # ; Paris<np>:Paris # ;
.<sent>:. # ; etc.<n>:etc. # ; 's<gen>:'s # ; a/b<n>:a/b # ; $<n>:$ # ; %"<n>:%" # ;
in<pr>:in # ; in% front% of<pr>:in% front% of # ; take<v>#% out:take% out # ;
fox<n><cmp>+hole<n>:foxhole # ; New% York<np>:New% York # ; ǩa<n>:ǩa # ;
""".replace("ǩ", "k\u030c").translate({ord("<"): "%<", ord(">"): "%>"})

PLUSES = """
Multichar_Symbols +N +V +Pl +Cmp +Sem/Plc Neg+ o'x
LEXICON Root
fox+N+Pl:foxes # ; fox+N+Cmp#hole+N:foxhole # ; fox+N+Cmpden+N:foxden # ;
Oslo+N+Sem/Plc:Oslo # ; Neg+do+V:undo # ; un+tie+V+Undeclared:untie # ;
C#+N:C# # ; 1+2+N:1+2 # ; %++N:%+ # ; a% o'x+N:a% o'x # ;
tie+N:tie # ; tie+V:tie # ; tie+Pl:tie # "weight: 5" ; rare+N:rare # "weight: 10" ;
"""

GUESSER = """
Multichar_Symbols +N +Gen +Punct
Definitions
UnknownRoot = ?+ ;
LEXICON Root
cat Noun ; ** Noun "weight: 10" ; 's+Gen:'s # ; .+Punct:. # ;
LEXICON Noun
+N:0 # ;
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("streams")
    for name, source in {"angles": ANGLES, "pluses": PLUSES, "guesser": GUESSER}.items():
        (folder / f"{name}.lexc").write_text(source)
        twolevel.compile(folder / f"{name}.lexc").save(folder / f"{name}.tlm")
    return folder


@pytest.fixture
def cli(capsys, folder, monkeypatch):
    monkeypatch.chdir(folder)

    def invoke(line, text):
        (folder / "input").write_text(text)
        assert run([*line.split(), "-i", "input"]) == 0
        printed, invoke.messages = capsys.readouterr()
        return printed

    return invoke


def tool(line, text=""):
    """The tools skip what they cannot read with a mere warning, so a warning fails too."""
    require_tools(line.split()[0])
    done = subprocess.run(line.split(), input=text, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def build_peers(name):
    tool(f"hfst-lexc -q {name}.lexc -o generator.hfst")
    tool("hfst-invert generator.hfst -o analyser.hfst")
    tool("hfst-fst2fst -w analyser.hfst -o analyser.hfstol")
    tool("hfst-fst2txt analyser.hfst -o analyser.att")


def with_sorted_readings(stream):
    return [sorted(unit.split("/")) for unit in re.split(r"[$^]", stream)]


def random_text(seed, pieces, count):
    return "".join(random.Random(seed).choices(pieces, k=count))


def test_hfst_is_what_hfst_lookup_writes(cli):
    build_peers("pluses")
    for command, peer, items in [
        ("analyse", "analyser", "foxes\nwug\n\nrare\nFoxes\nfoxhole\n"),
        ("generate", "generator", "fox+N+Pl\nwug+N\nrare+N\n"),
    ]:
        expected = tool(f"hfst-lookup -q {peer}.hfst", items)
        assert cli(f"{command} -m pluses.tlm --format hfst", items) == expected


@pytest.mark.parametrize(
    ("peer", "options"),
    [
        ("lt-proc -w analyser.bin", ""),
        ("lt-proc -w -W analyser.bin", "--weights"),
        ("hfst-proc -w analyser.hfstol", ""),
    ],
)
def test_apertium_is_what_the_tools_write(cli, peer, options):
    build_peers("angles")
    tool("lt-comp lr analyser.att analyser.bin")
    words = (
        "Foxes FOXES Fox fox's wug's wug. etc. PARIS paris foxhole foxwug a/b $ [wug] in frontier"
    )
    phrases = [*words.split(), "in front of", "In Front Of", "in front", "take out", "NEW YORK"]
    text = random_text(1, [f"{phrase}{end}" for phrase in phrases for end in (" ", ", ")], 400)
    expected = tool(peer, re.sub(r"[][$/]", r"\\\g<0>", text) + "\n")
    printed = cli(f"analyse -m angles.tlm --text --format apertium {options}", text)
    assert with_sorted_readings(printed) == with_sorted_readings(expected)


def test_cg_is_what_cg_conv_makes_of_the_apertium_stream(cli):
    text = "Fox foxhole take out \" wug's a/b $ in front of foxes."
    stream = cli("analyse -m angles.tlm --text --format apertium", text)
    printed = cli("analyse -m angles.tlm --text --format cg", text)
    assert printed.splitlines() == [
        line for line in tool("cg-conv -a", stream).splitlines() if line.strip()
    ]


def test_cg_rules_see_tags_subreadings_and_weights(cli, folder):
    (folder / "rules.cg3").write_text(
        'DELIMITERS = "<.>"; SELECT (<W=MIN>); REMOVE (V); ADD (@compound) (N) (0/1 ("fox" Cmp));'
    )
    stream = cli("analyse -m pluses.tlm --text --format cg --weights", "Tie foxhole.")
    assert tool("vislcg3 -g rules.cg3", stream).replace(" <W:0.000000>", "").strip() == (
        '"<Tie>"\n\t"tie" N\n"<foxhole>"\n\t"hole" N @compound\n\t\t"fox" N Cmp\n"<.>"\n\t"." ?'
    )


SPECIALS = [*'\\^$/@<>[]{}"*#+ .\tab', "<n>", "+N", "fox", "\u2028"]


@pytest.mark.parametrize("model", ["-m angles.tlm", "-m guesser.tlm", "-l en"])
@pytest.mark.parametrize("text", ["--text", ""])
def test_special_characters_stay_text_in_cg(cli, folder, model, text):
    lines = "".join(f"{random_text(seed, SPECIALS, 1 + seed % 5)}\n" for seed in range(400))
    stream = cli(f"analyse {model} {text} --format cg", lines)
    (folder / "mark.cg3").write_text('DELIMITERS = "<.>"; ADD (@seen) (*);')
    read = tool("vislcg3 -g mark.cg3", stream)
    assert read.count("@seen") == len(re.findall('^\t"', stream, re.MULTILINE)) > 300


@pytest.mark.parametrize("model", ["-m angles.tlm", "-m guesser.tlm", "-l en"])
def test_the_apertium_stream_keeps_all_the_text(cli, model):
    text = random_text(2, [*SPECIALS, "\n", "e\u0301", "😀"], 3000) + "\n"
    stream = cli(f"analyse {model} --text --format apertium", text)
    plain = r"(?:\\.|[^][\\^$/@<>{}])"
    piece = re.compile(rf"\^({plain}+)(?:/(?:{plain}|<{plain}+>)+)+\$|({plain})")
    assert piece.sub("", stream) == ""
    assert re.sub(r"\\(.)", r"\1", piece.sub(r"\1\2", stream)) == text
    assert cli(f"analyse {model} --text --format apertium --jobs 2", text) == stream


@pytest.mark.parametrize(
    ("word", "apertium", "cg"),
    [
        ("foxes", "fox<N><Pl>", '"fox" N Pl'),
        ("foxhole", "fox<N><Cmp>+hole<N>", '"hole" N\n\t\t"fox" N Cmp'),
        ("foxden", "fox<N><Cmp>+den<N>", '"den" N\n\t\t"fox" N Cmp'),
        ("Oslo", r"Oslo<N><Sem\/Plc>", '"Oslo" N Sem/Plc'),
        ("undo", "do<Neg><V>", '"do" Neg V'),
        ("untie", "un+tie<V><Undeclared>", '"un+tie" V Undeclared'),
        ("C#", "C#<N>", '"C#" N'),
        ("1+2", "1+2<N>", '"1+2" N'),
        ("+", "+<N>", '"+" N'),
        ("wug", "*wug", '"wug" ?'),
    ],
)
def test_plus_tags(cli, word, apertium, cg):
    assert cli("analyse -m pluses.tlm --format apertium", word) == f"^{word}/{apertium}$\n"
    assert cli("analyse -m pluses.tlm --format cg", word) == f'"<{word}>"\n\t{cg}\n'


def test_a_pack_has_one_part_for_each_root(cli):
    assert "/dog<N>+walker<N><Pl>" in cli("analyse -n 0 --format apertium", "dog-walkers")
    stream = cli("analyse -n 0 --text --format cg", "Unhappiness, foxholes")
    assert '\n\t"unhappiness" N Sg\n' in stream
    assert '"<,>"\n\t"," ?\n"<foxholes>"\n' in stream
    assert '\n\t"hole" N Pl\n\t\t"fox" N\n' in stream


@pytest.mark.parametrize(
    ("model", "text", "words"),
    [
        ("angles", "zib-zob, don't 3.5", ["zib-zob", "don't", "3", ".", "5"]),
        (
            "angles",
            "k\u030ca. fox\u0301 fox\u00adwug",
            ["k\u030ca", ".", "fox\u0301", "fox\u00adwug"],
        ),
        ("angles", "in front\nof", ["in", "front", "of"]),
        ("pluses", "a o'x a o'y", ["a o'x", "a", "o'y"]),
        ("guesser", "cat's wug. cat-like cat", ["cat", "'s", "wug", ".", "cat-like", "cat"]),
    ],
)
def test_words_and_their_offsets(cli, model, text, words):
    printed = cli(f"analyse -m {model}.tlm --text --format json", text)
    tokens = [json.loads(line) for line in printed.splitlines()]
    assert [token["word"] for token in tokens] == words
    lines = text.split("\n")
    assert [lines[t["line"] - 1][t["start"] : t["end"]] for t in tokens] == words


def test_line_numbers_run_on_across_blocks(cli):
    printed = cli("analyse -m angles.tlm --text --format json", f"{' ' * 99}\n" * 1000 + "fox")
    assert json.loads(printed)["line"] == 1001


def test_tokens_cover_the_text():
    tokens = list(tokenise("“Don’t,” she said"))
    assert [token.text for token in tokens] == ["“", "Don’t", ",” ", "she", " ", "said"]
    assert [(t.start, t.end) for t in tokens if t.is_word] == [(1, 6), (9, 12), (13, 17)]


@pytest.mark.parametrize(
    ("options", "folds"),
    [("", False), ("--fold-case", True), ("--text", True), ("--text --no-fold-case", False)],
)
def test_capitals(cli, options, folds):
    printed = cli(f"analyse -m pluses.tlm --format tsv {options}", "FOXES\nOSLO\noslo\n")
    expected = ["fox+N+Pl", "Oslo+N+Sem/Plc", ""] if folds else ["", "", ""]
    assert [line.split("\t")[1] for line in printed.splitlines()] == expected


def test_best_keeps_ties_and_heavy_words(cli):
    assert cli("analyse -m pluses.tlm --format tsv --best", "tie\nrare\nwug\n") == (
        "tie\ttie+N\t0.000000\ntie\ttie+V\t0.000000\nrare\trare+N\t10.000000\nwug\t\t\n"
    )


@pytest.mark.parametrize(
    ("format", "line"),
    [
        ("hfst", r"([ab]\t\w*\t0.000000)?"),
        ("apertium", r"\^[ab][/\w]+\$"),
        ("cg", r'"<.>"|\t"\w*"'),
    ],
)
@pytest.mark.parametrize("options", ["", "--text --best"])
def test_a_cut_list_leaves_the_stream_whole(cli, format, line, options):
    endless = machine([(0, 1, "a", ""), (1, 1, "", "x"), (0, 2, "b", "yes")], {1: 0, 2: 0})
    twolevel.Model(Engine.of_transducer(endless)).save("endless.tlm")
    printed = cli(f"analyse -m endless.tlm --format {format} {options}", "a\nb\n")
    assert "'a' has too many results" in cli.messages
    assert "yes" in printed
    assert all(re.fullmatch(line, written) for written in printed.splitlines())
