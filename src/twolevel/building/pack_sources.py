"""The files that a language pack is built from, as its pack.toml lists them."""

import hashlib
import tomllib
from dataclasses import dataclass
from pathlib import Path

from twolevel.analysis.adviser import Advice
from twolevel.analysis.conventions import Conventions
from twolevel.errors import InputError
from twolevel.files.reading import read_text


@dataclass(frozen=True)
class PackSources:
    language: str
    lexicon_folder: Path
    rules_folder: Path
    lexicons: tuple[Path, ...]
    generated_lexicons: tuple[Path, ...]
    spelling: Path
    word_grammar: Path
    ranker: Path | None
    credits: Path
    conventions: Conventions
    adviser: tuple[Path, Advice] | None = None

    @classmethod
    def read(cls, language: str, root: Path) -> "PackSources":
        lexicon_folder, rules_folder = root / "lexc" / language, root / "rules" / language
        path = rules_folder / "pack.toml"
        if not path.is_file():
            raise InputError(f"no sources for language {language!r}: {path} does not exist")
        try:
            settings = tomllib.loads(read_text(path))
            adviser = None
            if "adviser" in settings:
                advice = Advice.of(settings["adviser"])
                adviser = rules_folder / settings["adviser"]["model"], advice
            return cls(
                language,
                lexicon_folder,
                rules_folder,
                tuple(lexicon_folder / name for name in settings["lexicons"]),
                tuple(lexicon_folder / name for name in settings.get("generated_lexicons", [])),
                rules_folder / settings["spelling"],
                rules_folder / settings["word_grammar"],
                rules_folder / settings["ranker"] if "ranker" in settings else None,
                root / "fst" / f"{language}.CREDITS.md",
                Conventions.from_settings(settings),
                adviser,
            )
        except KeyError as error:
            raise InputError(f"{path}: the setting {error} is missing") from error
        except (ValueError, TypeError) as error:
            raise InputError(f"{path}: {error}") from error

    def digest(self) -> str:
        """A hash of all the sources, which tells whether a pack is out of date."""
        digest = hashlib.sha256()
        for folder in self.lexicon_folder, self.rules_folder:
            files = {file.relative_to(folder).as_posix(): file for file in folder.rglob("[!.]*")}
            for name in sorted(files):
                if files[name].is_file():
                    digest.update(name.encode() + hashlib.sha256(files[name].read_bytes()).digest())
        return digest.hexdigest()
