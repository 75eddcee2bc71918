"""A pack's sections for tokens and homographs. See docs/tokens.md."""

import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from twolevel.analysis.morphology import Morphology
from twolevel.building.homographs import HomographFinder
from twolevel.building.speech_sources import SpeechSources
from twolevel.errors import InputError, ModelError
from twolevel.files.reading import read_text
from twolevel.files.sections import Block, Sections, json_block
from twolevel.fst.transducer import Transducer
from twolevel.speech.conventions import Conventions
from twolevel.speech.numbers import number_in_words
from twolevel.speech.symbols import STRESS_LEVELS

_TOKEN_KEYS = {
    *("optional_accents", "numbers", "signs", "units", "hundredths", "endings", "initialisms"),
    *("stand_ins", "tags", "ipa", "stress_first"),
}
_HOMOGRAPH_KEYS = {"inflections", "prefixes", "rules", "words"}
# The words for these are the parts of all others.
_BASIC_NUMBERS = (*range(21), *range(30, 101, 10), 10**3, 10**6, 10**9)


def token_blocks(
    rules_folder: Path, blocks: Mapping[str, Block], exclude: Callable[[str], bool] | None = None
) -> dict[str, Block]:
    """`blocks` are the rest of the pack. Both source files are optional."""
    pack = Sections(blocks)
    speech = pack.under("speech")
    sources = SpeechSources(rules_folder)
    sounds = _sound_reader(sources)
    made: dict[str, Block] = {}
    if (path := rules_folder / "tokens.toml").is_file():
        with _settings(path, _TOKEN_KEYS) as settings:
            made["tokens"] = json_block(_tokens(settings, sounds, sources.symbols))
            re.compile(Conventions(Sections({**speech, **made})).sayable)
    if (path := rules_folder / "homographs.toml").is_file():
        transducer = Transducer.from_sections(pack.under("transducer"))
        morphology = Morphology(transducer, pack.under("morphology"))
        with _settings(path, _HOMOGRAPH_KEYS) as settings:
            finder = HomographFinder(settings, speech, morphology, sounds)
            words = {
                word: [(each.hex(), names) for each, names in readings.items()]
                for word, readings in sorted(finder.find().items())
                if not (exclude and exclude(word))
            }
            prefixes = {key: list(names) for key, names in settings.get("prefixes", {}).items()}
            made["homographs"] = json_block({"words": words, "prefixes": prefixes})
    return {f"speech/{name}": block for name, block in made.items()}


@contextmanager
def _settings(path: Path, keys: set[str]) -> Iterator[dict[str, Any]]:
    try:
        settings = tomllib.loads(read_text(path))
        if unknown := settings.keys() - keys:
            raise ValueError(f"there is no setting {min(unknown)!r}")
        yield settings
    except KeyError as error:
        raise InputError(f"{path}: {error} is missing") from error
    except (AttributeError, ModelError, TypeError, ValueError, re.error) as error:
        raise InputError(f"{path}: {error.__cause__ or error}") from error


def _sound_reader(sources: SpeechSources) -> Callable[[str], bytes]:
    table = {}
    for number, names in enumerate(sources.phone_sets()["ipa"]):
        name = sources.symbols[number]
        if len(names) == 1:
            table[name] = bytes([number])
        elif names:
            for digit, level in zip(("", *"012"), STRESS_LEVELS[:1] + STRESS_LEVELS, strict=True):
                table[name + digit] = bytes([number, level])

    def sounds(text: str) -> bytes:
        if unknown := [name for name in text.split() if name not in table]:
            raise ValueError(f"{unknown[0]!r} in {text!r} is not a phone of speech.toml")
        return b"".join(table[name] for name in text.split())

    return sounds


def _tokens(
    settings: dict[str, Any], sounds: Callable[[str], bytes], symbols: list[str]
) -> dict[str, Any]:
    endings: dict[str, tuple[str, str]] = {}
    for name, table in settings.get("endings", {}).items():
        if f"<{name}>" not in symbols:
            raise ValueError(f"endings.{name} is not a class of affixes")
        mark = bytes([symbols.index(f"<{name}>")])
        endings |= {form: (sounds(text).hex(), mark.hex()) for form, text in table.items()}
    numbers = dict(settings.get("numbers", {}))
    if language := numbers.get("language"):
        if not number_in_words(1, language):
            raise ValueError(f"num2words has no language {language!r}")
        written = [
            number_in_words(number, language, kind)
            for number in _BASIC_NUMBERS
            for kind in ("cardinal", "ordinal")
        ]
        numbers["words"] = sorted({*" ".join(written).split(), *numbers.get("words", ())})
    ipa = {name: sounds(text).hex() for name, text in settings.get("ipa", {}).items()}
    return {**settings, "endings": endings, "numbers": numbers, "ipa": ipa}
