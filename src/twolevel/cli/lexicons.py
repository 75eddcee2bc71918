"""Prints pronunciations as a speech engine's lexicon, or as SSML."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from twolevel.cli.answering import print_results, print_running_text
from twolevel.cli.lexicon_formats import FORMATS, LexiconFormat, xml_text
from twolevel.cli.messages import notice
from twolevel.cli.pronouncing import STAGE, unsaid, word_of
from twolevel.cli.request import Request
from twolevel.files.textfile import shortened
from twolevel.results import Pronunciation

if TYPE_CHECKING:
    from twolevel.engine import Answerer, Engine
    from twolevel.speech.notation import Notation
    from twolevel.speech.text import SpokenText


def open_notation(engine: "Engine", format: str, phones: str | None) -> "Notation | None":
    """None unless the format is a speech engine's and the model can pronounce."""
    if format not in FORMATS or not engine.phone_sets:
        return None
    from twolevel.speech.notation import Notation

    return Notation(engine.sections.under("speech"), format, phones)


def print_lexicon(
    request: Request, answer: "Answerer[Pronunciation]", notation: "Notation", text: "SpokenText"
) -> None:
    format = FORMATS[request.format]
    click.echo(format.start(notation).encode(), nl=False)
    if request.format == "ssml":
        _print_speech(request, answer, format, notation, text)
    else:
        _print_entries(request, answer, format, notation, text)
    click.echo(format.closing.encode(), nl=False)


def _print_speech(
    request: Request,
    answer: "Answerer[Pronunciation]",
    format: LexiconFormat,
    notation: "Notation",
    text: "SpokenText",
) -> None:
    def marked(word: str, pronunciations: list[Pronunciation]) -> str:
        if pronunciations:
            return format.entry(word, pronunciations, notation)
        _notice(word, f"{unsaid(word)}, so it stays plain text")
        return xml_text(word)

    if request.text:
        print_running_text(request, STAGE, answer, text.tokenise, marked, xml_text)
    else:
        print_results(request, STAGE, answer, lambda word, said: f"{marked(word_of(word), said)}\n")


def _print_entries(
    request: Request,
    answer: "Answerer[Pronunciation]",
    format: LexiconFormat,
    notation: "Notation",
    text: "SpokenText",
) -> None:
    def entry(word: str, pronunciations: list[Pronunciation]) -> str:
        word = word_of(word)
        headword = format.headword(word)
        if format.reserved and format.reserved.search(headword):
            _notice(word, f"cannot be a word in the format {request.format}, so it is left out")
        elif not pronunciations:
            _notice(word, f"{unsaid(word)}, so it is left out")
        else:
            return format.entry(headword, pronunciations, notation)
        return ""

    # Repeats go as the input is read, so that threads cannot change which of them stays.
    split = _without_repeats(text.words if request.text else lambda line: [line], format.headword)
    print_results(request, STAGE, answer, entry, split)


def _without_repeats(
    split: Callable[[str], list[str]], headword: Callable[[str], str]
) -> Callable[[str], list[str]]:
    seen = {""}

    def new_words(text: str) -> list[str]:
        words = []
        for word in split(text):
            if (key := headword(word)) not in seen:
                seen.add(key)
                words.append(word)
        return words

    return new_words


def _notice(word: str, what: str) -> None:
    if word.strip():
        notice(f"{shortened(word)!r} {what}")
