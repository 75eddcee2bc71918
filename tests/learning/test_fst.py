import random
import subprocess

import pytest
from support import require_tools

import twolevel
from twolevel.files.sections import Sections
from twolevel.learned._proposals import Words
from twolevel.learned.fst import Proposer
from twolevel.learning.examples import Example, Examples, Piece
from twolevel.learning.fst import LEXICON, RULES, learn, write_sources


def example(*pieces):
    return Example("".join(piece.surface for piece in pieces), pieces)


def listed(words, boundaries="+"):
    return Examples(sorted(set(words)), list(boundaries))


def stems(consonants, vowels, count, seed=1):
    choose = random.Random(seed).choice
    shape = consonants, vowels, consonants, vowels, consonants
    return ["".join(map(choose, shape)) for _ in range(count)]


def alternating():
    """A final e drops and p doubles before a vowel; y becomes i before any suffix."""
    words = []
    for index, stem in enumerate(stems("bdlmpt", "aeiou", 600)):
        root = stem + ("", "e", "y")[index % 3]
        changed = {"e": stem, "y": stem + "i", "p": root + "p"}.get(root[-1], root)
        before_ness = changed if root[-1] == "y" else root
        words.append(example(Piece(root, root)))
        words.append(example(Piece(root, changed), Piece("able", "able", kind="suffix")))
        words.append(example(Piece(root, before_ness), Piece("ness", "ness", kind="suffix")))
    return listed(words)


def harmonic():
    words = []
    for vowels, vowel in (("ао", "а"), ("еи", "е")):
        plural = Piece("лар", f"л{vowel}р", kind="suffix")
        place = Piece("да", f"д{vowel}", kind="suffix")
        for root in stems("кмнст", vowels, 120):
            for suffixes in ([plural], [place], [plural, place]):
                words.append(example(Piece(root, root), *suffixes))
    return listed(words)


def special():
    signs = "!\"%;:<>0#*@^_ ?[]{}|\\.=-'\u0301\U00010428"
    words = [
        example(Piece(f"{one}a{sign}", f"{one}a{sign}{added}", 1), Piece(sign + "b", sign + "b"))
        for sign in signs
        for one, added in zip('kl"0', ' %"0', strict=True)
    ]
    return listed([*words, example(Piece("**", "**"))], "+~")


def proposals(examples, words, n=8, guess=True):
    proposer = Proposer(Sections(learn(examples)), examples.boundaries)
    return proposer.propose(Words(words), n, guess).as_lists()


def written(examples, folder):
    for name, text in write_sources(examples).items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / LEXICON, folder / RULES


def compiled(examples, folder):
    lexicon, rules = written(examples, folder)
    return twolevel.compile(lexicon, rules=rules)


def test_rules_restore_the_spelling_of_unknown_roots():
    found = proposals(alternating(), ["lotabidiness", "mibaloppable"])
    assert found[0][0][1] == [("lotabidy", 8, 0), ("ness", 12, 0)]
    assert found[1][0][1] == [("mibalop", 8, 0), ("able", 12, 0)]


def test_proposals_are_distinct_and_cheapest_first():
    (found,) = proposals(alternating(), ["lotabidable"], n=5)
    assert len({tuple(pieces) for _, pieces in found}) == len(found) > 1
    assert [cost for cost, _ in found] == sorted(cost for cost, _ in found)


def test_only_guessing_reads_unknown_roots_and_letters():
    words = ["", "lotabidiness", "ωω"]
    assert proposals(alternating(), words, guess=False) == [[], [], []]
    empty, _, foreign = proposals(alternating(), words)
    assert not empty
    assert [pieces for _, pieces in foreign] == [[("ωω", 2, 0)]]


@pytest.mark.parametrize(
    ("examples", "analysis", "word"),
    [
        (alternating, "lotabide+able", "lotabidable"),
        (alternating, "lotabide+ness", "lotabideness"),
        (alternating, "lotabidy+ness", "lotabidiness"),
        (alternating, "mibalop+able", "mibaloppable"),
        (harmonic, "комитек+лар+да", "комитеклерде"),
        (harmonic, "кемиток+лар+да", "кемитокларда"),
    ],
)
def test_sources_generate_and_analyse_new_words(examples, analysis, word, tmp_path):
    model = compiled(examples(), tmp_path)
    assert model.generate(analysis)[0].form == word
    assert analysis in [each.analysis for each in model.analyse(word, n=5)]


@pytest.mark.parametrize("examples", [alternating, harmonic, special])
def test_every_listed_word_is_read_without_guessing(examples):
    examples = examples()
    found = proposals(examples, [each.word for each in examples.words], guess=False)
    for each, options in zip(examples.words, found, strict=True):
        expected = [(piece.form, piece.boundary) for piece in each.pieces]
        assert expected in [[(form, mark) for form, _, mark in pieces] for _, pieces in options]


@pytest.mark.parametrize("word", ["a", "ab", "+", "a\tb", "".join(map(chr, range(0x4E00, 0x4F00)))])
def test_one_word_is_enough(word):
    (found,) = proposals(listed([example(Piece(word, word))]), [word])
    assert found[0][1] == [(word, len(word), 0)]


@pytest.mark.parametrize("examples", [alternating, harmonic])
def test_hfst_compiles_the_sources_to_the_same_words(examples, tmp_path):
    require_tools("hfst-lexc", "hfst-twolc", "hfst-compose-intersect", "hfst-lookup")
    examples = examples()
    written(examples, tmp_path)
    for command in (
        f"hfst-lexc -q {LEXICON} -o lexicon",
        f"hfst-twolc -q {RULES} -o rules",
        "hfst-compose-intersect lexicon rules -o generator",
    ):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    pairs = {"+".join(piece.form for piece in each.pieces): each.word for each in examples.words}
    output = subprocess.run(
        ["hfst-lookup", "-q", "generator"],
        input="\n".join(pairs),
        cwd=tmp_path,
        check=True,
        capture_output=True,
        encoding="utf-8",
    ).stdout
    assert set(pairs.items()) <= {tuple(line.split("\t")[:2]) for line in output.splitlines()}
