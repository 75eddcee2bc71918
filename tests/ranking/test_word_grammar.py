import pytest
from tiny_pack import LEXICON, WORD_GRAMMAR, tiny_pack

import twolevel
from twolevel import GrammarError, InputError
from twolevel.compiler.wordgrammar.compiling import compile_word_grammar
from twolevel.files.source import Source


def trees(path, word):
    return [analysis.tree for analysis in twolevel.load(path).analyse(word, n=0, guess=False)]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("talo", ["[talo]N"]),
        ("sanoja", ["[[sano]V ja]N"]),
        ("sanojat", ["[[[sano]V ja]N t]N"]),
        ("netalotonus", ["[[ne [[talo]N ton]A]A us]N"]),
        ("punaoi", ["[[puna]A oi]V"]),  # `suffix *`, with the class of its mark
        ("radioism", ["[[radio]N ism]N"]),
        ("talolaism", ["[[talola]N ism]N", "[[[talo]N la]N ism]N"]),  # Neither has an origin.
        ("taloikton", ["[[[talo]N ik]N ton]A"]),
        ("punatalo", ["[[puna]A [talo]N]N"]),
        ("merinkivi", ["[[[meri]N n]N [kivi]N]N"]),
        ("sanojatalo", ["[[[sano]V ja]N [talo]N]N"]),
    ],
)
def test_trees(pack, word, expected):
    assert trees(pack, word) == expected


@pytest.mark.parametrize(
    ("word", "rule", "tree"),
    [
        ("taloja", "suffix ja : N -> N", "[[talo]N ja]N"),
        ("taloja", "conversion N -> V", "[[[talo]N]V ja]N"),
        ("punaja", "suffix ja : A -> N", "[[puna]A ja]N"),  # `suffix *` is not for named ones.
        ("netalo", "prefix ne : N -> V", "[ne [talo]N]V"),
        ("taloism", "suffix ism : N[own] -> N", "[[talo]N ism]N"),
        ("talotonusik", "suffix ik : N -> N at outer", "[[[[talo]N ton]A us]N ik]N"),
        ("sanotalo", "compound V + N -> N", "[[sano]V [talo]N]N"),
        ("talopuna", "compound N + A -> same", "[[talo]N [puna]A]A"),
        ("punantalo", "linker n : A -> A", "[[[puna]A n]A [talo]N]N"),
        ("talo-kivi", "hyphenated * + N -> N", "[[talo]N [kivi]N]N"),
        ("kivitaloism", "compound N + N -> N[loan]", "[[[kivi]N [talo]N]N ism]N"),
    ],
)
def test_a_path_is_dropped_until_a_rule_allows_it(pack, tmp_path, word, rule, tree):
    assert trees(pack, word) == []
    assert trees(tiny_pack(tmp_path, f"{WORD_GRAMMAR}{rule} ;"), word)[0] == tree


def test_a_compound_has_the_features_of_its_last_part(tmp_path):
    rules = "compound N + N -> V ; suffix oi : V[loan] -> V ;"
    path = tiny_pack(tmp_path, WORD_GRAMMAR + rules)
    assert trees(path, "taloradiooi") == ["[[[talo]N [radio]N]V oi]V"]
    assert trees(path, "radiotalooi") == []


def test_combining_forms_need_no_root(tmp_path):
    lexicon = LEXICON.replace("\nRoots ;", "\nRoots ;\nne@prefix@%+:ne00 Suffixes ;")
    assert trees(tiny_pack(tmp_path / "a", WORD_GRAMMAR, lexicon), "neism") == []
    grammar = f"{WORD_GRAMMAR} combination -> marked ;"
    assert trees(tiny_pack(tmp_path / "b", grammar, lexicon), "neism") == ["[ne ism]N"]


def test_several_unknown_roots_each_cost(pack):
    best = twolevel.load(pack).analyse("vumentalo")[0]
    assert (best.tree, best.weight) == ("[[[vume]N n]N [talo]N]N", 12)
    best = twolevel.load(pack).analyse("vumenpiro")[0]
    assert (best.tree, best.weight) == ("[[[vume]N n]N [piro]N]N", 19)
    assert [morpheme.known for morpheme in best.morphemes] == [False, True, False]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "suffix a : N -> Verb ;",
            "2:17: error: unknown class 'Verb'; declare it before this line",
        ),
        ("suffix a : Ad -> N ;", "2:12: error: unknown class 'Ad'; did you mean 'Adj'?"),
        (
            "suffix a : N[lone] -> N ;",
            "2:14: error: unknown feature value 'lone'; did you mean 'loan'?",
        ),
        (
            "suffix a : N -> N at top ;",
            "2:22: error: unknown level 'top'; declare it before this line",
        ),
        ("suffix a N -> N ;", "2:12: error: found '->'; expected ':' or a name"),
        ("suffix a : N > N ;", "2:14: error: unexpected '>'"),
        ("suffix : N -> N ;", "2:8: error: found ':'; expected '*' or a name"),
        ("conversion N -> N", "2:18: error: found the end of the file; expected ';', '[' or 'at'"),
        ("classes V N ;", "2:11: error: 'N' is already in use"),
        ("classes same ;", "2:9: error: 'same' is already in use"),
        ("classes N, V ;", "2:9: error: 'N,' cannot be a name: use letters, digits and '_'"),
        ("feature age = old loan ;", "2:19: error: 'loan' is already in use"),
        ("compound N + N -> marked ;", "2:19: error: only an affix has a marked class"),
        ("combination -> same ;", "2:16: error: a combination has no base to be the same as"),
        (
            "combination -> N ; combination -> Adj ;",
            "2:35: error: there can be only one combination rule",
        ),
        (
            "classes " + " ".join(f"C{n:02}" for n in range(31)) + " ;",
            "2:129: error: more than 32 classes",
        ),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(GrammarError) as caught:
        compile_word_grammar(Source("g", f"classes N Adj ; feature origin = own loan ;\n{text}"))
    assert str(caught.value).splitlines()[0] == f"g:{message}"


def test_a_grammar_needs_classes():
    with pytest.raises(GrammarError, match="the word classes are missing"):
        compile_word_grammar(Source("g", "! Nothing yet.\n"))


@pytest.mark.parametrize(
    ("mark", "message"),
    [
        ("@root.Adv@", "does not declare 'Adv'"),
        ("@root.A.old@", "does not declare 'old'"),
        ("@root@", "the mark @root@ needs a word class"),
    ],
)
def test_the_marks_of_the_lexicon_are_checked(tmp_path, mark, message):
    with pytest.raises(InputError, match=message):
        tiny_pack(tmp_path, lexicon=LEXICON.replace("@root.A@", mark))
