"""A pack's speech sections, from speech.toml, its rule files and the dictionary that it names."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from twolevel.building.phone_sets import phone_set_blocks
from twolevel.building.speech_sources import SpeechSources
from twolevel.compiler.rewrite.tables import compile_rules
from twolevel.files.sections import Block, Sections, json_block, prefixed
from twolevel.progress import Progress, no_progress
from twolevel.speech.lexicon import lexicon_blocks
from twolevel.speech.phones import PhoneTable
from twolevel.speech.rewriting import OrderedRules
from twolevel.training.alignment import align
from twolevel.training.letter_to_sound import train_letter_to_sound


def build_speech(
    rules_folder: Path, *, exclude: Callable[[str], bool], progress: Progress = no_progress
) -> dict[str, Block]:
    """A word for which `exclude` is true is in neither the lexicon nor the training set."""
    progress("Compiling pronunciation rules")
    sources = SpeechSources(rules_folder)
    language = _language(sources)
    letter_rules = compile_rules(sources.rules("letters"), sources.symbols)
    sound_rules = compile_rules(sources.rules("sounds"), sources.symbols)

    progress("Reading the pronouncing dictionary")
    phones = PhoneTable(language["phone_sets"], language["spare_vowel"])
    entries: dict[str, list[bytes]] = {}
    for word, sounds in sources.dictionary():
        if not exclude(word):
            variants = entries.setdefault(word, [])
            if (said := b"".join(phones.finish(sounds))) not in variants:
                variants.append(said)

    examples = _examples(entries, sources, OrderedRules(Sections(letter_rules)))
    aligned = align(examples, progress)
    progress("Training letter-to-sound")
    model = train_letter_to_sound(aligned, sources.sound_symbols, sources.order, sources.ngrams)
    return {
        "language": json_block(language),
        **prefixed("phones", phone_set_blocks(sources, (said[0] for said in entries.values()))),
        **prefixed("lexicon", lexicon_blocks(entries)),
        **prefixed("rules", sound_rules),
        **prefixed("letters", {**model, **prefixed("rules", letter_rules)}),
    }


def _language(sources: SpeechSources) -> dict[str, Any]:
    return {
        "phone_sets": sources.phone_sets(),
        "spare_vowel": sources.spare_vowel(),
        "letters": sources.letters,
        "vowel_letters": sources.vowel_letters,
        "letter_names": {key: sounds.hex() for key, sounds in sources.letter_names().items()},
        "affixes": {
            kind: {
                form: (affix.sounds.hex(), affix.mark.hex(), affix.shifts)
                for form, affix in sources.affixes(kind).items()
            }
            for kind in ("prefixes", "suffixes", "linkers")
        },
    }


def _examples(
    entries: dict[str, list[bytes]], sources: SpeechSources, rules: OrderedRules
) -> list[tuple[bytes, bytes]]:
    """Spellings as the model will meet them, but for those to which the rules give phones."""
    letters = bytes(sources.letters.values())
    examples = []
    for word, variants in entries.items():
        if all(map(sources.letters.__contains__, word)):
            spelling = rules.apply(bytes(map(sources.letters.__getitem__, word)))
            if spelling and not spelling.translate(None, letters):
                examples += [(spelling, sounds) for sounds in variants]
    return examples
