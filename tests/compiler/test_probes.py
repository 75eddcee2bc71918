"""Each tiny grammar of PROBES.txt gives the paths, the lookups or the error that HFST gave."""

import ast
import re

import numpy as np
import pytest
from support import require_shared

from twolevel.compiler.pipeline import compile_grammar
from twolevel.errors import GrammarError
from twolevel.files.source import Source
from twolevel.fst.lookup import Lookup

PROBE = re.compile(
    r"^\[(?P<name>.*)\]\n  lexc:  (?P<lexc>.*)\n"
    r"(?:  twolc (?P<option>\S*): (?P<twolc>.*)\n)?  HFST:  (?P<result>.*)$",
    re.MULTILINE,
)
TEXT = require_shared("grammars/PROBES.txt").read_text(encoding="utf-8")
# `hfst-twolc -D` keeps right-arrow conflicts. There is no such option here.
PROBES = [probe for probe in PROBE.finditer(TEXT) if probe["option"] != "-D"]


def compiled(probe):
    lexc = ast.literal_eval(probe["lexc"])
    lexicon = Source("probe.lexc", lexc if "LEXICON" in lexc else f"LEXICON Root\n{lexc}")
    rules = probe["twolc"] and Source("probe.twolc", ast.literal_eval(probe["twolc"]))
    return compile_grammar([lexicon], rules, resolve=probe["option"] == "-R").transducer


def paths(transducer, state=0, pairs=(), weight=0.0):
    """Each path, in the file's notation."""
    if np.isfinite(transducer.final_weights[state]):
        total = weight + transducer.final_weights[state]
        yield " ".join(pairs) + (f" w={total:g}" if total else "")
    first, end = transducer.first_arc[state : state + 2]
    for upper, lower, target, cost in transducer.arcs[first:end].tolist():
        sides = dict.fromkeys(transducer.symbols[side] or "ε" for side in (upper, lower))
        pair = ":".join(sides).replace(" ", "@_SPACE_@")
        yield from paths(transducer, target, (*pairs, pair), weight + cost)


def test_every_probe_is_read():
    assert len(PROBE.findall(TEXT)) == TEXT.count("  HFST:  ") > 100


@pytest.mark.parametrize("probe", PROBES, ids=lambda probe: probe["name"])
def test_probe(probe):
    result = probe["result"]
    if result.endswith(" exit 1"):
        with pytest.raises(GrammarError, match=rf"probe\.{result.split()[0]}:\d+:\d+"):
            compiled(probe)
    elif "  OL: " in result:
        generator = Lookup(compiled(probe).inverted())
        for answer in result.split("  OL: ")[0].split(" | "):
            item, output, weight = answer.split(" ")
            expected = [] if weight == "inf" else [(output, float(weight))]
            assert generator.lookup_batch([item]) == [expected]
    else:
        expected = [] if result == "(empty)" else result.split(" | ")
        if probe["name"] == "insertion and flag":
            # Of HFST's two orders, which lookup cannot tell apart, only the first is kept.
            expected = expected[:1]
        assert sorted(paths(compiled(probe))) == sorted(expected)
