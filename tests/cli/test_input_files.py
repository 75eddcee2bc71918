"""Each command with files as people save them, and with bad items among good ones."""

import gzip
import json
import pickle
from pathlib import Path

import pytest
from support import MODEL
from tiny_machines import machine

import twolevel
from twolevel.cli.group import twolevel as group
from twolevel.engine import Engine
from twolevel.files.converting import utf8_folder
from twolevel.files.textfile import TextFile
from twolevel.testing import grammar_tests

FILES = {
    "words": "cafés\ncats\n",
    "analyses": "café+N+Pl\n",
    "g.lexc": "LEXICON Root\ncafé+s:cafés # ;\n",
    "g.twolc": 'Alphabet c a f é s ;\nRules\n"é stays"\né:é => f _ ;\n',
    "g.yaml": "Tests:\n  All:\n    café+s: cafés\n",
    "g.att": "0\t1\té\te\n1\n",
    "gold": "cafés\tcafé+s\ncats\tcat+s\n",
    "mine": "zébu\tN\tZ UW1\n",
    "story": "Two zibés.\n",
}


def save_all(encoding, pack=bytes):
    for name, text in FILES.items():
        Path(name).write_bytes(pack(text.replace("\n", "\r\n").encode(encoding)))


def first_column(printed):
    return [line.split("\t")[0] for line in printed.splitlines()]


@pytest.mark.parametrize(
    "line",
    [
        "analyse -m MODEL -i words",
        "generate -m MODEL -i analyses",
        "pronounce --lexicon mine --text -i story",
        "suggest story",
        "compile g.lexc --rules g.twolc -o out",
        "check g.lexc --rules g.twolc",
        "explain g.lexc --rules g.twolc -w cafés",
        "test g.lexc g.yaml --rules g.twolc",
        "draw g.lexc --format dot",
        "import g.att -o out",
        "learn gold --method patterns -o out",
    ],
)
def test_every_encoding_gives_the_same_result(cli, line):
    def result(*options):
        Path("out").write_bytes(b"")
        return cli(line, *options), Path("out").read_bytes()

    save_all("utf-8")
    clean = result()
    assert clean[0][0] == 0
    save_all("utf-16-be", gzip.compress)
    assert result() == clean
    save_all("cp1252")
    status, _, messages = cli(line)
    assert status == 1
    assert "--encoding windows-1252" in messages
    assert result("--encoding", "windows-1252") == clean


def test_python_takes_an_encoding(cli):
    save_all("cp1252")
    assert twolevel.compile("g.lexc", "g.twolc", encoding="cp1252").analyse("cafés")
    assert twolevel.import_file("g.att", encoding="cp1252").analyse("é")
    assert twolevel.learn("gold", "patterns", encoding="cp1252").analyse("cafés")
    assert not any(each.failure for each in grammar_tests("g.lexc", "g.yaml", encoding="cp1252"))
    mine = pickle.loads(pickle.dumps(twolevel.load("en", lexicon="mine", encoding="cp1252")))
    assert mine.pronounce("zébu", phones="arpabet")[0].phones == ("Z", "UW1")
    Path("g.att").write_bytes(b"0\t1\t\xe9\te\nx\ty\n")
    with pytest.raises(twolevel.InputError, match=r"cannot import g\.att"):
        twolevel.import_file("g.att", encoding="cp1252")


def test_a_pack_is_built_from_converted_sources(tmp_path):
    (tmp_path / "lexc").mkdir()
    (tmp_path / "lexc/text").write_bytes(b"caf\xe9")
    (tmp_path / "lexc/model").write_bytes(Path(MODEL).read_bytes())
    with utf8_folder(TextFile(tmp_path, "cp1252"), ["lexc/*"]) as folder:
        assert (folder / "lexc/text").read_bytes() == "café".encode()
        assert (folder / "lexc/model").read_bytes() == Path(MODEL).read_bytes()


