import random
import zlib

import pyphen
import pytest
from click.testing import CliRunner

from twolevel.cli.commands.export import export
from twolevel.engine import Engine
from twolevel.errors import InputError, ModelError
from twolevel.files.sections import Sections, json_block
from twolevel.learned._proposals import Words
from twolevel.learned.patterns import Proposer
from twolevel.learned.patterns.table import TIERS, Pattern, Table, to_blocks
from twolevel.learned.settings import Settings
from twolevel.learning.examples import Example, Examples, Piece
from twolevel.learning.patterns import learn
from twolevel.model import Model

MARKS = "+#=|~^·/_<>*%$&"


def example(text, weight=1.0):
    pieces, start = [], 0
    for end, letter in enumerate(text):
        if letter in "+#":
            pieces.append(Piece(text[start:end], text[start:end], MARKS.index(letter)))
            start = end + 1
    pieces.append(Piece(text[start:], text[start:]))
    return Example("".join(piece.surface for piece in pieces), tuple(pieces), weight)


def learned(texts):
    return learn(Examples(sorted(map(example, texts)), "+#"))


def cuts(blocks, words):
    """For each word, the type of the boundary at each place where it is cut."""
    lists = Proposer(Sections(blocks), MARKS).propose(Words(words), 1).as_lists()
    return [{end: boundary for _, end, boundary in found[0][1][:-1]} for found in lists]


def divided(blocks, word):
    (found,) = Proposer(Sections(blocks), MARKS).propose(Words([word]), 1).as_lists()[0]
    return "".join(form + MARKS[boundary] for form, _, boundary in found[1])[:-1]


def share_right(blocks, texts):
    return sum(divided(blocks, example(text).word) == text for text in texts) / len(texts)


def model_of(blocks, marks=MARKS, method="patterns"):
    settings = Settings(method, list(marks), {}, [], {}).to_block()
    return Model(Engine(Sections({"meta": json_block({}), "learned/settings": settings, **blocks})))


def harmonic_words(count, seed):
    """A made-up language whose suffixes take the vowel of their stem."""
    chance = random.Random(seed)
    texts = set()
    while len(texts) < count:
        vowels = chance.choice(["ао", "еи"])
        stem = "".join(chance.choice("бвгкмпст") + chance.choice(vowels) for _ in range(2))
        suffixes = [each for each in ("+л_р", "+_з", "#д_н") if chance.random() < 0.5]
        texts.add(stem + chance.choice("кмс") + "".join(suffixes).replace("_", vowels[0]))
    return sorted(texts)


def random_words(chance, alphabet, count):
    return ["".join(chance.choices(alphabet, k=chance.randint(1, 9))) for _ in range(count)]


def random_patterns(chance, alphabet, count):
    strings = [word[: chance.randint(1, 4)] for word in random_words(chance, alphabet, count)]
    strings = [chance.choice(["", "", "."]) + s + chance.choice(["", "", "."]) for s in strings]
    return [
        Pattern(each, chance.randint(0, len(each)), chance.randint(1, TIERS), chance.randrange(3))
        for each in strings
    ]


def test_cuts_have_types_and_may_stand_beside_an_end_letter():
    texts = ["huid#arts", "held+in", "a+sociaal", "tafel+s", "afscheid", "dom+heid", "x", "a+b"]
    assert share_right(learned(texts), texts) == 1


def test_500_words_are_enough_for_new_stems():
    seen = harmonic_words(500, 1)
    blocks = learned(seen)
    assert share_right(blocks, seen) == 1
    assert share_right(blocks, sorted(set(harmonic_words(500, 2)) - set(seen))) > 0.95
    assert sum(map(len, blocks.values())) < 1000
    assert blocks == learned(seen)


def test_a_list_with_no_regularity_is_learned_with_all_its_types():
    chance = random.Random(3)
    alphabet = [*map(chr, range(0x20000, 0x20200)), *"ab 1-\u0301" * 40]
    examples = {}
    for _ in range(1500):
        parts = [word[:3] for word in random_words(chance, alphabet, chance.randint(1, 3))]
        types = [*(chance.randrange(15) for _ in parts[1:]), 0]
        examples["".join(parts)] = tuple(map(Piece, parts, parts, types))
    blocks = learn(Examples(sorted(map(Example, examples, examples.values())), MARKS))
    for word, pieces in examples.items():
        assert divided(blocks, word) == "".join(p.form + MARKS[p.boundary] for p in pieces)[:-1]


def test_a_list_with_no_boundary_cuts_nothing():
    blocks = learned(["a"])
    proposer = Proposer(Sections(blocks), "+")
    assert proposer.propose(Words(["", "ab"]), 1).as_lists() == [[], [(0, [("ab", 2, 0)])]]


def test_the_commoner_segmentation_of_a_word_wins():
    for weights, wanted in [((2, 1), "kwart#slagen"), ((1, 2), "kwarts#lagen")]:
        words = list(map(example, ["kwart#slagen", "kwarts#lagen"], weights))
        assert divided(learn(Examples(words, "+#")), "kwartslagen") == wanted


