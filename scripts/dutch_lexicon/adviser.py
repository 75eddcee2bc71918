"""The list of compounds and simple words that the Dutch pack's adviser learns."""

from collections.abc import Container
from pathlib import Path

from scripts.seams import SeamWord, gold_rows
from twolevel.buckets import TUNING_BUCKET, bucket
from twolevel.files.modelfile import write_model_file
from twolevel.learning.pipeline import learn_model
from twolevel.training.gold import GoldWord

from .packages import SPELLING
from .ranking import compounds, ud_words, unmarked_compounds

TRAINING_BUCKETS = range(TUNING_BUCKET + 1, 10)


def write_adviser(gold: Path, path: Path) -> None:
    groups = seam_groups(gold, TRAINING_BUCKETS)
    rows = [cut_at_head(row) for group in groups.values() for row in group]
    write_model_file(path, learn_model(rows, "memory").engine.sections)


def cut_at_head(row: SeamWord) -> GoldWord:
    if not row.head:
        return GoldWord(row.word, (row.word,))
    return GoldWord(row.word, (row.word[: row.head], row.word[row.head :]), boundaries="+")


def simple_nouns(gold: Path, buckets: Container[int]) -> list[str]:
    """The nouns of UD whose lemma has no seam, unless Alpino lists them or their parts."""
    listed = {row.word for row in compounds(gold)}
    words = {
        word
        for word, lemma, part_of_speech in ud_words(gold)
        if part_of_speech == "NOUN" and "_" not in lemma and lemma not in listed
    }
    words -= unmarked_compounds(gold)
    return [word for word in sorted(words) if bucket(word) in buckets]


def seam_groups(gold: Path, buckets: Container[int]) -> dict[str, list[SeamWord]]:
    """Each word once. All but the dictionary compounds are of running text, so among them neither
    an ending nor a word class gives a compound away."""
    rows = {
        row.word: ("dictionary compounds", row)
        for row in compounds(gold)
        if bucket(row.word) in buckets
    }
    for word in simple_nouns(gold, buckets):
        rows.setdefault(word, ("simple nouns", SeamWord(word, head=0)))
    treebank = gold_rows(gold / "alpino-treebank/compounds.tsv")
    text = [
        *ud_words(gold),
        *([word, parts.replace("+", "_"), c] for word, parts, c, _ in treebank),
    ]
    for word, lemma, part_of_speech in sorted(text):
        if bucket(word) in buckets and SPELLING.fullmatch(word) and word not in rows:
            group, head = _group_and_head(word, lemma, part_of_speech)
            if group:
                rows[word] = group, SeamWord(word, head=head)
    groups: dict[str, list[SeamWord]] = {}
    for group, row in rows.values():
        groups.setdefault(group, []).append(row)
    return dict(sorted(groups.items()))


def _group_and_head(word: str, lemma: str, part_of_speech: str) -> tuple[str | None, int]:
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
        return None, 0
    if part_of_speech not in ("NOUN", "n"):
        return "other compounds", head
    return "compound nouns" if word.endswith(last) else "inflected compound nouns", head
