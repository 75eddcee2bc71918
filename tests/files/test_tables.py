"""Gold files, count lists and user lexicons, as spreadsheets save them."""

import csv
import io
import unicodedata

import pytest

import twolevel
from twolevel.analysis.folding import fold, fold_with_offsets
from twolevel.files.textfile import TextFile
from twolevel.training.gold import read_counts, read_gold

GOLD = [["cafés", "café+s", "N,V", "12"], ["o'ers", "o'er+s", "N", "3"], ['5"', '5+"', "", "1"]]
HEADER = ["Word", "Segmentation", "POS", "Frequency"]


@pytest.fixture
def notices():
    return []


@pytest.fixture
def saved(tmp_path, notices):
    def save(text, name="table.txt", **options):
        (tmp_path / name).write_bytes(text.encode())
        return TextFile(tmp_path / name, notify=notices.append, **options)

    return save


def sheet(rows, delimiter, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    return text.getvalue()


def content(file):
    return [(row.word, row.morphemes, row.classes, row.frequency) for row in read_gold(file)]


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize(
    ("rows", "skipped"),
    [
        (GOLD, 0),
        ([[*row, "", ""] for row in [*GOLD, [""] * 4]], 0),
        ([HEADER, *GOLD], 1),
        ([row[::-1] for row in [HEADER, *GOLD]], 1),
        ([["My words, 2024", "", "", ""], [""] * 4, HEADER, *GOLD], 2),
        ([["Meine Wörter"], ["Wort", "Teile", "Art", "Anzahl"], *GOLD], 2),
        ([["id", *HEADER, "note"], *(["7", *row, "two\nlines"] for row in GOLD)], 1),
    ],
)
def test_a_gold_table(saved, notices, delimiter, quoting, rows, skipped):
    assert content(saved(sheet(rows, delimiter, quoting))) == [
        ("cafés", ("café", "s"), {"N", "V"}, 12),
        ("o'ers", ("o'er", "s"), {"N"}, 3),
        ('5"', ("5", '"'), set(), 1),
    ]
    assert sum("skipped" in notice for notice in notices) == skipped


def test_a_declared_delimiter_and_a_chosen_column(saved):
    (row,) = read_gold(saved("sep=|\n7|cats|cat+s\n", column="2"))
    assert (row.word, row.morphemes, row.line) == ("cats", ("cat", "s"), 2)
    assert read_counts(saved("Nr;Wort;Zahl\n1;Haus;5\n", column="wort")) == {"Haus": 5}
    for column, message in ("9", "no column 9"), ("verb", "no header with the column"):
        with pytest.raises(twolevel.InputError, match=message):
            read_counts(saved("a\t1\n", column=column))


def test_real_rows_are_not_taken_for_headers_or_quotes(saved, notices):
    rows = 'word\tword\ncount\tcount\n"\t"\n"yes"\t" @@yes @@"\na,b\ta,b\n'
    assert [row.word for row in read_gold(saved(rows))] == ["word", "count", '"', '"yes"', "a,b"]
    counts = {"word": 5, '"': 4, ",": 3, "1,000": 2, "total": 1}
    assert read_counts(saved('word 5\n" 4\n, 3\n1,000 2\ntotal\n')) == counts
    assert notices == []


def test_what_may_be_a_header_is_kept_with_a_notice(saved, notices):
    assert read_counts(saved("word\ncat\n")) == {"word": 1, "cat": 1}
    assert len(read_gold(saved("Wort\tTeile\ncats\tcat+s\n"))) == 2
    assert ["--header" in notice for notice in notices] == [True, True]
    assert read_counts(saved("word\ncat\n", header=True)) == {"cat": 1}
    assert len(read_gold(saved("Wort\tTeile\ncats\tcat+s\n", header=True))) == 1
    assert len(read_gold(saved("term\tsplit\ncats\tcat+s\n", header=False))) == 2


@pytest.mark.parametrize("read", [read_gold, read_counts])
@pytest.mark.parametrize("row", ["a\ta\t1,500", "a;a;1.500", "a\ta\t1\xa0500", "a\ta\t1.234,5"])
def test_an_unclear_count_stops_the_reading(saved, read, row):
    with pytest.raises(twolevel.InputError, match=r":1: the count .* is unclear"):
        read(saved(row))


def test_counts_are_not_lost_in_silence(saved, notices):
    assert read_gold(saved("a\ta\t1.2e1\n"))[0].frequency == 12
    assert read_gold(saved("a\ta\t4\nb\tb\tn/a\nc\tc\t2\n"))[0].frequency == 1
    assert read_counts(saved("a\t1.500\n")) == {"a": 1.5}
    assert read_counts(saved("a,4\nb,5\nTotal,9\n")) == {"a": 4, "b": 5}
    for notice, expected in zip(notices, ["no number", "decimal point", "the sum"], strict=True):
        assert expected in notice


def test_swapped_columns_are_refused(saved):
    with pytest.raises(twolevel.InputError, match="morphemes before its words"):
        read_gold(saved("cat+s\tcats\ndog+s\tdogs\n"))


def test_gold_as_a_word_processor_types_it(saved):
    clean = "l'étés\tl'été+s\n"
    typed = unicodedata.normalize("NFD", clean).replace("'", "’").replace("t", "\xadt")
    assert content(saved(typed)) == content(saved(clean))


@pytest.mark.parametrize("word", [unicodedata.normalize("NFD", "한국어"), "ΟΔΟΣ", "CAFE\u0301’s"])
def test_both_foldings_agree(word):
    assert fold_with_offsets(word)[0] == fold(word)


@pytest.mark.parametrize(
    "text",
    [
        "Nguyen,N,W IH1 N\nzorbe,V,\nSan Zib,,\n",
        'My names;;\n;;\n"Word";"Class";"IPA"\n"NGUYEN";"N";"wɪn"\n',
        "phones\tnotes\tword\nW\xa0IH1\xa0N\tnice\tNgu\xadyen\n",
        '"# mine, all",,\nNguyen,,W IH1 N\n',
    ],
)
def test_a_user_lexicon(saved, text):
    model = twolevel.load("en", lexicon=saved(text))
    assert model.pronounce("Nguyens", phones="arpabet")[0].phones == ("W", "IH1", "N", "Z")


def test_a_lexicon_row_is_never_taken_for_one_word(saved):
    with pytest.raises(twolevel.GrammarError, match=r":4:7: .*may be a class"):
        twolevel.load("en", lexicon=saved("zib\nzob\nzub\nzorbe,V\n"))