def test_the_highest_vote_in_each_gap_wins():
    chance = random.Random(4)
    patterns = random_patterns(chance, "abc", 80)
    blocks = to_blocks(patterns)
    assert list(Table.from_sections(Sections(blocks), 3).patterns()) == sorted(patterns)
    words = random_words(chance, "abc", 300)
    for word, found in zip(words, cuts(blocks, words), strict=True):
        votes = {
            place: max(
                (
                    (tier, boundary)
                    for letters, gap, tier, boundary in patterns
                    if gap <= place + 1 and f".{word}.".startswith(letters, place + 1 - gap)
                ),
                default=(0, 0),
            )
            for place in range(1, len(word))
        }
        assert found == {place: kind for place, (tier, kind) in votes.items() if tier % 2}


@pytest.mark.parametrize(
    "rows",
    [
        [1, 1, 0, 16],  # Shares a letter with no pattern.
        [0, 2, 0, 16],
        [0, 1, 2, 16],
        [0, 1, 0, 0],
        [0, 1, 0, 17],
        [0, 1, 0, 16 * 9],
        [0, 1, 0],
    ],
)
def test_malformed_rows_are_refused(rows):
    blocks = to_blocks([Pattern("a", 0, 1, 0)])
    blocks["learned/patterns/rows"] = zlib.compress(bytes(rows))
    with pytest.raises(ModelError, match="damaged"):
        Proposer(Sections(blocks), "+")


@pytest.mark.parametrize("name", ["rows", "letters"])
def test_a_section_that_is_cut_short_is_refused(name):
    blocks = learned(["held+in"])
    blocks[f"learned/patterns/{name}"] = blocks[f"learned/patterns/{name}"][:-1]
    with pytest.raises(ModelError, match="damaged"):
        Proposer(Sections(blocks), "+#")


def assert_pyphen_agrees(blocks, words, path, boundary=None):
    notices = model_of(blocks).export(path, "pyphen", boundary=boundary)
    peer = pyphen.Pyphen(filename=path, left=1, right=1, cache=False)
    for word, found in zip(words, cuts(blocks, words), strict=True):
        wanted = [place for place, kind in found.items() if boundary in (None, MARKS[kind])]
        assert peer.positions(word) == wanted, word
    return notices


@pytest.mark.parametrize("boundary", [None, "+", "#", "="])
@pytest.mark.parametrize("alphabet", ["abc", "aя𠀀\u0301", "a.-/", "a %#\u3000", "^^^af="])
def test_pyphen_cuts_as_any_patterns_do(tmp_path, alphabet, boundary):
    chance = random.Random(5)
    blocks = to_blocks(random_patterns(chance, alphabet, 120))
    words = random_words(chance, alphabet, 400)
    notices = assert_pyphen_agrees(blocks, words, tmp_path / "x.dic", boundary)
    assert len(notices) == (boundary is None)


@pytest.mark.parametrize("texts", [harmonic_words(300, 1), ["whole"]])
def test_pyphen_cuts_as_learned_patterns_do(tmp_path, texts):
    words = [example(text).word for text in texts + harmonic_words(300, 2)]
    assert_pyphen_agrees(learned(texts), words, tmp_path / "x.dic")


def test_what_pyphen_cannot_hold_is_named_and_spoils_no_other_word(tmp_path):
    chance = random.Random(6)
    blocks = to_blocks(random_patterns(chance, "ab1٣/=\r", 300))
    words = random_words(chance, "ab/", 300)
    (notice,) = assert_pyphen_agrees(blocks, words, tmp_path / "x.dic", "+")
    assert notice.endswith(r"'\r', '/', '1', '=', '٣'")


def test_tex_gets_merged_patterns_and_the_codes_of_their_letters(tmp_path):
    rows = [(".a", 2, 1, 0), ("né", 0, 3, 0), ("né", 0, 2, 0), ("né", 2, 8, 0), ("a%", 1, 1, 0)]
    model = model_of(to_blocks(Pattern(*row) for row in rows), "+")
    (notice,) = model.export(tmp_path / "x.tex", "tex")
    assert notice.startswith("tex cannot hold 1 of") and notice.endswith("'%'")
    lines = (tmp_path / "x.tex").read_text("utf-8").splitlines()
    assert lines[1:] == [r"\lccode233=233", r"\patterns{", ".a1", "3né8", "}"]


def test_a_combined_model_says_that_only_its_patterns_go(tmp_path):
    model = model_of(learned(["held+in"]), "+", "combined")
    assert "only the model's patterns" in model.export(tmp_path / "x.tex", "tex")[0]


def test_export_refuses_what_makes_no_sense(tmp_path):
    model, path = model_of(learned(["held+in"]), "+#"), tmp_path / "x"
    with pytest.raises(ModelError, match="has no patterns"):
        model_of({}, "+", "memory").export(path, "tex")
    with pytest.raises(InputError, match=r"this model has: \+ #"):
        model.export(path, "tex", boundary="=")
    with pytest.raises(InputError, match="no generator"):
        model.export(path, "pyphen", generator=True)
    with pytest.raises(InputError, match="only tex and pyphen"):
        model.export(path, "att", boundary="+")
    assert not path.exists()


def test_the_command_exports_one_type(tmp_path):
    model_of(learned(["huid#arts+en"]), "+#").save(tmp_path / "x.tlm")
    path = tmp_path / "x.dic"
    options = ["-m", tmp_path / "x.tlm", "--format", "pyphen", "--boundary", "#", "-o", path]
    assert CliRunner().invoke(export, list(map(str, options))).exit_code == 0
    assert pyphen.Pyphen(filename=path, left=1, right=1).inserted("Huidartsen") == "Huid-artsen"
