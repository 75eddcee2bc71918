"""Reads and checks speech.toml and the files that it names. See docs/pronunciation.md."""

import importlib.resources
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from twolevel.analysis.folding import fold
from twolevel.errors import GrammarError, MissingDependencyError
from twolevel.files.source import Source
from twolevel.speech.pieces import Affix
from twolevel.speech.symbols import FIXED_SYMBOLS, MAX_SYMBOLS, STRESS_LEVELS

T = TypeVar("T")

_AFFIX_KINDS = ("prefixes", "suffixes", "linkers")
_TYPE_NAMES = {
    str: "a string",
    int: "a whole number",
    list: "a list",
    dict: "a table",
    bool: "true or false",
}
_VARIANT_NUMBER = re.compile(r"\(\d+\)$")
_LINE = re.compile(r"^(?!;;;)[ \t]*([^\s#]\S*)([^#\n]*)", re.MULTILINE)


class _Settings:
    """A TOML file whose mistakes are reported with their place."""

    def __init__(self, path: Path) -> None:
        self._source = Source.read(path)
        try:
            self._values = tomllib.loads(self._source.text)
        except tomllib.TOMLDecodeError as error:
            message, _, place = str(error).rpartition(" (at ")
            offset = len(self._source.text)
            if found := re.match(r"line (\d+), column (\d+)", place):
                lines = self._source.text.split("\n")[: int(found[1]) - 1]
                offset = sum(len(line) + 1 for line in lines) + int(found[2]) - 1
            raise self._source.error(offset, message) from None

    def get(self, kind: type[T], *keys: str, default: T | None = None) -> T:
        value: Any = self._values
        for key in keys:
            value = (
                value.get(key, default if key == keys[-1] else {})
                if isinstance(value, dict)
                else None
            )
        if not isinstance(value, kind):
            raise self.error(f"{'.'.join(keys)} must be {_TYPE_NAMES[kind]}", *keys)
        return value

    def error(self, message: str, *keys: str) -> GrammarError:
        """An error at the last of the keys that can be found, each after the one before."""
        offset = 0
        for key in keys:
            pattern = rf'^[^#\n]*?(?<![\w+])"?({re.escape(key)})"?\s*[=.\]]'
            start = self._source.text.rfind("\n", 0, offset) + 1
            if found := re.compile(pattern, re.MULTILINE).search(self._source.text, start):
                offset = found.start(1)
        return self._source.error(offset, message)


