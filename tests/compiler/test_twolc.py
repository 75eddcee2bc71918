"""Rule files on their own: what they mean, and what is said about their mistakes."""

import pytest

from twolevel.compiler.twolc import compile_rules
from twolevel.compiler.twolc.expansion import expand
from twolevel.compiler.twolc.parsing import parse
from twolevel.errors import GrammarError
from twolevel.files.source import Source

HEAD = "Alphabet a b c a:b a:c ;\nRules\n"


def compiled(text, **options):
    return compile_rules(Source("rules.twolc", text), **options)


def objecting(rules, word):
    """The names of the rules that reject a word written as pairs."""
    pairs = [(pair.split(":")[0], pair.split(":")[-1]) for pair in word.split()]
    numbers = [rules.alphabet.pairs.index(pair) for pair in pairs]
    return [rule.syntax.name for rule in rules.rules if not rule.accepts(numbers)]


@pytest.mark.parametrize(
    ("arrow", "rejected"),
    [("=>", ["b a:b"]), ("<=", ["c a"]), ("<=>", ["c a", "b a:b"]), ("/<=", ["c a:b"])],
)
def test_each_arrow_rejects_its_own_words(arrow, rejected):
    rules = compiled(f'{HEAD}"r" a:b {arrow} c _ ;')
    assert [w for w in ["c a:b", "c a", "b a:b", "b a"] if objecting(rules, w)] == rejected


def test_each_named_rule_can_be_run_alone():
    rules = compiled(f'{HEAD}"b" a:b <=> b _ ;\n"c" a:c <=> _ c .#. ;')
    assert objecting(rules, "b a") == ["b"]
    assert objecting(rules, "a:c c c") == ["c"]
    assert objecting(rules, "b a c") == ["b", "c"]
    assert objecting(rules, "b a:b a:c c") == []


def test_rules_that_restrict_one_pair_pool_their_contexts():
    rules = compiled(f'{HEAD}"one" a:b => b _ ;\n"two" a:b => c _ ;')
    assert objecting(rules, "b a:b c a:b") == []
    assert objecting(rules, "a:b") == ["one", "two"]


def test_a_conflict_is_reported_unless_it_is_resolved():
    text = f'{HEAD}"wide" a:b <= c _ ;\n"narrow" a:c <= c _ c ;'
    (warning,) = compiled(text).warnings
    assert warning.location.line == 4
    assert 'rule "wide" (line 3) demands a:b' in warning.message
    assert objecting(compiled(text), "c a:c c") == ["wide"]
    resolved = compiled(text, resolve=True)
    assert resolved.warnings == ()
    assert objecting(resolved, "c a:c c") == []


def test_a_conflict_with_no_narrower_rule_stays():
    rules = compiled(f'{HEAD}"one" a:b <= c _ ;\n"two" a:c <= _ c ;', resolve=True)
    assert len(rules.warnings) == 1


def test_a_bare_zero_is_the_empty_string():
    rules = compiled(f'{HEAD}"r" a:b <=> c 0 _ ;')
    assert objecting(rules, "c a") == ["r"]
    assert objecting(rules, "c a:b") == []


def test_escapes_comments_and_unusual_spaces():
    rules = compiled("Alphabet %0 %! % N:0 %{A%}:%: a\xa0 > ! b\n ;\nRules")
    assert rules.alphabet.symbols == sorted(["0", "!", " N", "{A}", ":", "a\xa0", ">"])


