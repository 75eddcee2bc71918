"""The Dutch gold data of bucket 1, whose segmentations the pack has not learned."""

from pathlib import Path

from scripts.dutch_lexicon.packages import SPELLING, read_packages
from scripts.dutch_lexicon.ranking import compounds, training_data, ud_words, unmarked_compounds
from scripts.dutch_lexicon.stems import Stems
from scripts.seams import SeamWord, gold_rows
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
    """The nouns of UD whose lemma has no seam, unless Alpino lists them or their parts."""
    listed = {row.word for row in compounds(GOLD)}
    words = {
        word
        for word, lemma, part_of_speech in ud_words(GOLD)
        if part_of_speech == "NOUN" and "_" not in lemma and lemma not in listed
    }
    words -= unmarked_compounds(GOLD)
    return [word for word in sorted(words) if bucket(word) in buckets]


def seam_groups(buckets):
    """Each word once. All groups but the first are of running text, so among them neither an
    ending nor a word class gives a compound away."""
    rows = {row.word: ("dictionary compounds", row) for row in compound_words(buckets)}
    for word in simple_nouns(buckets):
        rows.setdefault(word, ("simple nouns", SeamWord(word, head=0)))
    treebank = gold_rows(GOLD / "alpino-treebank/compounds.tsv")
    text = [
        *ud_words(GOLD),
        *([word, parts.replace("+", "_"), c] for word, parts, c, _ in treebank),
    ]
    for word, lemma, part_of_speech in sorted(text):
        if bucket(word) in buckets and SPELLING.fullmatch(word) and word not in rows:
            group, head = _group_and_head(word, lemma, part_of_speech)
            if group:
                rows[word] = group, SeamWord(word, head=head)
    groups = {}
    for group, row in rows.values():
        groups.setdefault(group, []).append(row)
    return dict(sorted(groups.items()))


def _group_and_head(word, lemma, part_of_speech):
    *modifiers, last = lemma.lower().split("_")
    if not modifiers:
        is_open = part_of_speech in ("VERB", "ADJ")
        return "simple verbs and adjectives" if is_open else None, 0
    if part_of_speech in ("VERB", "ww"):
        # A particle may stand elsewhere in the sentence.
        particle = "".join(modifiers)
        return "other compounds" if word.lower().startswith(particle) else None, len(particle)
    head = word.rfind(last[:-1] if len(last) > 3 else last)
    if head < 2:
        return None, None
    if part_of_speech not in ("NOUN", "n"):
        return "other compounds", head
    return "compound nouns" if word.endswith(last) else "inflected compound nouns", head


def training(sources, untrained):
    packages = read_packages()
    stems = Stems(packages, sources.lexicon_folder)
    return training_data(packages, stems, GOLD, untrained, {RESERVED_BUCKET, TUNING_BUCKET})
