"""The sections that serve speech engines: each phone set's habits, and the syllable onsets."""

from collections import Counter
from collections.abc import Iterable
from itertools import takewhile
from typing import Any

from twolevel.building.speech_sources import SpeechSources
from twolevel.compiler.rewrite.tables import compile_rules
from twolevel.files.sections import Block, json_block, prefixed
from twolevel.files.source import Source
from twolevel.speech.symbols import MAX_SYMBOLS

_LEVELS = ("unstressed", "primary", "secondary")
_FORMATS = ("cmudict", "kaldi", "lexiconp", "mfa", "pls", "ssml", "festival")
_MAX_NAME_BYTES = 20
# A cluster that starts fewer words than one in so many is taken for foreign.
_WORDS_PER_ONSET = 1000


def phone_set_blocks(sources: SpeechSources, words: Iterable[bytes]) -> dict[str, Block]:
    """`words` are sound strings, from which onsets are learned if speech.toml lists none."""
    settings = sources.settings
    tables = sources.phone_sets()
    onsets = _listed_onsets(sources, tables["ipa"]) or _learned_onsets(words, tables["ipa"])
    blocks: dict[str, Block] = {}
    sets, habits = {}, {}
    for name, table in tables.items():
        patterns = [settings.get(str, "phone_sets", name, level) for level in _LEVELS]
        own = _own_phones(sources, name, patterns)
        if file := settings.get(str, "phone_sets", name, "rules", default=""):
            if name == "ipa" or len(name.encode()) > _MAX_NAME_BYTES:
                message = f"rules are for a set other than ipa, named in {_MAX_NAME_BYTES} bytes"
                raise settings.error(message, "phone_sets", name, "rules")
            rules = compile_rules(Source.read(sources.folder / file), [*sources.symbols, *own])
            blocks |= prefixed(f"rules/{name}", rules)
            habits[name] = list(own.values())
        named = [[table[symbol][0] for symbol in onset] for onset in onsets]
        sets[name] = {
            "alphabet": settings.get(str, "phone_sets", name, "alphabet", default=""),
            "patterns": patterns,
            "vowels": _vowels([*table, *own.values()], patterns),
            "onsets": named + [names for names in own.values() if len(names) == 1],
        }
    notation = {
        "language_tag": settings.get(str, "language_tag", default=sources.folder.name),
        "formats": _default_sets(sources, tables),
        "sets": sets,
    }
    return {**blocks, "habits": json_block(habits), "notation": json_block(notation)}


def _own_phones(sources: SpeechSources, name: str, patterns: list[str]) -> dict[str, list[str]]:
    """The phones that only this set's rules write. They are numbered after all other symbols."""
    settings = sources.settings
    own: dict[str, list[str]] = {}
    for kind, forms in (("vowels", patterns), ("consonants", ["{}"])):
        keys = ("phone_sets", name, kind)
        for symbol in settings.get(dict, *keys, default={}):
            if symbol in own or symbol in sources.symbols:
                raise settings.error(f"'{symbol}' names two letters, phones or marks", *keys)
            own[symbol] = [form.replace("{}", settings.get(str, *keys, symbol)) for form in forms]
    if len(sources.symbols) + len(own) > MAX_SYMBOLS:
        message = f"there are more than {MAX_SYMBOLS} letters, phones and marks"
        raise settings.error(message, "phone_sets", name)
    return own


def _vowels(table: list[list[str]], patterns: list[str]) -> dict[str, tuple[str, int]]:
    """For each vowel as it is written: its name without the stress mark, and its stress."""
    vowels: dict[str, tuple[str, int]] = {}
    for names in table:
        if len(names) > 1:
            for level, (name, pattern) in enumerate(zip(names, patterns, strict=True)):
                before, _, after = pattern.partition("{}")
                vowels.setdefault(name, (name.removeprefix(before).removesuffix(after), level))
    return vowels


def _default_sets(sources: SpeechSources, tables: dict[str, Any]) -> dict[str, str]:
    settings = sources.settings
    formats = settings.get(dict, "formats", default={})
    for format in formats:
        if format not in _FORMATS:
            raise settings.error(f"the formats are {', '.join(_FORMATS)}", "formats", format)
        if (name := settings.get(str, "formats", format)) not in tables:
            raise settings.error(f"'{name}' is not among the phone sets", "formats", format)
    return formats


def _listed_onsets(sources: SpeechSources, table: list[list[str]]) -> list[bytes]:
    settings = sources.settings
    consonants = {
        sources.symbols[code]: code for code, names in enumerate(table) if len(names) == 1
    }
    listed = settings.get(list, "syllables", "onsets", default=[])
    try:
        return [bytes(consonants[name] for name in str(onset).split()) for onset in listed]
    except KeyError as error:
        raise settings.error(f"{error} is not a consonant", "syllables", "onsets") from None


def _learned_onsets(words: Iterable[bytes], table: list[list[str]]) -> list[bytes]:
    """The clusters that start words. With no words, each consonant alone."""
    consonants = bytes(code for code, names in enumerate(table) if len(names) == 1)
    counts = Counter(bytes(takewhile(consonants.__contains__, word)) for word in words)
    least = counts.total() / _WORDS_PER_ONSET
    common = sorted(onset for onset, count in counts.items() if onset and count >= least)
    return common or [bytes([code]) for code in consonants]