class SpeechSources:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = settings = _Settings(folder / "speech.toml")
        self._affixes = _Settings(folder / settings.get(str, "affixes"))
        self.order = settings.get(int, "model", "order", default=8)
        self.ngrams = settings.get(int, "model", "ngrams", default=1_000_000)
        if not 2 <= self.order <= 16 or self.ngrams < 1:
            raise settings.error("the order must be from 2 to 16, and ngrams above 0", "model")
        self.vowel_letters = settings.get(str, "spelling", "vowels")
        letters = settings.get(str, "spelling", "letters")
        self._vowels = settings.get(dict, "vowels")
        self._consonants = settings.get(dict, "consonants")
        classes = [name for kind in _AFFIX_KINDS for name in self._classes(kind)]
        marks = [f"<{name}>" for name in dict.fromkeys(classes)]
        self.symbols = [*FIXED_SYMBOLS, *marks, *self._vowels, *self._consonants, *letters]
        self._numbers = {name: number for number, name in enumerate(self.symbols)}
        for number, name in enumerate(self.symbols):
            if self._numbers[name] != number:
                raise settings.error(f"'{name}' names two letters, phones or marks", name)
        if len(self.symbols) > MAX_SYMBOLS:
            raise settings.error(f"there are more than {MAX_SYMBOLS} letters, phones and marks")
        self.letters = {letter: self._numbers[letter] for letter in letters}
        phones = bytes(self._numbers[name] for name in [*self._vowels, *self._consonants])
        self.sound_symbols = STRESS_LEVELS + phones
        self._sounds = {name: bytes([self._numbers[name]]) for name in self._consonants}
        for name in self._vowels:
            for digit, level in zip(("", *"012"), STRESS_LEVELS[:1] + STRESS_LEVELS, strict=True):
                self._sounds[name + digit] = bytes([self._numbers[name], level])

    def rules(self, stage: str) -> Source:
        name = self.settings.get(str, "rules", stage, default="")
        return Source.read(self.folder / name) if name else Source(stage, "")

    def trained_file(self, part: str) -> Path | None:
        name = self.settings.get(str, "model", part, default="")
        return self.folder / name if name else None

    def spare_vowel(self) -> int:
        name = self.settings.get(str, "spare_vowel")
        if name not in self._vowels:
            raise self.settings.error(f"'{name}' is not among the vowels", "spare_vowel")
        return self._numbers[name]

    def phone_sets(self) -> dict[str, list[list[str]]]:
        self.settings.get(dict, "phone_sets", "ipa")
        return {name: self._phone_set(name) for name in self.settings.get(dict, "phone_sets")}

    def _phone_set(self, name: str) -> list[list[str]]:
        get = self.settings.get
        patterns = [
            get(str, "phone_sets", name, level) for level in ("unstressed", "primary", "secondary")
        ]
        like = get(str, "phone_sets", name, "like", default=name)
        names = []
        for symbol in self.symbols:
            if symbol in self._vowels:
                key = name if name in get(dict, "vowels", symbol) else like
                full = get(str, "vowels", symbol, key)
                weak = get(str, "vowels", symbol, f"{key}_unstressed", default=full)
                forms = zip(patterns, (weak, full, full), strict=True)
                names.append([pattern.replace("{}", form) for pattern, form in forms])
            elif symbol in self._consonants:
                key = name if name in get(dict, "consonants", symbol) else like
                names.append([get(str, "consonants", symbol, key)])
            else:
                names.append([])
        return names

    def letter_names(self) -> dict[str, bytes]:
        letters = self.settings.get(dict, "letter_names", default={})
        return {each: self._sounds_at(self.settings, "letter_names", each) for each in letters}

    def stems(self) -> dict[str, Any]:
        get = self.settings.get
        texts = get(list, "stems", "last_letters", default=[])
        if not all(isinstance(text, str) and text and {*text} <= {*self.letters} for text in texts):
            message = "each must be one or more letters of the alphabet"
            raise self.settings.error(message, "stems", "last_letters")
        alike = get(dict, "stems", "alike", default={})
        for letter in alike:
            if not {letter, get(str, "stems", "alike", letter)} <= {*self.letters}:
                raise self.settings.error("each must be a letter of the alphabet", "stems", "alike")
        marks = [f"<{name}>" for name in get(list, "stems", "decisive", default=[])]
        if not {*marks} <= {*self.symbols}:
            raise self.settings.error("each must be a class of affixes, or seam", "decisive")
        return {
            **({"alike": alike} if alike else {}),
            **({"decisive": bytes(map(self._numbers.__getitem__, marks)).hex()} if marks else {}),
            "by_surface": get(bool, "stems", "by_surface", default=False),
            "cased": get(bool, "dictionary", "cased", default=False),
            "last_letters": sorted(texts, key=len, reverse=True),
        }

    def _classes(self, kind: str) -> list[str]:
        return list(self._affixes.get(dict, kind, default={}))

    def affixes(self, kind: str) -> dict[str, Affix]:
        shifting = self._affixes.get(list, "shifting", default=[])
        table = {}
        for name in self._classes(kind):
            mark = bytes([self._numbers[f"<{name}>"]])
            for form in self._affixes.get(dict, kind, name):
                if form in table:
                    raise self._affixes.error(f"'{form}' is in two classes", kind, name, form)
                sounds = self._sounds_at(self._affixes, kind, name, form)
                table[form] = Affix(sounds, mark, name in shifting)
        return table

    def _sounds_at(self, settings: _Settings, *keys: str) -> bytes:
        try:
            return b"".join([self._sounds[phone] for phone in settings.get(str, *keys).split()])
        except KeyError as error:
            raise settings.error(f"{error} is not a phone of speech.toml", *keys) from None

    def dictionary(self) -> Iterator[tuple[str, bytes]]:
        """Folded words and their sounds, from a file in the format of CMUdict.

        A cased dictionary's words keep their first capital.
        """
        is_cased = self.stems()["cased"]
        source = self._dictionary_source()
        for line in _LINE.finditer(source.text):
            try:
                sounds = b"".join([self._sounds[phone] for phone in line[2].split()])
            except KeyError as error:
                offset = line.start(2) + line[2].find(error.args[0])
                raise source.error(offset, f"{error} is not a phone of speech.toml") from None
            if not sounds:
                raise source.error(line.start(1), f"'{line[1]}' has no phones")
            word = fold(_VARIANT_NUMBER.sub("", line[1]))
            yield word.capitalize() if is_cased and line[1][0].isupper() else word, sounds

    def _dictionary_source(self) -> Source:
        file = self.settings.get(str, "dictionary", "file", default="")
        package = self.settings.get(str, "dictionary", "package", default="")
        if not package:
            return Source.read(self.folder / file) if file else Source("no dictionary", "")
        try:
            resource = importlib.resources.files(package) / file
        except ImportError as error:
            raise MissingDependencyError(
                f"the pronouncing dictionary is in the package {package}: pip install {package}"
            ) from error
        with importlib.resources.as_file(resource) as path:
            return Source.read(path)
