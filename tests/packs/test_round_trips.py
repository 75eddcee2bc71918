import random

import pytest
from support import require_shared

import twolevel


@pytest.mark.parametrize(
    ("language", "word_list"), [("nl", "gold/nl/ud/alpino.tsv"), ("de", "gold/de/ud/pud.tsv")]
)
def test_analyses_of_real_words_generate_them_again(language, word_list):
    pack = twolevel.load(language)
    rows = require_shared(word_list).read_text("utf-8").splitlines()
    words = [row.split("\t")[0] for row in random.Random(7).sample(rows, 300)]
    for word in filter(str.isalpha, words):
        for analysis in pack.analyse(word, n=4):
            assert "".join(morpheme.surface for morpheme in analysis.morphemes) == word
            forms = [form.form.lower() for form in pack.generate(analysis.analysis, n=0)]
            assert word.lower() in forms, analysis.analysis
