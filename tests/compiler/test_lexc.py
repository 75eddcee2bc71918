import itertools

import pytest
from hfst_oracle import relation

from twolevel.compiler.lexc.barriers import LARGE_LEXICON
from twolevel.compiler.lexc.parsing import parse_lexc
from twolevel.compiler.pipeline import compile_grammar
from twolevel.errors import GrammarError, InputError
from twolevel.files.source import Source
from twolevel.fst.lookup import Lookup
from twolevel.fst.symbols import GUESS_MARK

GUESSER = """Multichar_Symbols +N +V +Past
Definitions
V = a | o ;
C = g | m | w ;
UnknownRoot = [C V::1 C]+ ;
LEXICON Root
wag Verb ;
** Verb "weight: 10" ;
** Noun "weight: 8" ;
LEXICON Verb
+V+Past:ed # ;
LEXICON Noun
+N: # ;
"""


def compiled(*texts, rules=None):
    sources = [Source(f"{number}.lexc", text) for number, text in enumerate(texts, 1)]
    return compile_grammar(sources, rules and Source("rules.twolc", rules))


def analyse(grammar, word, **options):
    return dict(Lookup(grammar.transducer).lookup_batch([word], **options)[0])


def words(text):
    return {"".join(lower) for _, lower in relation(compiled(text).transducer)}


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("10 # ; 2%0 # ; a@0@b # ;", {"1", "20", "ab"}),
        ("a :b # ; c: d # ; e: #; : #;", {"b", "d", ""}),
        ('a%;%!% %% # "x ! y ; z" ; ! b # ;', {"a;! %"}),
        ("a\xa0b # ; # # ;", {"a\xa0b", "#"}),
        ("a # ;\nEND\nb # ;", {"a"}),
        ("END ;\nLEXICON END\na # ;", {"a"}),
        ("a B ;LEXICON B\nb # ; Lexicon # ;", {"ab", "aLexicon"}),
        ("** # ;", {"**"}),
        ("Root ; a # ;", {"a"}),
    ],
)
def test_entries(entries, expected):
    assert words(f"LEXICON Root\n{entries}") == expected


def test_parsed_entries_keep_their_places():
    text = 'LEXICON Root\n  a%::b Next "weight: 2" ;\n'
    (entry,) = parse_lexc([Source("a.lexc", text)]).root.entries
    assert (entry.upper, entry.lower, entry.weight) == ("a%:", "b", 2)
    assert (entry.offset, entry.continuation_offset) == (text.index("a%"), text.index("Next"))


def test_each_expression_keeps_its_own_weight():
    grammar = compiled('LEXICON Root\n<a> # "weight: 1" ;\n<b> # "weight: 0.1" ;')
    assert (analyse(grammar, "a"), analyse(grammar, "b")) == ({"a": 1}, {"b": 0.1})


def test_wildcard():
    grammar = compiled(GUESSER)
    assert analyse(grammar, "moged") == {"mog+V+Past": 11}
    assert analyse(grammar, "mogmag") == {"mogmag+N": 10}
    assert analyse(grammar, "waged") == {"wag+V+Past": 0}
    assert analyse(grammar, "moged", guess=False) == analyse(grammar, "**") == {}
    machine = grammar.transducer
    assert sum(machine.arcs["upper"] == machine.symbols.index(GUESS_MARK)) == 1


def test_rules_run_through_the_wildcard():
    rules = 'Alphabet a o g m w e d 0:g ;\nRules\n"double" 0:g <=> [a | o] g _ e ;'
    assert analyse(compiled(GUESSER, rules=rules), "mogged") == {"mog+V+Past": 11}


def test_escaped_asterisks_are_no_wildcard():
    assert analyse(compiled(GUESSER + "%*%* # ;"), "mog**") == {"mog**": 9}


def test_rules_alone_apply_to_any_string():
    grammar = compiled(rules='Alphabet c e c:s ;\nRules\n"soft" c:s <=> _ e ;')
    assert Lookup(grammar.transducer.inverted()).lookup_batch(["acec"]) == [[("asec", 0)]]


def test_nothing_to_compile():
    with pytest.raises(InputError, match="nothing to compile"):
        compiled()


