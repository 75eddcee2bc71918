"""The German pack's morphology on bucket 1, whose segmentations it has not learned.

python -m benchmarks.german
"""

from pathlib import Path

from scripts.german_lexicon.ranking import compounds
from twolevel.buckets import TUNING_BUCKET, bucket

GOLD = Path(__file__).resolve().parents[2] / "shared/gold/de"

CASES = {"NOM": "+Nom", "ACC": "+Acc", "DAT": "+Dat", "GEN": "+Gen"}
NON_FINITE = {"V;NFIN": "+V+Inf", "V.PTCP;PST": "+V+PastPart", "V.PTCP;PRS": "+V+PresPart"}


def tags_of(features):
    """Our tags for UniMorph's."""
    parts = features.split(";")
    if parts[0] == "N":
        return f"+N+{parts[2].title()}{CASES[parts[1]]}"
    if features in NON_FINITE:
        return NON_FINITE[features]
    if parts[1] == "IMP":
        return f"+V+Imp+{parts[2].title()}"
    mood = "+Subj" if parts[1] == "SBJV" else ""
    return f"+V{mood}{'+Pres' if parts[4] == 'PRS' else '+Past'}+{parts[3]}{parts[2].title()}"


def inflections():
    """Each lemma of the tuning bucket with our tags, and the forms that count as right."""
    cells = {}
    for line in (GOLD / "unimorph/inflections.tsv").read_text("utf-8").splitlines():
        lemma, form, features = line.split("\t")
        if bucket(lemma) == TUNING_BUCKET:
            cells.setdefault((lemma, tags_of(features)), set()).add(form)
    return cells


def compound_words():
    return [row for row in compounds(GOLD) if bucket(row.word) == TUNING_BUCKET]
