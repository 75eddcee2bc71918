"""A pack's speech sections, from speech.toml, its rule files and the dictionary that it names."""

import zlib
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

import numpy as np

from twolevel.building.phone_sets import phone_set_blocks
from twolevel.building.speech_sources import SpeechSources
from twolevel.compiler.rewrite.tables import compile_rules
from twolevel.files.modelfile import read_model_file
from twolevel.files.sections import Block, Sections, json_block, prefixed
from twolevel.progress import Progress, no_progress
from twolevel.speech.judge import Weights
from twolevel.speech.lexicon import lexicon_blocks
from twolevel.speech.phones import PhoneTable
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.tagger import tagger_blocks
from twolevel.training.alignment import align
from twolevel.training.letter_to_sound import train_letter_to_sound


def build_speech(
    rules_folder: Path,
    *,
    exclude: Callable[[str], bool],
    progress: Progress = no_progress,
    trained: Collection[str] = ("tagger", "judge"),
) -> dict[str, Block]:
    """A word for which `exclude` is true is in neither the lexicon nor the training set.

    `trained` names the trained files to take in, if speech.toml has them.
    """
    progress("Compiling pronunciation rules")
    sources = SpeechSources(rules_folder)
    language = _language(sources)
    letter_rules = compile_rules(sources.rules("letters"), sources.symbols)
    sound_rules = compile_rules(sources.rules("sounds"), sources.symbols)
    networks = _trained_blocks(sources, trained)

    progress("Reading the pronouncing dictionary")
    entries = read_entries(sources, exclude)

    examples = _examples(entries, sources, OrderedRules(Sections(letter_rules)))
    aligned = align(examples, progress)
    progress("Training letter-to-sound")
    model = train_letter_to_sound(aligned, sources.sound_symbols, sources.order, sources.ngrams)
    names = [zlib.crc32(name.encode()) for name in sources.symbols]
    model["names"] = np.array(names + [0] * (256 - len(names)), np.uint32)
    return {
        **networks,
        "language": json_block(language),
        **prefixed("phones", phone_set_blocks(sources, (said[0] for said in entries.values()))),
        **prefixed("lexicon", lexicon_blocks(entries)),
        **prefixed("rules", sound_rules),
        **prefixed("letters", {**model, **prefixed("rules", letter_rules)}),
    }


def read_entries(sources: SpeechSources, exclude: Callable[[str], bool]) -> dict[str, list[bytes]]:
    phones = PhoneTable(sources.phone_sets(), sources.spare_vowel())
    entries: dict[str, list[bytes]] = {}
    for word, sounds in sources.dictionary():
        if not exclude(word):
            variants = entries.setdefault(word, [])
            if (said := b"".join(phones.finish(sounds))) not in variants:
                variants.append(said)
    return entries


def _trained_blocks(sources: SpeechSources, wanted: Collection[str]) -> dict[str, Block]:
    blocks: dict[str, Block] = {}
    if "tagger" in wanted and (path := sources.trained_file("tagger")):
        blocks |= prefixed("tagger", tagger_blocks(read_model_file(path), sources.symbols))
    if "judge" in wanted and (path := sources.trained_file("judge")):
        blocks |= prefixed("judge", Weights.read(read_model_file(path))._asdict())
    return blocks


def _language(sources: SpeechSources) -> dict[str, Any]:
    stems = sources.stems()
    return {
        "phone_sets": sources.phone_sets(),
        "spare_vowel": sources.spare_vowel(),
        "letters": sources.letters,
        "vowel_letters": sources.vowel_letters,
        **({"stems": stems} if any(stems.values()) else {}),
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
