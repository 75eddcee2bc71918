"""German gold data of the tuning bucket, for benchmarks/languages.py."""

from pathlib import Path

from scripts.german_lexicon.packages import read_packages
from scripts.german_lexicon.ranking import compounds, training_data, unsplit_words
from scripts.german_lexicon.stems import Stems
from scripts.seams import SeamWord
from twolevel.buckets import RESERVED_BUCKET, TUNING_BUCKET, bucket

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


def compound_words(buckets=(TUNING_BUCKET,)):
    return [row for row in compounds(GOLD) if bucket(row.word) in buckets]


def simple_nouns(buckets=(TUNING_BUCKET,)):
    """Nouns that the gold calls whole, or derives from a verb or an adjective by a suffix."""
    words = [row.word for row in unsplit_words(GOLD)]
    for line in (GOLD / "morphynet/derivations.tsv").read_text("utf-8").splitlines():
        _, word, takes, makes, affix, kind = line.split("\t")
        # Longer "suffixes" are mostly the heads of compounds.
        if takes in ("V", "J") and makes == "N" and kind == "suffix" and len(affix) <= 4:
            words.append(word)
    return sorted({word for word in words if word[0].isupper() and bucket(word) in buckets})


def seam_groups(buckets):
    return {
        "dictionary compounds": compound_words(buckets),
        "simple nouns": [SeamWord(word, head=0) for word in simple_nouns(buckets)],
    }


def training(sources, untrained):
    packages = read_packages()
    stems = Stems(packages, sources.lexicon_folder)
    return training_data(packages, stems, GOLD, untrained, {RESERVED_BUCKET, TUNING_BUCKET})
