"""The entries of speech engines' lexicons. See docs/speech-engines.md."""

import math
import re
from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from twolevel.results import Pronunciation

if TYPE_CHECKING:
    from twolevel.speech.notation import Notation

_LEAST_PROBABILITY = 0.01
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


class LexiconFormat(NamedTuple):
    """`headword` is how the engine wants a word. It would misread one that `reserved` finds."""

    entry: Callable[[str, list[Pronunciation], "Notation"], str]
    headword: Callable[[str], str]
    reserved: re.Pattern[str] | None = None
    opening: str = ""
    closing: str = ""

    def start(self, notation: "Notation") -> str:
        alphabet, language = escape(notation.alphabet), escape(notation.language_tag)
        return self.opening.format(alphabet=alphabet, language=language)


def xml_text(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text), quote=False)


def _phrase(word: str) -> str:
    return _BLANKS.sub(" ", word).strip()


def _token(word: str) -> str:
    return _phrase(word).replace(" ", "_")


def _lower_token(word: str) -> str:
    return _token(word).lower()


def _variants(pronunciations: list[Pronunciation]) -> dict[tuple[str, ...], str]:
    """Each distinct row of phones, with its probability beside that of the best."""
    best = min(said.weight for said in pronunciations)
    variants: dict[tuple[str, ...], str] = {}
    for said in pronunciations:
        probability = max(math.exp(best - said.weight), _LEAST_PROBABILITY)
        variants.setdefault(said.phones, str(round(probability, 3)))
    return variants


def _cmudict(word: str, pronunciations: list[Pronunciation], _: "Notation") -> str:
    return "".join(
        f"{word}{f'({number})' if number > 1 else ''} {' '.join(phones)}\n"
        for number, phones in enumerate(_variants(pronunciations), 1)
    )


def _columns(line: str) -> Callable[[str, list[Pronunciation], "Notation"], str]:
    return lambda word, pronunciations, _: "".join(
        line.format(word=word, probability=probability, phones=" ".join(phones))
        for phones, probability in _variants(pronunciations).items()
    )


def _pls(word: str, pronunciations: list[Pronunciation], notation: "Notation") -> str:
    """An engine that speaks takes the first phoneme, as none is marked as preferred."""
    phonemes = "".join(
        f"<phoneme>{xml_text(notation.transcription(phones))}</phoneme>"
        for phones in _variants(pronunciations)
    )
    return f"  <lexeme><grapheme>{xml_text(word)}</grapheme>{phonemes}</lexeme>\n"


def _ssml(word: str, pronunciations: list[Pronunciation], notation: "Notation") -> str:
    alphabet, said = notation.alphabet, notation.transcription(pronunciations[0].phones)
    return f'<phoneme alphabet="{escape(alphabet)}" ph="{escape(said)}">{xml_text(word)}</phoneme>'


def _festival(word: str, pronunciations: list[Pronunciation], notation: "Notation") -> str:
    """Only the best, since a later entry for a word would replace it."""
    syllables = " ".join(
        f"(({' '.join(map(_scheme_atom, phones))}) {int(stress == 1)})"
        for phones, stress in notation.syllables(pronunciations[0].phones)
    )
    return f"(lex.add.entry '({_scheme_string(word)} nil ({syllables})))\n"


def _scheme_atom(name: str) -> str:
    return name if name.isascii() and name.isalpha() else _scheme_string(name)


def _scheme_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


_KALDI_SYMBOLS = re.compile(r"^(<s>|</s>|<eps>|#\d+)$")

FORMATS = {
    "cmudict": LexiconFormat(_cmudict, _lower_token, re.compile(r"#|^;;;|\(\d+\)$")),
    "kaldi": LexiconFormat(_columns("{word} {phones}\n"), _token, _KALDI_SYMBOLS),
    "lexiconp": LexiconFormat(_columns("{word} {probability} {phones}\n"), _token, _KALDI_SYMBOLS),
    "mfa": LexiconFormat(
        _columns("{word}\t{probability}\t{phones}\n"), _lower_token, _KALDI_SYMBOLS
    ),
    "pls": LexiconFormat(
        _pls,
        _phrase,
        opening=_XML_DECLARATION
        + '<lexicon version="1.0" xmlns="http://www.w3.org/2005/01/pronunciation-lexicon" '
        'alphabet="{alphabet}" xml:lang="{language}">\n',
        closing="</lexicon>\n",
    ),
    "ssml": LexiconFormat(
        _ssml,
        _phrase,
        opening='<speak version="1.0" xmlns="http://www.w3.org/2001/10/synthesis" '
        'xml:lang="{language}">',
        closing="</speak>\n",
    ),
    "festival": LexiconFormat(_festival, lambda word: _phrase(word).lower()),
}
