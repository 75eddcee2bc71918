from tiny_pack import WORD_GRAMMAR, write_sources

from twolevel.cli import run


def test_a_misspelt_affix_gets_a_warning_at_its_place(tmp_path, capsys):
    line = ["build", "xx", "--root", str(tmp_path)]
    write_sources(tmp_path)
    assert (run(line), capsys.readouterr().err) == (0, "")
    # `sm` ends a real suffix, and `la` is one, but no prefix.
    write_sources(tmp_path, WORD_GRAMMAR.replace("ism :", "sm :").replace("ne :", "ne la :"))
    assert run(line) == 0
    warnings = [each for each in capsys.readouterr().err.splitlines() if "warning" in each]
    assert [each.partition("word.grammar:")[2] for each in warnings] == [
        "8:8: warning: the lexicon has no suffix 'sm'",
        "13:11: warning: the lexicon has no prefix 'la'",
    ]
