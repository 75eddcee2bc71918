"""A user's lexicon files, made ready for a pack."""

from collections.abc import Iterable

from twolevel.analysis.morphology import Morphology
from twolevel.files.sections import Sections
from twolevel.files.textfile import FilePath, TextFile
from twolevel.speech.conventions import Conventions
from twolevel.speech.lexicon import Lexicon
from twolevel.user.categories import Categories
from twolevel.user.lexicon import read_entries
from twolevel.user.roots import UserRoots
from twolevel.user.transcriptions import TranscriptionReader


def read_roots(
    paths: Iterable[FilePath],
    speech: Sections,
    morphology: Morphology,
    categories: Categories,
) -> UserRoots:
    """`speech` is empty for a pack that cannot pronounce."""
    conventions = Conventions(speech)
    phones = TranscriptionReader(speech, conventions) if speech else None
    dictionary = Lexicon(speech.under("lexicon")) if speech else None
    return UserRoots(
        [entry for path in paths for entry in read_entries(TextFile.of(path), categories, phones)],
        morphology,
        conventions.stand_ins,
        lambda word: bool(dictionary and dictionary.lookup(word)),
    )
