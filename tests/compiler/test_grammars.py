"""Published grammars give HFST's recorded results, both ways."""

import pytest
from support import require_shared

from twolevel.compiler.pipeline import compile_grammar
from twolevel.files.source import Source
from twolevel.fst.lookup import Lookup

NAMES = [
    "apertium-chv",
    "apertium-grn",
    "apertium-kaz",
    "giella-est-x-utee",
    "giella-fao",
    "giella-fkv",
    "giella-izh",
    "kaz-numerals",
    "muspilli-osx",
]


def recorded(folder, direction):
    """For each input, its outputs and their weights."""
    weighted = folder / f"{direction}.weights.tsv"
    path = weighted if weighted.exists() else folder / f"{direction}.tsv"
    results = {}
    for line in filter(None, path.read_bytes().decode().split("\n")):
        item, output, *weight = line.split("\t")
        outputs = results.setdefault(item, {})
        if output:
            outputs[output] = float(weight[0]) if weight else 0.0
    return results


@pytest.mark.parametrize("name", NAMES)
def test_results(name):
    folder = require_shared(f"grammars/{name}")
    sources = [Source.read(folder / "lexicon.lexc")], Source.read(folder / "rules.twolc")
    analyser = compile_grammar(*sources).transducer
    for direction, machine in [("analyse", analyser), ("generate", analyser.inverted())]:
        expected = recorded(folder, direction)
        assert len(expected) > 100
        for item, results in zip(expected, Lookup(machine).lookup_batch(expected), strict=True):
            assert dict(results) == pytest.approx(expected[item], abs=1e-3), (direction, item)
