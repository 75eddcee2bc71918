"""The rules must give the relation that hfst-twolc and hfst-compose-intersect give."""

import random
from functools import cache

import hfst_oracle
import pytest
from support import require_shared

from twolevel.compiler.compose import compose_intersect
from twolevel.compiler.pipeline import compile_grammar
from twolevel.compiler.twolc import compile_rules
from twolevel.errors import GrammarError
from twolevel.files.source import Source

LETTERS = "abcd"
CHANGES = ["a:b", "a:c", "b:0", "c:d", "c:0", "d:a", "0:b", "0:d"]


@cache
def lexicons(text):
    binary = hfst_oracle.compile_lexc(text)
    return binary, hfst_oracle.to_transducer(binary)


def both_results(lexc, source, resolve):
    binary, lexicon = lexicons(lexc)
    rules = hfst_oracle.compile_twolc(source.text, resolve=resolve)
    expected = hfst_oracle.to_transducer(hfst_oracle.compose_intersect(binary, rules))
    return compose_intersect(lexicon, compile_rules(source, resolve=resolve)), expected


def any_string_of(symbols):
    spellings = ["".join(f"%{letter}" for letter in symbol) for symbol in symbols]
    multichar = " ".join(spelling for spelling in spellings if len(spelling) > 2)
    entries = "".join(f"{spelling} Root ;\n" for spelling in spellings)
    return f"Multichar_Symbols +Tag {multichar}\nLEXICON Root\n# ;\n+Tag Root ;\n{entries}"


@pytest.mark.parametrize("resolve", [False, True])
def test_hfst_cases_agree_on_every_string(resolve):
    sources = [Source.read(path) for path in sorted(require_shared("cases/twolc").iterdir())]
    assert len(sources) > 60
    symbols = {symbol for source in sources for symbol in compile_rules(source).alphabet.symbols}
    lexc = any_string_of(sorted(symbols))
    if resolve:  # It matters only where there are several subrules.
        sources = [s for s in sources if s.text.count('"') > 2 or "where" in s.text]
    differing = [
        source.name
        for source in sources
        if not hfst_oracle.same_paths(*both_results(lexc, source, resolve))
    ]
    assert differing == []


def random_term(chance, depth):
    if depth == 0 or chance.random() < 0.6:
        letter = chance.choice(LETTERS)
        plain = [letter, letter, f"{letter}:", f":{letter}", chance.choice(CHANGES)]
        special = ["?", ":", ".#.", "#", ":0", "S", "S:", ":T", "S:T", "D", "V", "V:"]
        return chance.choice(plain if chance.random() < 0.6 else special)
    shapes = ["[ A | B ]", "[ A B | C ]", "( A )", "A *", "A +", "\\ A", "[ A - B ]", "A / B"]
    shapes += ["[ A & B ]", "[ ~ A ]", "$ A", "$. A", "[ A ]^2", "[ A ]^1,2", "[ A | B - C ]"]
    parts = {name: random_term(chance, depth - 1) for name in "ABC"}
    return " ".join(parts.get(word, word) for word in chance.choice(shapes).split())


def random_contexts(chance):
    def side():
        return " ".join(random_term(chance, 2) for _ in range(chance.choice([0, 1, 1, 2])))

    return " ".join(f"{side()} _ {side()} ;" for _ in range(chance.choice([1, 1, 2])))


def random_rule(chance, number):
    arrow = chance.choice(["<=>", "<=>", "<=", "=>", "/<="])
    centre = chance.choice([*CHANGES, "a:b", "a:c", "a", "V:W", "V:0", "S:0", "[ a:b | c:d ]"])
    text = f'"rule {number}" {centre} {arrow} {random_contexts(chance)}'
    if chance.random() < 0.25:
        text += f" except {random_contexts(chance)}"
    if "V" in text:
        matcher = chance.choice(["matched", "mixed", "freely", ""])
        first = chance.choice(["( a c )", "( b a )", "S"])
        text += f" where V in {first} W in ( {' '.join(chance.sample(LETTERS, 2))} ) {matcher} ;"
    return text


def random_grammar(seed):
    chance = random.Random(seed)
    changes = [pair for pair in CHANGES if pair == "b:0" or chance.random() < 0.5]
    rules = "\n".join(random_rule(chance, number) for number in range(chance.randint(1, 4)))
    return Source(
        f"seed {seed}",
        f"Alphabet a b c d {' '.join(changes)} ;\nSets S = a b ; T = S d ;\n"
        f"Definitions D = c | d a: ;\nRules\n{rules}\n",
    )


@pytest.mark.parametrize("seed", [*range(80), 1427])
def test_random_rules_agree_on_every_string(seed):
    source = random_grammar(seed)
    results = both_results(any_string_of("abcd#"), source, resolve=seed % 2 == 1)
    assert hfst_oracle.same_paths(*results), source.text


@pytest.mark.parametrize("seed", range(30))
def test_random_conflicts_are_resolved_alike(seed):
    chance = random.Random(seed)
    rules = [
        f'"{number}" a:{chance.choice("abc")} {chance.choice(["<=", "<=>"])} '
        f"{chance.choice(['', 'b', 'c b', ':b', '?', '.#.'])} _ {chance.choice(['', 'c', 'c:'])} ;"
        for number in range(4)
    ]
    source = Source("conflicts", "Alphabet a b c c:0 ;\nRules\n" + "\n".join(rules))
    results = both_results(any_string_of("abcd#"), source, resolve=True)
    assert hfst_oracle.same_paths(*results), source.text


