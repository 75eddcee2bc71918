"""Two-level morphology: analyse, generate and pronounce words, known or not."""

from twolevel.cutlist import CutList
from twolevel.errors import (
    GrammarError,
    GrammarWarning,
    InputError,
    MissingDependencyError,
    ModelError,
    TwolevelError,
)
from twolevel.making import compile, from_pynini, import_file, learn
from twolevel.model import Model, load
from twolevel.results import Analysis, Form, Morpheme, Pronunciation

__version__ = "0.1.0"

__all__ = [
    "Analysis",
    "CutList",
    "Form",
    "GrammarError",
    "GrammarWarning",
    "InputError",
    "MissingDependencyError",
    "Model",
    "ModelError",
    "Morpheme",
    "Pronunciation",
    "TwolevelError",
    "compile",
    "from_pynini",
    "import_file",
    "learn",
    "load",
]
