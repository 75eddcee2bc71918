"""Lexicons and expressions give HFST's paths: the same pairs, aligned alike, at the same weight."""

import random

import hfst_oracle
import numpy as np
import pytest
from support import require_shared

from twolevel.compiler.algebra import optimise
from twolevel.compiler.lexc import barriers
from twolevel.compiler.pipeline import compile_grammar
from twolevel.errors import TwolevelError
from twolevel.files.source import Source
from twolevel.fst.transducer import Transducer


def aligned_paths(transducer, max_length):
    pairs = transducer.arcs[["upper", "lower"]].tolist()
    numbers = {pair: number for number, pair in enumerate(dict.fromkeys([(0, 0), *pairs]))}
    names = ("", *(f"{transducer.symbols[a]}:{transducer.symbols[b]}" for a, b in [*numbers][1:]))
    arcs = transducer.arcs.copy()
    arcs["upper"] = arcs["lower"] = np.array([numbers[pair] for pair in pairs], np.uint16)
    acceptor = Transducer(names, transducer.first_arc, arcs, transducer.final_weights)
    return {path: w for (path, _), w in hfst_oracle.relation(acceptor, max_length).items()}


def canonical(transducer):
    """Equal for equal sets of aligned paths, however many: the minimal machine in a fixed order."""
    machine = optimise(transducer)
    order, rows = [0], []
    for state in order:
        arcs = machine.arcs[machine.first_arc[state] : machine.first_arc[state + 1]].tolist()
        named = sorted((machine.symbols[a], machine.symbols[b], to, w) for a, b, to, w in arcs)
        order.extend(dict.fromkeys(to for _, _, to, _ in named if to not in order))
        moves = [(a, b, order.index(to), round(w, 3)) for a, b, to, w in named]
        rows.append((round(float(machine.final_weights[state]), 3), moves))
    return rows


def assert_same_paths(text, max_length):
    expected = hfst_oracle.to_transducer(hfst_oracle.compile_lexc(text))
    ours = compile_grammar([Source("test.lexc", text)]).transducer
    assert aligned_paths(ours, max_length) == aligned_paths(expected, max_length), text


def random_lexicon(chance):
    names = ["Root", "A", "B", "C"]
    pieces = ["a", "b", "c", "0", "%0", "% ", "%:", "+N", "+Nom", "+P0", "ab", "é", "@P.F.v@", "#"]

    def side():
        return "".join(chance.choices(pieces, k=chance.randint(0, 3)))

    lines = ["Multichar_Symbols +N +Nom +P0 ab @P.F.v@ ! a comment"]
    cyclic = chance.random() < 0.5
    for place, name in enumerate(names):
        lines.append(f"LEXICON {name}")
        for _ in range(chance.randint(1, 5)):
            form = chance.choice([side(), f"{side()}:{side()}", f"{side()} : {side()}", ""])
            # HFST lets expressions share weights, and does not end on some weighted loops.
            is_expression = chance.random() < 0.15
            if is_expression:
                form = chance.choice(["<a b:c>", "< (a) [b | c] >", '< "+N":0 {ab} >'])
            target = chance.choice(["#", "#", "Missing", *names[0 if cyclic else place + 1 :]])
            gloss = chance.choice(["", '"a gloss"', f'"weight: {chance.randint(-4, 12) / 4}"'])
            lines.append(f"{form} {target} {'' if cyclic or is_expression else gloss};")
    return "\n".join(lines) + "\n"


def random_language(chance, depth):
    if depth == 0:
        return chance.choice(["a", "b", "c", "a", "b", "?", "0", "{ab}"])
    first, second = (random_language(chance, chance.randrange(depth)) for _ in range(2))
    shapes = ["{} {}", "{} | {}", "{} & {}", "{} - {}", "{} / {}", "({})", "{}*", "{}+", "~{}"]
    shapes += ["\\{}", "$ {}", "$.{}", "$?{}", "{}^2", "{}^<3", "{}^>1", "{}^{{1,2}}", "{} .r"]
    return f"[ {chance.choice(shapes).format(first, second)} ]"