@pytest.mark.parametrize("name", group.commands)
def test_each_help_has_an_example_and_each_reader_an_encoding(cli, name):
    printed = cli(f"{name} --help")[1]
    assert f"twolevel {name} " in printed.partition("Example")[2]
    assert ("--encoding" in printed) == (name != "export")


@pytest.mark.parametrize(
    ("name", "text", "options", "items", "notice"),
    [
        ("w.txt", "word\ncats\n", "", ["word", "cats"], "--header"),
        ("w.txt", "word\ncats\n", "--header", ["cats"], ""),
        ("w.txt", "word\ncats\n", "--no-header", ["word", "cats"], ""),
        ("w.txt", 'a, b\n"c"\nd\'e\n"f\n', "", ["a, b", '"c"', "d'e", '"f'], ""),
        ("w.txt", "a, b\nc, d\n", "", ["a, b", "c, d"], "looks like a table"),
        ("w.txt", "a, b\nc, d\n", "--column 2", ["b", "d"], ""),
        ("w.txt", "name\na, b\nc, d\n", "--header", ["a, b", "c, d"], "only some lines"),
        ("w.txt", "List\n\nid;word\n1;a\n;\n2;b\n", "", ["a", "", "b"], "skipped the title"),
        ("w.txt", "a\nword, count\nb\n", "", ["a", "word, count", "b"], ""),
        ("w.txt", "sep=;\na;1\n", "", ["a"], "column 1"),
        ("w.txt", "Nr,Wort\n1,a\n", "--column wort", ["a"], "skipped the header"),
        ("w.csv", '"a, b"\n"c ""d"""\ne\n', "", ["a, b", 'c "d"', "e"], ""),
        ("w.csv", "a, b\nc\n", "", ["a, b", "c"], "only some lines"),
        ("w.csv", "a,,\nb,,\n", "", ["a", "b"], ""),
        ("w.tsv", "a\t1\nb\t2\n", "", ["a", "b"], "column 1"),
    ],
)
def test_word_lists_as_tables(cli, name, text, options, items, notice):
    Path(name).write_text(text)
    status, printed, messages = cli(f"analyse -m MODEL --format tsv -i {name} {options}")
    assert (status, first_column(printed)) == (0, items)
    assert notice in messages if notice else not messages


def test_cells_of_two_lines_in_a_table_of_many_blocks(cli):
    words = [f"w{number}" for number in range(9000)]
    Path("w").write_text("word,note\n" + "".join(f'{word},"a\n{"b" * 30}"\n' for word in words))
    assert first_column(cli("analyse -m MODEL --format tsv -i w")[1]) == words


@pytest.mark.parametrize("text", ["n,pos,word\n1,V,record\n2,N,record\n", "record;V\nrecord;N\n"])
def test_a_table_gives_its_classes(cli, text):
    Path("w.csv").write_text(text)
    assert cli("pronounce -i w.csv")[1] == cli("pronounce", "record\tV", "record\tN")[1]


def test_outer_blanks_count_only_where_a_grammar_needs_them(cli):
    Path("w").write_text("cats \n \n\xa0cats\t\n")
    for model in "-m MODEL", "-l en":
        assert cli(f"analyse {model} -i w") == cli(f"analyse {model}", "cats", "", "cats")
    assert "cats \tcats +?" in cli("analyse -m MODEL -i w --format hfst")[1]
    spaced = machine([(0, 1, "a", "a"), (1, 2, " ", " ")], {1: 0, 2: 0})
    twolevel.Model(Engine.of_transducer(spaced)).save("m.tlm")
    assert first_column(cli("analyse -m m.tlm --format tsv", "a ", " a")[1]) == ["a ", "a"]


def test_a_pack_generates_from_any_case_and_typing(cli, english):
    typed = ["CAFE\u0301+N+PL", "ca\xadfé+n+pl", "WALK+V+PAST"]
    forms = [found[0].form.lower() for found in english.generate_many(typed)]
    assert forms == ["cafés", "cafés", "walked"]
    assert "walked" in cli("generate walk+v+past")[1]
    assert "walked" in cli("generate --paradigm walk+v")[1]


