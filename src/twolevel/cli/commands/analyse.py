from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import click

from twolevel.cli import layouts
from twolevel.cli.answering import print_lookup_tsv, print_results, print_running_text
from twolevel.cli.messages import notice
from twolevel.cli.request import Request, lexicon_option, request_options
from twolevel.files.textfile import shortened
from twolevel.fst.symbols import GUESS_MARK
from twolevel.results import Analysis

if TYPE_CHECKING:
    from twolevel.engine import Answerer, Engine

_Layout = Callable[[str, list[Analysis]], str]
_STAGE = "Analysing"


@click.command(short_help="Give the analyses of words (also: analyze).")
@request_options(
    "WORD", "The input is running text: take each word of it.", ["hfst", "apertium", "cg"]
)
@click.option(
    "--fold-case/--no-fold-case",
    default=None,
    help="Let capitals find a plain grammar's lower-case entries.  [default: with --text]",
)
@lexicon_option
@click.option("--weights", is_flag=True, help="Add <W:...> tags to apertium and cg readings.")
@click.option("--tree", is_flag=True, help="Draw each analysis's tree.")
@click.option("--why", is_flag=True, help="Show the parts that each weight is the sum of.")
def analyse(request: Request, fold_case: bool | None, weights: bool, tree: bool, why: bool) -> None:
    """Give the analyses of each WORD, best first.

    \b
    Examples:
      twolevel analyse -n 3 --why mogged
      twolevel analyse --tree unreadability
      twolevel analyse -m nouns.tlm -i words.txt --format tsv
      twolevel analyse -m nouns.tlm -i story.txt --text --format cg
    """
    if (tree or why) and request.format not in ("text", "json"):
        raise click.UsageError(f"{'--why' if why else '--tree'} goes with --format text or json")
    engine = request.open_engine()
    if not engine.is_ranked:
        request = request.for_grammar(engine.analysis_lookup)
    if tree:
        engine.require_ranked("give trees", "it has no word grammar")
    fold = request.text if fold_case is None else fold_case
    if request.format == "tsv" and not (engine.is_ranked or request.text or request.best or fold):
        print_lookup_tsv(request, _STAGE, engine.analysis_lookup)
        return

    answer = engine.analyser(request.count, request.guess, fold, why=why)
    if engine.is_ranked:
        answer = _reporting_long_words(answer)
    layout, between = _layouts(engine, request.format, fold, weights, tree)

    def of_item(word: str, analyses: list[Analysis]) -> str:
        return layout(word, analyses) + between("\n")

    if request.text:
        tokenise = engine.tokeniser(request.guess, fold)
        place = layouts.placed_json if request.format == "json" else None
        print_running_text(request, _STAGE, answer, tokenise, layout, between, place)
    else:
        print_results(request, _STAGE, answer, of_item)


def _reporting_long_words(answer: "Answerer[Analysis]") -> "Answerer[Analysis]":
    from twolevel.analysis.analyser import MAX_LETTERS, fold_unless_huge

    def answer_and_report(words: list[str]) -> list[list[Analysis]]:
        for word in words:
            if len(word) > MAX_LETTERS and len(fold_unless_huge(word)[0]) > MAX_LETTERS:
                notice(f"{shortened(word)!r} is not divided: the limit is {MAX_LETTERS} letters")
        return answer(words)

    return answer_and_report


def _layouts(
    engine: "Engine", format: str, fold_case: bool, weights: bool, tree: bool
) -> tuple[_Layout, Callable[[str], str]]:
    """How to write a word with its analyses, and what lies between two words."""
    if format in ("apertium", "cg"):
        from twolevel.cli.streams import ApertiumStream, CgStream

        kind = ApertiumStream if format == "apertium" else CgStream
        stream = kind(() if engine.is_learned else engine.transducer.symbols, weights)
        return stream.word, stream.between
    if format == "text" and engine.is_ranked:
        return partial(layouts.ranked_analyses_text, trees=tree), _dropped
    if format == "text":
        return _text_layout(engine, fold_case), _dropped
    by_format: dict[str, _Layout] = {
        "tsv": layouts.analyses_tsv,
        "json": layouts.analyses_json,
        "hfst": layouts.analyses_hfst,
    }
    return by_format[format], _dropped


def _text_layout(engine: "Engine", fold_case: bool) -> _Layout:
    if GUESS_MARK not in engine.transducer.symbols:
        return layouts.analyses_text
    without_guesses = engine.analyser(0, False, fold_case)

    def text(word: str, analyses: list[Analysis]) -> str:
        known = {analysis.analysis for analysis in without_guesses([word])[0]}
        return layouts.analyses_text(word, analyses, known)

    return text


def _dropped(_: str) -> str:
    return ""
