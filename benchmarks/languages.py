"""Dutch or German morphology on bucket 1, beside the CharSplit compound splitter.

python -m benchmarks.languages nl|de [--no-ablation | --speed]

The shipped rankers have learned no segmentation of that bucket. "Unlisted" figures are from a
lexicon and a table of words that lack the bucket's words altogether.
"""

import sys
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from time import process_time

import numpy as np

import twolevel
from benchmarks.ranking import morphology
from twolevel.analysis.adviser import member_starts, morpheme_starts
from twolevel.analysis.folding import fold
from twolevel.building.pack import adviser_blocks, morphology_blocks, ranker_blocks
from twolevel.building.pack_sources import PackSources
from twolevel.files.modelfile import read_model_file
from twolevel.ranking._table import word_key
from twolevel.ranking.tables import RankerTables
from twolevel.training.hash_tables import value_layer
from twolevel.training.ranker import RankerTraining

REPOSITORY = Path(__file__).resolve().parent.parent
GOLD_MODULES = {"nl": "benchmarks.dutch", "de": "benchmarks.german"}
# CharSplit always names a best split. Its authors take a score above 0 for a real one.
SPLITTER_THRESHOLD = 0


def show(name, rights):
    print(f"  {name}: {np.mean(rights):.1%} of {len(rights):,}", flush=True)


def first(model, words):
    return [found[0] for found in model.analyse_batch(words, 1, True)]


def simplest(model, words):
    """The analysis of known morphemes that has the fewest, or else the best guess."""
    known = model.analyse_batch(words, 20, False)
    return [
        min(found or [guess], key=lambda analysis: len(analysis.morphemes))
        for found, guess in zip(known, first(model, words), strict=True)
    ]


def score_splitting(name, choose, compounds, simple):
    print(name)
    pairs = zip(compounds, choose([row.word for row in compounds]), strict=True)
    show("seam found", [row.head in morpheme_starts(analysis) for row, analysis in pairs])
    show("simple nouns split", [bool(member_starts(analysis)) for analysis in choose(simple)])


def score_peer(language, compounds, simple):
    from compound_split import char_split

    def best(word):
        return char_split.split_compound(word, language)[0]

    print("CharSplit")
    show("seam found", [len(best(row.word)[2]) == len(row.word) - row.head for row in compounds])
    show("simple nouns split", [best(word)[0] > SPLITTER_THRESHOLD for word in simple])


def score_generation(name, model, cells):
    forms = model.generate_batch([lemma + tags for lemma, tags in cells], 1, True)
    pairs = zip(forms, cells.values(), strict=True)
    show(name, [bool(found) and found[0].form in right for found, right in pairs])


def score_speed(language, words):
    """Beside English on its own gold words, matched one for one by length."""
    rows = (REPOSITORY.parent / "shared/gold/en/sigmorphon2022/words.tsv").read_text("utf-8")
    by_length = {}
    for row in rows.splitlines():
        by_length.setdefault(row.index("\t"), []).append(row.partition("\t")[0])
    pairs = [(word, by_length[len(word)].pop()) for word in words if by_length.get(len(word))]
    models = twolevel.load(language), twolevel.load("en")
    for job in "analyse_many", "pronounce_many":
        seconds = [np.inf, np.inf]
        for side in [0, 1] * 4:
            start = process_time()
            list(getattr(models[side], job)([pair[side] for pair in pairs]))
            seconds[side] = min(seconds[side], process_time() - start)
        print(f"  {job}: {seconds[1] / seconds[0]:.2f} of English's speed", flush=True)


def main(language):
    gold = import_module(GOLD_MODULES[language])
    if "--speed" in sys.argv:
        score_speed(language, [*gold.simple_nouns(), *(row.word for row in gold.compound_words())])
        return
    compounds, simple, cells = gold.compound_words(), gold.simple_nouns(), gold.inflections()
    sources = PackSources.read(language, REPOSITORY)
    trained = RankerTables.from_sections(read_model_file(sources.ranker))
    listed = morphology_blocks(sources)
    hidden = {fold(word) for word in [*simple, *(row.word for row in compounds)]}
    hidden |= {fold(lemma) for lemma, _ in cells}
    keys = np.array([word_key(word) for word in hidden], np.uint64)
    blank = value_layer(keys, np.zeros(len(keys)))
    # A verb is listed by its stem, which need not be in the bucket that its infinitive is in.
    shipped = morphology(listed, ranker_blocks(trained))
    lemmas = first(shipped, sorted({lemma for lemma, _ in cells}))
    stems = {fold(a.morphemes[0].form) for a in lemmas if a.analysis.count("+") == 2}
    without_words = morphology_blocks(sources, lambda word: fold(word) in hidden)
    without_stems = morphology_blocks(
        sources, lambda word: fold(word) in hidden or fold(word) in stems
    )

    def unlisted(blocks, tables):
        layers = [blank, *tables.word_layers]
        return morphology(blocks, ranker_blocks(replace(tables, word_layers=layers)))

    def score(name, tables, choose=first, more=None):
        model = unlisted(without_words | (more or {}), tables)
        score_splitting(name, lambda words: choose(model, words), compounds, simple)

    if sources.adviser:
        score("twolevel with its adviser", trained, more=adviser_blocks(*sources.adviser))
    score("twolevel's ranker, unlisted words", trained)
    score_peer(language, compounds, simple)
    print("Forms generated")
    score_generation("as shipped", shipped, cells)
    score_generation("unlisted lemmas", unlisted(without_stems, trained), cells)
    if "--no-ablation" in sys.argv:
        return

    untrained = morphology(listed)
    data = gold.training(sources, untrained)
    score("Simplest analysis", RankerTables(), simplest)
    score("The transducer's weights", RankerTables())
    for name, changes, lexicalised in [
        ("Inside-outside alone, unlexicalised", {"gold": ()}, False),
        ("Inside-outside alone, lexicalised", {"gold": ()}, True),
        ("Gold alone", {"unlabelled": ()}, True),
    ]:
        training = RankerTraining(untrained.ranker, replace(data, **changes))
        score(name, training.train(lexicalised=lexicalised))


if __name__ == "__main__":
    main(sys.argv[1])
