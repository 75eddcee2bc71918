"""What pronounce does beyond a list of words: classes, running text, and the unknown words."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from twolevel.analysis.folding import fold
from twolevel.cli import layouts
from twolevel.cli.answering import print_running_text
from twolevel.cli.inputs import read_blocks
from twolevel.cli.messages import notice
from twolevel.cli.request import Request
from twolevel.files.textfile import shortened
from twolevel.results import Pronunciation
from twolevel.running_text import Token

if TYPE_CHECKING:
    from twolevel.engine import Answerer, Engine

Layout = Callable[[str, list[Pronunciation]], str]
Tokeniser = Callable[[str], Iterator[Token]]

STAGE = "Pronouncing"


def word_of(line: str) -> str:
    """A line may have a tab and a word class after its word."""
    return line.partition("\t")[0]


def with_class(line: str) -> str | tuple[str, str]:
    word, _, name = line.partition("\t")
    return (word, name.strip()) if name.strip() else word


def class_problem(engine: "Engine", name: str) -> str:
    categories = engine.categories
    return "" if categories.find(name) is not None else categories.complaint(shortened(name))


def reporting(answer: "Answerer[Pronunciation]") -> "Answerer[Pronunciation]":
    def answer_and_report(lines: list[str]) -> list[list[Pronunciation]]:
        answers = answer(lines)
        for line, said in zip(lines, answers, strict=True):
            if not said and (word := word_of(line)).strip():
                notice(f"{shortened(word)!r} {unsaid(word)}")
        return answers

    return answer_and_report


def unsaid(word: str) -> str:
    from twolevel.speech.pronouncer import MAX_LETTERS

    cause = f" (the limit is {MAX_LETTERS} characters)" if len(word.strip()) > MAX_LETTERS else ""
    return f"has no pronunciation{cause}"


def print_text(
    request: Request, answer: "Answerer[Pronunciation]", tokenise: Tokeniser, is_ipa: bool
) -> None:
    def inline(word: str, said: list[Pronunciation]) -> str:
        ways = [each.ipa if is_ipa else layouts.spaced_phones(each) for each in said]
        brackets = "/{}/" if is_ipa else "{{{}}}"
        return brackets.format(", ".join(ways)) if said else word

    def with_punctuation(text: str) -> Iterable[Token]:
        for token in tokenise(text):
            if token.is_word:
                yield token
            elif mark := token.text.strip():
                yield Token(mark, token.start + token.text.index(mark), False)

    def punctuation_json(text: str) -> str:
        return "" if text.isspace() else layouts.json_line({"punctuation": text}, ())

    def punctuation_tsv(text: str) -> str:
        return "" if text.isspace() else layouts.pronunciations_tsv(text, [])

    if request.format == "text":
        print_running_text(request, STAGE, answer, tokenise, inline, str)
        return
    layout, between, place = {
        "json": (layouts.pronunciations_json, punctuation_json, layouts.placed_json),
        "tsv": (layouts.pronunciations_tsv, punctuation_tsv, layouts.placed_tsv),
    }[request.format]
    print_running_text(request, STAGE, answer, with_punctuation, layout, between, place)


def unknown_words(request: Request, engine: "Engine") -> dict[str, int]:
    """Those that no lexicon lists, the most frequent first, each in its commonest spelling."""
    counts: Counter[str] = Counter()
    for block in read_blocks(request):
        for line in [] if block.problem else block.items:
            counts.update(engine.spoken_text.words(line) if request.text else [word_of(line)])
    spellings: dict[str, str] = {}
    totals: Counter[str] = Counter()
    for word, count in counts.most_common():
        word = word.strip()
        if any(map(str.isalpha, word)) and not engine.has_entry(word):
            totals[spellings.setdefault(fold(word), word)] += count
    return dict(sorted(totals.items(), key=lambda pair: (-pair[1], fold(pair[0]))))


def listing(request: Request, words: Iterable[str]) -> Request:
    """A request for these words. With none, it must not turn to standard input."""
    return replace(request, items=tuple(words) or ("",), input_file=None, text=False)


def with_counts(layout: Layout, format: str, counts: dict[str, int]) -> Layout:
    def counted(word: str, said: list[Pronunciation]) -> str:
        if word not in counts:
            return ""
        if format == "text":
            return layout(f"{word}  ×{counts[word]}", said)
        if format == "tsv":
            return layout(word, said).replace("\n", f"\t{counts[word]}\n")
        return layouts.json_line({**json.loads(layout(word, said)), "count": counts[word]}, ())

    return counted