def test_a_large_lexicon_is_not_copied_into_compounds():
    stems = ["".join(s) for size in (2, 3, 4) for s in itertools.product("abcde", repeat=size)]
    assert len(stems) >= LARGE_LEXICON
    entries = "".join(f'{stem} More "weight: {n % 97}" ;\n' for n, stem in enumerate(stems, 1))
    grammar = compiled(f"LEXICON Root\n{entries}LEXICON More\n# ;\nRoot ;")
    assert len(grammar.transducer.arcs) < 3 * len(stems)
    assert analyse(grammar, "aaab") == {"aaab": 3}
    assert set(grammar.transducer.symbols[3:]) == set("abcde")


def test_a_very_long_entry():
    word = "ab" * 20_000
    assert compiled(f"LEXICON Root\n{word} # ;").transducer.state_count == len(word) + 1


@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        ("", 1, 1, "no LEXICON"),
        ("cat # ;", 1, 1, "expected Multichar_Symbols"),
        ("Multichar_Symbols <n>\nLEXICON Root\n# ;", 1, 19, "write '%<'"),
        ("Definitions\nV a ;\nLEXICON Root\n# ;", 2, 1, "expected a definition"),
        ("Definitions\nV = a\nLEXICON Root\n# ;", 2, 1, "no closing ';'"),
        ("LEXICON Root\ncat # ;\ndog\nfox # ;", 3, 4, "unfinished"),
        ("LEXICON Root\ncat #\nLEXICON B\n# ;", 2, 6, "unfinished"),
        ("LEXICON Root\ncat #", 2, 6, "unfinished"),
        ("LEXICON Root\nice cream # ;", 2, 11, "write '% '"),
        ("LEXICON Root ;\na # ;", 1, 14, "expected a continuation"),
        ("LEXICON Root\na:b:c # ;", 2, 4, "write '%:'"),
        ("LEXICON Root\na>b # ;", 2, 2, "write '%>'"),
        ("LEXICON Root\n< a b # ;", 2, 1, "no closing '>'"),
        ("LEXICON Root\n< a -> b > # ;", 2, 5, "no replace"),
        ('LEXICON Root\na # "gloss ;', 2, 5, "no closing quote"),
        ('LEXICON Root\na # "x" "weight: 1" ;', 2, 9, "one quoted string"),
        ('LEXICON Root\na # "weight: high" ;', 2, 6, "expected a number"),
        ('LEXICON Root\na # "weight: 1e99" ;', 2, 14, "too large"),
        ("LEXICON Root\na\0 # ;", 2, 2, "U\\+0000"),
        ("LEXICON Root\n# ;\nLEXICON Root\n# ;", 3, 9, "already defined at 1.lexc:1:9"),
        ("LEXICON Root\nLEXICON B\n# ;", 1, 9, "no entries"),
    ],
)
def test_mistake(text, line, column, message):
    with pytest.raises(GrammarError, match=message) as caught:
        compiled(text)
    assert (caught.value.line, caught.value.column) == (line, column)


def test_several_files_are_one_grammar():
    assert analyse(compiled("LEXICON Root\na B ; ! no line end", "LEXICON B\nb # ;"), "ab")
    with pytest.raises(GrammarError) as caught:
        compiled("LEXICON Root\na B ;\n", "LEXICON B\n< b ] > # ;")
    first, *excerpt = str(caught.value).split("\n")
    assert first.startswith("2.lexc:2:5: error:")
    assert excerpt == ["  < b ] > # ;", "      ^"]


def test_warnings():
    text = 'Multichar_Symbols +Pl\nLEXICON Root\ncat ;\n< {ox} "+Lp":0 "+Pl":0 > # ;\nLEXICON B\n#;'
    found = [(w.location.line, w.location.column, w.message) for w in compiled(text).warnings]
    assert [place[:2] for place in found] == [(3, 1), (4, 8), (5, 9)]
    for (*_, message), name in zip(found, ["LEXICON cat", "'+Lp'", "LEXICON B"], strict=True):
        assert name in message


def test_a_lexicon_without_words_is_reported():
    (warning,) = compiled("LEXICON Root\na Root ;").warnings
    assert "no words" in warning.message
