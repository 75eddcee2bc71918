"""The Dutch gold data of bucket 1, whose segmentations the pack has not learned."""

from pathlib import Path

from scripts.dutch_lexicon import adviser
from scripts.dutch_lexicon.packages import read_packages
from scripts.dutch_lexicon.ranking import compounds, running_words, training_data
from scripts.dutch_lexicon.stems import Stems
from scripts.seams import gold_rows
from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket

GOLD = Path(__file__).resolve().parents[2] / "shared/gold/nl"

# Our tags for UniMorph's. Three cells of its adjectives hold a neighbour's forms and are left out:
# INDF;NEUT;SG;CMPR, INDF;NEUT;SG;SPRL and INDF;PL;CMPR. So are the archaic plural imperative, and
# the subjunctives other than the present singular, which the pack has no tags for.
TAGS = {
    "ADJ;INDF;NEUT;SG": "+Adj",
    "ADJ;DEF": "+Adj+E",
    "ADJ;INDF;PL": "+Adj+E",
    "ADJ;DEF;CMPR": "+Adj+Cmp+E",
    "ADJ;DEF;SPRL": "+Adj+Sup+E",
    "ADJ;INDF;PL;SPRL": "+Adj+Sup+E",
    "V;NFIN": "+V+Inf",
    "V.PTCP;PST": "+V+PastPart",
    "V;IMP;SG": "+V+Imp+Sg",
    "V;IND;PRS;1;SG": "+V+Pres+1Sg",
    "V;IND;PRS;2;SG": "+V+Pres+2Sg",
    "V;IND;PRS;3;SG": "+V+Pres+3Sg",
    "V;IND;PRS;PL": "+V+Pres+Pl",
    "V;IND;PST;1;SG": "+V+Past+Sg",
    "V;IND;PST;2;SG": "+V+Past+Sg",
    "V;IND;PST;3;SG": "+V+Past+Sg",
    "V;IND;PST;PL": "+V+Past+Pl",
    "V;SBJV;PRS;SG": "+V+Subj+Pres+Sg",
}


def inflections():
    """Each lemma of the tuning bucket with our tags, and the forms that count as right."""
    cells = {}
    for lemma, form, features in gold_rows(GOLD / "unimorph/inflections.tsv"):
        if bucket(lemma) == TUNING_BUCKET and features in TAGS:
            cells.setdefault((lemma, TAGS[features]), set()).add(form)
    return cells


def compound_words(buckets=(TUNING_BUCKET,)):
    return [row for row in compounds(GOLD) if bucket(row.word) in buckets]


def simple_nouns(buckets=(TUNING_BUCKET,)):
    return adviser.simple_nouns(GOLD, buckets)


def seam_groups(buckets):
    return adviser.seam_groups(GOLD, buckets)


def word_classes():
    """The classes that each word of running text may have."""
    classes = {}
    for row in running_words(GOLD):
        if bucket(row.word) == TUNING_BUCKET:
            classes.setdefault(row.word, set()).update(row.classes)
    return classes


def training(sources, untrained):
    packages = read_packages()
    stems = Stems(packages, sources.lexicon_folder)
    return training_data(packages, stems, GOLD, untrained, {RESERVED_BUCKET, TUNING_BUCKET})