@pytest.mark.parametrize(
    "line",
    [
        "analyse -m MODEL --format tsv",
        "analyse -m MODEL --format json -j 2",
        "generate -m MODEL --format json",
        "generate -m MODEL --paradigm --format json",
        "pronounce --format json",
    ],
)
def test_bad_lines_are_named_and_keep_their_records(cli, line):
    Path("w").write_bytes(b"cats\nn\xe9e\nx\0\n" + b"y" * 99 + b"\n\xed\xa0\x80\ncats\n")
    status, printed, messages = cli(f"{line} -i w --max-length 50")
    records = printed.splitlines()
    assert (status, len(records), records[0]) == (1, 6, records[5])
    errors = [each.split(": ")[2] for each in messages.splitlines() if "error" in each]
    assert errors == ["w:2", "w:3", "w:4", "w:5"]
    if "json" in line:
        assert ["error" in json.loads(each) for each in records] == [False, *4 * [True], False]


@pytest.mark.parametrize("options", ["--format tsv", "--format kaldi", "--unknown-only"])
def test_an_unknown_class_does_not_lose_the_batch(cli, options):
    Path("w").write_text("zib\nread\tQ\nzob\tN\n")
    status, printed, messages = cli(f"pronounce -i w {options}")
    assert (status, "zib" in printed, "zob" in printed) == (1, True, True)
    assert "w:2: after 'read': 'Q' is not a word class" in messages


def test_a_bad_argument_or_line_of_text_does_not_lose_the_rest(cli):
    status, printed, messages = cli("analyse -m MODEL --format tsv n\udce9e cats")
    assert (status, first_column(printed)) == (1, ["n\ufffde", "cats"])
    assert "argument 1" in messages
    Path("w").write_bytes(b"caf\xe9 cats\nzibs cats\n")
    status, printed, _ = cli("analyse -m MODEL --text --format json -i w")
    assert (status, [json.loads(each)["line"] for each in printed.splitlines()]) == (1, [2, 2])
    status, printed, _ = cli("suggest w")
    assert (status, "zib" in printed) == (1, True)


@pytest.mark.parametrize("options", ["--format tsv", "--format json", "--text"])
def test_a_cut_list_is_named_with_its_line(cli, options):
    endless = machine([(0, 1, "a", ""), (1, 1, "", "x")], {1: 0})
    twolevel.Model(Engine.of_transducer(endless)).save("m.tlm")
    Path("w").write_text("b\na\nb\n")
    assert "w:2: 'a' has too many" in cli(f"analyse -m m.tlm -i w {options}")[2]


@pytest.mark.parametrize("format", ["json", "apertium"])
def test_a_long_line_of_text_gives_the_same_in_pieces(cli, format):
    Path("w").write_text(f"cats,{' ' * 200}sheep " * 700 + "\ncats\n")
    line = f"analyse -m MODEL -i w --text --format {format}"
    assert cli(line, "--max-length", "99") == cli(line)


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_many_methods_go_on_after_a_bad_item(english, jobs):
    with pytest.warns(UserWarning, match="gets no results") as caught:
        said = list(english.pronounce_many(["a", None, ("read", "Q"), ("read", "V")], jobs=jobs))
    assert list(map(bool, said)) == [True, False, False, True]
    assert [str(each.message)[:6] for each in caught] == ["item 2", "item 3"]


@pytest.mark.parametrize(
    ("line", "limit"), [("analyse", 256), ("pronounce", 200), ("pronounce --format kaldi", 200)]
)
def test_a_word_past_a_packs_limit_is_named(cli, line, limit):
    assert "the limit" not in cli(line, "ab" * (limit // 2))[2]
    status, printed, messages = cli(line, "ab" * (limit // 2) + "a", "cats")
    assert (status, "cats" in printed, f"the limit is {limit}" in messages) == (0, True, True)
