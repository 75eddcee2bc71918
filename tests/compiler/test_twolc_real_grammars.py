"""Published grammars give HFST's results both ways. The larger ones are left to the benchmarks."""

import pytest
from support import require_shared

from twolevel.compiler.pipeline import compile_grammar
from twolevel.files.source import Source
from twolevel.fst.lookup import Lookup


def expected_results(path):
    results = {}
    for line in path.read_text(encoding="utf-8").rstrip("\n").split("\n"):
        item, result = line.split("\t")
        results.setdefault(item, set()).update([result] if result else [])
    return results


@pytest.mark.parametrize("name", ["apertium-grn", "giella-izh", "kaz-numerals", "muspilli-osx"])
def test_results_are_those_of_hfst(name):
    folder = require_shared(f"grammars/{name}")
    lexicon, rules = Source.read(folder / "lexicon.lexc"), Source.read(folder / "rules.twolc")
    transducer = compile_grammar([lexicon], rules).transducer
    for file, machine in (("analyse.tsv", transducer), ("generate.tsv", transducer.inverted())):
        expected = expected_results(folder / file)
        found = Lookup(machine).lookup_batch(list(expected))
        outputs = [{output for output, _ in results} for results in found]
        assert dict(zip(expected, outputs, strict=True)) == expected