def test_subrules_keep_their_rule_its_place_and_their_values():
    text = f'{HEAD}"r" a:V => V _ ; where V in (b c) ;'
    first, second = expand(parse(Source("rules.twolc", text))).subrules
    assert (first.bindings, second.bindings) == ({"V": "b"}, {"V": "c"})
    assert first.rule is second.rule
    assert text[first.rule.offset :].startswith('"r"')
    assert text[first.rule.contexts[0].left.offset :].startswith("V _")


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ('"r" §b:c => _ a ;', "the pair b:c is not in the Alphabet"),
        ('"r" §% N:0 => _ a ;', "the pair % N:0 is not in the Alphabet"),
        ('"r" a:b => §Front _ ;', "Front is not a set"),
        ('§"r" :0 => a _ ;', "does nothing"),
        ('§"r" a:b =>', "has no context"),
    ],
)
def test_doubtful_rules_get_a_located_warning(marked, message):
    (warning,) = compiled(HEAD + marked.replace("§", "")).warnings
    assert message in warning.message
    assert (warning.location.line, warning.location.column) == (3, marked.index("§") + 1)


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("§", "the sections are"),
        ("Alphabet a b\n§Rules", "';' is missing"),
        ("Alphabet §a: ; Rules", "a symbol on each side"),
        ("Alphabet §a:.#. ; Rules", "word edge"),
        ("Alphabet a §- ; Rules", "'%' to make - a symbol"),
        ("Alphabet a ; Diacritics §0 ; Rules", "cannot be a diacritic"),
        ("Alphabet a ; Sets S = §a:b ; Rules", "not the pair"),
        ("Alphabet a ; Sets S §a ; Rules", "expected '='"),
        ("Alphabet a ; Definitions D = a ; §Sets S = a ; Rules", "in this order"),
        ("Alphabet a ; Definitions D = a §D ; Rules", "before it is defined"),
        ('Alphabet a ; Definitions D = a ; Rules "r" a => §D: _ ;', "one side of a pair"),
        ('Alphabet a ; Definitions D = a ; Rules "r" §D => _ ;', "cannot be a rule's centre"),
        (HEAD + "§a:b <=> _ c ;", "name in double quotes"),
        (HEAD + '"r" a:b <=> _ c ;\na:c §<=> _ b ;', "name in double quotes"),
        (HEAD + '"r" a:b <=> _ c\n§"s" a:c => _ ;', "';' is missing"),
        (HEAD + '"r" a:b <=> _ c§\n', "';' is missing"),
        (HEAD + '"r" a:b <=> c §;', "with '_'"),
        (HEAD + '"r" a:b <=> [ c §_ ;', "expected ']'"),
        (HEAD + '"r" a:b <=> c §] _ ;', "no such bracket is open"),
        (HEAD + '"r" a:b <=> _ §" c ;', "quote is not closed"),
        (HEAD + '"r" a:b §= _ c ;', "expected one of =>"),
        (HEAD + '"r" a b §<=> _ ;', "must be one pair"),
        (HEAD + '"r" a:b => §:0 _ ;', "no feasible pair matches"),
        (HEAD + '"r" a:b => c§^2,1 _ ;', "smaller count"),
        (HEAD + '"r" a:b => c§^99999 _ ;', "at most 1000"),
        (HEAD + '"r" a:b => X _ ; where §X in () ;', "no values"),
        (HEAD + '"r" a:X => Y _ ; where X in (b c) §Y in (a) matched ;', "Y has 1 and X has 2"),
        (HEAD + '§"r" a:b => [c^999]^999 _ ;', "written out"),
        (HEAD + '§"r" a:b => _ ' + "(" * 2000 + "a" + ")" * 2000 + " ;", "nested"),
        (HEAD + '§"r" a:b => _ ; where ' + "X in (a b c) " * 30 + ";", "'matched' missing"),
    ],
    ids=lambda value: value[-30:],
)
def test_mistakes_get_a_located_error(marked, message):
    with pytest.raises(GrammarError) as raised:
        compiled(marked.replace("§", ""))
    lines_before = marked[: marked.index("§")].split("\n")
    assert message in raised.value.message
    assert (raised.value.line, raised.value.column) == (
        len(lines_before),
        len(lines_before[-1]) + 1,
    )


def test_an_error_shows_the_line_and_a_caret():
    with pytest.raises(GrammarError) as raised:
        compiled(f'{HEAD}"r" a:b <=> [ c _ ;')
    assert str(raised.value).split("\n") == [
        "rules.twolc:3:17: error: did not expect '_': expected ']'",
        '  "r" a:b <=> [ c _ ;',
        "                  ^",
    ]


def test_a_rule_that_explodes_is_stopped_and_named():
    with pytest.raises(GrammarError, match='rule "far" needs over'):
        compiled(f'{HEAD}"far" a:b => a ?^40 _ ;')