@pytest.mark.parametrize("seed", range(100, 120))
def test_random_rules_agree_on_words_with_flags_tags_and_weights(seed):
    chance = random.Random(seed)

    def string():
        return "".join(chance.choices([*LETTERS, "z", "0", "@P.F.v@"], k=chance.randint(1, 3)))

    entries = "".join(f'{string()}+N:{string()} # "weight: {n}" ;\n' for n in range(8))
    lexc = f"Multichar_Symbols +N @P.F.v@\nLEXICON Root\n{entries}"
    source = random_grammar(seed)
    ours, theirs = (
        hfst_oracle.relation(result, 5, keep_flags=False)
        for result in both_results(lexc, source, resolve=False)
    )
    assert ours == theirs, source.text


@pytest.mark.parametrize("seed", range(200, 215))
def test_random_rules_alone_agree_with_hfst(seed):
    rules = random_grammar(seed)
    theirs = hfst_oracle.compile_grammar(any_string_of("abcd#"), rules.text)
    ours = compile_grammar([], rules).transducer
    expected = hfst_oracle.relation(hfst_oracle.to_transducer(theirs), 3)
    known = set("abcd")
    assert {pair for pair in hfst_oracle.relation(ours, 3) if known.issuperset(pair[0])} == {
        pair for pair in expected if known.issuperset(pair[0])
    }


@pytest.mark.parametrize("seed", range(300, 320))
def test_random_grammars_with_flags_weights_and_loops_agree_with_hfst(seed):
    chance = random.Random(seed)
    flags = ["@P.F.v@", "@R.F.v@", "@D.F@", "@C.F@"]

    def entries(continuations):
        for _ in range(5):
            flag = chance.choice(["", "", *flags])
            upper, lower = ("".join(chance.choices("abcd", k=chance.randint(1, 2))) for _ in "ul")
            weight = chance.choice([0, 0.5, 2])
            yield f'{flag}{upper}:{flag}{lower} {chance.choice(continuations)} "weight: {weight}" ;'

    lexc = "\n".join(
        [
            f"Multichar_Symbols {' '.join(flags)}\nLEXICON Root",
            *entries(["Ending", "#"]),
            "LEXICON Ending",
            *entries(["#", "#", "Root"]),
        ]
    )
    # HFST drops the word edges from all rules if no word can pass the first one.
    text = random_grammar(seed).text.replace("Rules\n", 'Rules\n"always" z => _ ;\n')
    rules, resolve = Source("rules", text), seed % 2 == 1
    theirs = hfst_oracle.compile_grammar(lexc, rules.text, resolve=resolve)
    ours = compile_grammar([Source("lexc", lexc)], rules, resolve=resolve).transducer
    assert hfst_oracle.relation(ours, 4, keep_flags=False) == hfst_oracle.relation(
        hfst_oracle.to_transducer(theirs), 4, keep_flags=False
    )


@pytest.mark.parametrize(
    "rest",
    [
        'Rules "r" 0:d => _ .#. ;',
        'Rules "r" a:b <=> .#.: _ ;',
        'Rules "r" a:b <=> c::d _ ;',
        'Rules "r" a:b <=> "s" a:b => c _ ;',
        'Rules "r" a:b <=> c _ ; except where ;',
        'Rules "r" ? /<= c _ ;',
        'Rules "r" a:b <=> \\c^2 d _ \\c* d ;',
        'Rules "r" a:b => X Y Z _ ; where X in (a b c) Y in (b c d) Z in (c d a) mixed ;',
        'Rules "r" a:b => X Y _ ; where X in (a b c) Y in (b c) mixed ;',
        'Rules "r" <[ a:b 0:c | c:d+ ]> <==> d _ d ;',
        'Sets S = # c ; Rules "r" a:b <=> S _ ; "s" c:d => %# _ ;',
        'Sets S = .#. c ; Rules "r" a:b <=> S _ ;',
        'Definitions D = c c ; Rules "r" a:b <=> X _ ; where X in (D # d) ;',
        'Diacritics d ; Rules "r" a:b <=> c _ ; "s" c:0 <=> d ? _ ;',
        'Diacritics d ; Rules "r" a:b <=> X _ ; where X in (c d) ;',
        'Diacritics d ; Rules "r" c:0 => d _ ; "s" a:b <=> c ? _ ;',
        'Diacritics d ; Rules "s" a:b <=> c ? _ ; "r" c:0 => d _ ; "t" b:c <=> c ? _ ;',
        'Diacritics d ; Rules "r" a:b => c _ ; "s" a:b => d _ ;',
        'Diacritics d ; Sets S = c d ; Rules "r" a:b <=> S _ ;',
        'Diacritics d ; Sets S = c d ; Rules "r" a:b <=> S: _ ;',
    ],
)
def test_corners_agree_on_every_string(rest):
    source = Source("corner", f"Alphabet a b c d a:b ; {rest}")
    assert hfst_oracle.same_paths(*both_results(any_string_of("abcd#"), source, resolve=False))


@pytest.mark.parametrize("context", ["q:", ":q", "S", "0:"])
def test_both_refuse_a_context_that_no_pair_matches(context):
    text = f'Alphabet a ; Sets S = q ; Rules "r" a:b => {context} _ ;'
    with pytest.raises(hfst_oracle.HfstError):
        hfst_oracle.compile_twolc(text)
    with pytest.raises(GrammarError, match="no feasible pair"):
        compile_rules(Source("rules", text))