def random_relation(chance, depth):
    if depth == 0:
        if chance.random() < 0.5:
            return chance.choice(["a:b", "b:c", "c:a", "a", "?", "?:a", "b:?", "{ab}:{ca}"])
        return random_language(chance, 2)
    first, second = (random_relation(chance, chance.randrange(depth)) for _ in range(2))
    shapes = ["{} {}", "{} | {}", "{} & {}", "{} - {}", "{} .o. {}", "{} .P. {}", "{} .p. {}"]
    shapes += ["{} .O. {}", "{} / {}", "{}*", "{} .i", "{} .u", "{} .l", "{} .r"]
    return f"[ {chance.choice(shapes).format(first, second)} ]"


def with_expression(expression):
    # The plain entry keeps the alphabet whole, so that `?` is spelt out alike on both sides.
    return f"LEXICON Root\n< {expression} > # ;\nabcabc # ;\n"


@pytest.mark.parametrize("seed", range(40))
def test_random_lexicon(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(barriers, "LARGE_LEXICON", 1)
    assert_same_paths(random_lexicon(random.Random(seed)), 6)


@pytest.mark.parametrize("seed", range(40))
def test_random_language(seed):
    assert_same_paths(with_expression(random_language(random.Random(seed), 3)), 4)


@pytest.mark.parametrize("seed", range(40))
def test_random_relation(seed):
    assert_same_paths(with_expression(random_relation(random.Random(seed), 2)), 3)


@pytest.mark.parametrize(
    "expression",
    [
        "?:?",
        "?:? .o. ?:?",
        "0:? a ?:0",
        "[?]:0 a [0 .x. ?]",
        "[a b c] .x. [b | c a]",
        "a+ .x. b (c)",
        "[a | b]:[c c] a:[0 | b] [a b]:c {abc}:a",
        "a:0 b .o. b 0:c",
        "a b | c - c a & a b",
        "~a b* \\c+",
        "a::1 [b c]::0.5 | a::2 b c",
        "[a::1 | b] & [a::2 | c]",
        "[a | b::1] - a::2",
        "$[a::1]",
        "$[a:b::1]",
        "$::2 [a b]",
        "`[a b:a, a, b c]",
        "`[a b | c, a, ]",
        "`[a:b c, a:b, b:c]",
        'xy {x%0} "x y" %+N "a\\\\b" a.u .#. 00 a0',
        '"" [] a "@_EPSILON_SYMBOL_@" "@_UNKNOWN_SYMBOL_@"',
        "a c # a\n b",
        "%! %# a#",
        "a^0 b^1,2",
        '? "@P.F.v@"',
        '["@P.F.v@" a] & $a',
        '["@P.F.v@" a] .o. ?*',
        '["@P.F.v@" a] .o. a',
        '"@P.F.v@" .o. ?',
        '?* .o. ["@P.F.v@" a]',
        '["@P.F.v@" a] .o. ["@P.F.v@" a:b]',
        '["@P.F.v@" a] .x. b',
        '["@P.F.v@" a] .P. ["@P.G.v@" b]',
    ],
)
def test_expression(expression):
    assert_same_paths(with_expression(expression), 9 if "xy" in expression else 4)


def test_hfst_cases():
    paths = sorted(require_shared("cases/lexc").glob("*.lexc"))
    assert paths
    for path in paths:
        source = Source.read(path)
        theirs = hfst_oracle.to_transducer(hfst_oracle.compile_lexc(source.text))
        ours = compile_grammar([source]).transducer
        assert canonical(ours) == canonical(theirs), path.name


def test_hfst_invalid_cases():
    paths = sorted(require_shared("cases/invalid").glob("*.lexc"))
    assert paths
    for path in paths:
        with pytest.raises(TwolevelError, match=rf"{path.name}:\d+"):
            compile_grammar([Source.read(path)])
