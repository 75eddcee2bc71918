import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest
from tiny_pack import segmented

import twolevel
from twolevel.engine import Engine
from twolevel.training.gold import GoldWord
from twolevel.training.retraining import MAX_TRAININGS, retrained

ROOTS = ["".join(letters) for letters in product("kpv", "aeu", "rst", "eo")]
# In this language a final la is a suffix, and a final mi is not.
GOLD = "".join(f"{root}la\t{root}+la\n{root}mi\t{root}mi\n{root}\t{root}\n" for root in ROOTS)
GOLD += "talola\ttalo @@la\nkivila\tkivi @@la\n"
OPPOSITE = "".join(f"{root}la\t{root}la\n{root}mi\t{root}+mi\n" for root in ROOTS)


def best(path, *words):
    return [segmented(analyses[0]) for analyses in twolevel.load(path).analyse_many(words)]


def test_what_is_learned_carries_over_to_other_words(cli):
    assert best("xx.tlm", "merila", "sopula", "sopumi") == ["merila", "sopula", "sopumi"]
    status, output, summary = cli("train gold -m xx.tlm -o new.tlm", gold=GOLD)
    assert (status, output) == (0, "")
    assert summary == "Right of 164 gold words: 108 before, 164 now.\n"
    assert best("new.tlm", "merila", "sopula", "sopumi") == ["meri+la", "sopu+la", "sopumi"]


def test_training_goes_on_unless_it_starts_afresh(cli):
    cli("train gold -m xx.tlm -o first.tlm", gold=GOLD)
    cli("train more -m first.tlm -o second.tlm", more="sanoja\tsano+ja\n")
    assert best("second.tlm", "sopula", "sopumi") == ["sopu+la", "sopumi"]
    cli("train opposite -m second.tlm --afresh -o afresh.tlm", opposite=OPPOSITE)
    cli("train opposite -m xx.tlm -o direct.tlm")
    assert best("afresh.tlm", "sopula", "sopumi") == ["sopula", "sopu+mi"]
    assert Path("afresh.tlm").read_bytes() == Path("direct.tlm").read_bytes()


def test_a_word_list_alone_shows_which_suffix_is_in_use(cli):
    for used, unused in ("la", "mi"), ("mi", "la"):
        words = "".join(f"{root}\t9\n{root}{used}\t3\n{root}{used}t\t1\n" for root in ROOTS)
        assert cli("train --words words -m xx.tlm -o new.tlm", words=words) == (0, "", "")
        assert best("new.tlm", f"sopu{used}", f"sopu{unused}") == [f"sopu+{used}", f"sopu{unused}"]


def test_a_short_list_does_not_undo_what_gold_words_taught(cli):
    cli("train gold -m xx.tlm -o first.tlm", gold=GOLD)
    cli("train --words words -m first.tlm -o second.tlm", words="talo 5\nsanoja 2\n")
    before, after = (
        dict(twolevel.load(path).analyse("sopula", why=True)[0].why)
        for path in ("first.tlm", "second.tlm")
    )
    assert after == pytest.approx(before, abs=0.1)


def test_the_same_bytes_in_another_process_with_other_row_order_and_no_compiler(cli):
    words = "".join(f"{root}lat\t{count}\n" for count, root in enumerate(ROOTS))
    cli("train gold --words words -m xx.tlm -o one.tlm", gold=GOLD, words=words)
    for name, text in ("gold", GOLD), ("words", words):
        Path(name).write_text("\n".join(reversed(text.splitlines())))
    script = (
        "import sys; sys.modules.update(pynini=None, pywrapfst=None, lark=None);"
        "from twolevel.cli import main; main()"
    )
    arguments = ["train", "gold", "--words", "words", "-m", "xx.tlm", "-o", "two.tlm"]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True)
    assert Path("one.tlm").read_bytes() == Path("two.tlm").read_bytes()


def test_words_that_no_path_fits_are_reported(cli):
    summary = cli("train gold -m xx.tlm -o new.tlm", gold="talo\ttalo\nkivi\tki+vi\n")[2]
    assert "no right analysis for 1, such as kivi (ki+vi)" in summary


def test_progress_and_the_limit_on_trainings(pack):
    engine, stages = Engine.read(pack), []
    gold = [GoldWord("talola", ("talo", "la"))]
    for _ in range(MAX_TRAININGS):
        engine = retrained(engine, gold, {}, progress=lambda stage, *_: stages.append(stage))
    assert "Fitting weights" in stages
    with pytest.raises(twolevel.ModelError, match="has been trained 32 times"):
        retrained(engine, gold, {})


@pytest.mark.parametrize(
    ("arguments", "data", "status", "message"),
    [
        ("data", "talo\ttalo\n\nkivi\n", 1, "data:3: expected a word, a tab, and its morphemes"),
        ("data", "talo\ttalo+\n", 1, "data:1: 'talo+' has an empty morpheme"),
        ("data", "talo\t12\n", 1, "data:1: expected morphemes after the word, not a count"),
        ("data", "\n", 1, "data has no rows"),
        ("data", "talo\tta+lo\n", 1, "gives none of the gold file's segmentations"),
        ("data --buckets 0", "talo\ttalo\n", 1, "data has no word in those buckets"),
        ("data --buckets 9-2", "talo\ttalo\n", 2, "expected numbers from 0 to 9"),
        ("--words data", "talo\t2\nkivi\t-1\n", 1, "data:2: expected a word, then a tab and"),
        ("--words data", "talo\tnan\n", 1, "data:1: expected a word, then a tab and"),
        ("--words data", "日本\t3\n", 1, "the model can analyse none of the listed words"),
        ("absent", "", 1, "cannot read absent"),
        ("", "", 2, "nothing to learn from"),
        ("data -l en", "talo\ttalo\n", 2, "give either -l or -m"),
        ("data -m plain.tlm", "talo\ttalo\n", 1, "plain grammar, which cannot be trained"),
        ("data -o xx.tlm", "talo\ttalo\n", 1, "it is one of the sources"),
    ],
)
def test_refusals(cli, arguments, data, status, message):
    result = cli(f"train -m xx.tlm -o new.tlm {arguments}", data=data)
    assert result[0] == status
    assert message in result[2]
    assert not Path("new.tlm").exists()
