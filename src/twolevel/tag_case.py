"""Tags in any letter case, for the models that take their words so."""

from typing import TYPE_CHECKING

from twolevel.results import Form

if TYPE_CHECKING:
    from twolevel.engine import Answerer, Engine

_MOST_TAGS = 16


def generator_of(engine: "Engine", n: int | None, guess: bool) -> "Answerer[Form]":
    """An analysis is tried as written first, since a morpheme may be spelled like a tag."""
    generate = engine.generator(n, guess)
    if not engine.is_pack:
        return generate

    def answer(analyses: list[str]) -> list[list[Form]]:
        return [
            forms
            if forms or (respelt := with_tags_respelt(engine, analysis)) == analysis
            else generate([respelt])[0]
            for analysis, forms in zip(analyses, generate(analyses), strict=True)
        ]

    return answer


def with_tags_respelt(engine: "Engine", analysis: str) -> str:
    """With its class, and the tags after that, as the pack writes them."""
    start = len(analysis)
    for _ in range(min(analysis.count("+"), _MOST_TAGS)):
        start = analysis.rfind("+", 0, start)
        tags = analysis[start + 1 :]
        if (found := engine.categories.find(tags)) and found.lower() == tags.lower():
            return f"{analysis[:start]}+{found}"
    return analysis
