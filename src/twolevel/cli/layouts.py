"""How the results of one item are written in each format. See docs/commands.md."""

import json
from collections.abc import Container, Sequence

from twolevel.cli.trees import drawn_tree
from twolevel.cutlist import CutList
from twolevel.results import Analysis, Form, Morpheme, Pronunciation
from twolevel.running_text import Token

_SOURCES = {"lexicon": "listed", "morphemes": "from known parts", "guess": "guessed"}


def analyses_text(word: str, analyses: list[Analysis], known: Container[str] | None = None) -> str:
    """A plain grammar's. `known` tells its guesses apart, since its analyses have no morphemes."""
    rows = []
    for analysis, weight in zip(analyses, _weights(analyses), strict=True):
        guessed = known is not None and analysis.analysis not in known
        rows.append((analysis.analysis, "(guess)" if guessed else "", weight))
    return _table(word, rows, "no analysis")


def ranked_analyses_text(word: str, analyses: list[Analysis], *, trees: bool = False) -> str:
    """A pack's, each with its tree and the parts of its weight if they are wanted."""
    weights = _right_aligned([f"{analysis.weight:.2f}" for analysis in analyses])
    chances = _right_aligned([_percentage(analysis.probability) for analysis in analyses])
    rows = [
        (analysis.analysis, _parts(analysis.morphemes), weight, chance)
        for analysis, weight, chance in zip(analyses, weights, chances, strict=True)
    ]
    drawings = [drawn_tree(analysis) for analysis in analyses] if trees else []
    return _table(word, rows, "no analysis", drawings) + _why_table(analyses)


def _percentage(probability: float | None) -> str:
    if probability is None:
        return ""
    return (
        "<1%" if probability < 0.005 else ">99%" if probability >= 0.995 else f"{probability:.0%}"
    )


def _right_aligned(cells: Sequence[str]) -> list[str]:
    width = max(map(len, cells), default=0)
    return [cell.rjust(width) for cell in cells]


def _why_table(analyses: list[Analysis]) -> str:
    """A row for each analysis, to compare rivals by. Parts that are 0 in all are left out."""
    if not analyses or analyses[0].why is None:
        return ""
    parts = [dict(analysis.why or (), weight=analysis.weight) for analysis in analyses]
    columns = [
        _right_aligned([name, *(f"{row[name]:z.2f}" if row[name] else "·" for row in parts)])
        for name in parts[0]
        if name == "weight" or any(row[name] for row in parts)
    ]
    labels = ["", *(analysis.analysis for analysis in analyses)]
    return _table("", list(zip(labels, *columns, strict=True)), "")


def forms_text(analysis: str, forms: list[Form]) -> str:
    rows = [(form.form, weight) for form, weight in zip(forms, _weights(forms), strict=True)]
    return _table(analysis, rows, "no form")


def pronunciations_text(word: str, pronunciations: list[Pronunciation], *, ipa: bool) -> str:
    rows = [
        (
            f"/{said.ipa}/" if ipa else spaced_phones(said),
            ", ".join(said.categories),
            " ".join(text for text, _ in said.words) or _parts(said.morphemes),
            _SOURCES[said.source],
        )
        for said in pronunciations
    ]
    return _table(word, rows, "no pronunciation")


def spaced_phones(said: Pronunciation) -> str:
    return " | ".join(" ".join(phones) for _, phones in said.words) or " ".join(said.phones)


def analyses_tsv(word: str, analyses: list[Analysis]) -> str:
    return _weighted_lines(word, [(analysis.analysis, analysis.weight) for analysis in analyses])


def forms_tsv(analysis: str, forms: list[Form]) -> str:
    return _weighted_lines(analysis, [(form.form, form.weight) for form in forms])


def pronunciations_tsv(word: str, pronunciations: list[Pronunciation]) -> str:
    phones = [" ".join(said.phones) for said in pronunciations] or [""]
    return "".join(f"{_field(word)}\t{line}\n" for line in phones)


def analyses_hfst(word: str, analyses: list[Analysis]) -> str:
    return f"{analyses_tsv(word, analyses)}\n" if analyses else _unknown_to_hfst(word)


def forms_hfst(analysis: str, forms: list[Form]) -> str:
    return f"{forms_tsv(analysis, forms)}\n" if forms else _unknown_to_hfst(analysis)


def placed_json(written: str, token: Token, line: int) -> str:
    """A line of JSON, with the place of its word added."""
    members = written.removesuffix("}\n")
    return f'{members}, "line": {line}, "start": {token.start}, "end": {token.end}}}\n'


def placed_tsv(written: str, token: Token, line: int) -> str:
    return written.replace("\n", f"\t{line}\t{token.start}\t{token.end}\n")


def analyses_json(word: str, analyses: list[Analysis]) -> str:
    objects = [
        {
            "analysis": analysis.analysis,
            "lemma": analysis.lemma,
            "category": analysis.category,
            "weight": round(analysis.weight, 6),
            "probability": analysis.probability,
            "tree": analysis.tree,
            "morphemes": _morpheme_objects(analysis.morphemes),
            **({} if analysis.why is None else {"why": dict(analysis.why)}),
        }
        for analysis in analyses
    ]
    return json_line({"word": word, "analyses": objects}, analyses)


def forms_json(analysis: str, forms: list[Form]) -> str:
    objects = [{"form": form.form, "weight": round(form.weight, 6)} for form in forms]
    return json_line({"analysis": analysis, "forms": objects}, forms)


def pronunciations_json(word: str, pronunciations: list[Pronunciation]) -> str:
    objects = [
        {
            "phones": said.phones,
            "ipa": said.ipa,
            "source": said.source,
            "weight": round(said.weight, 6),
            "morphemes": _morpheme_objects(said.morphemes),
            "categories": said.categories,
            "words": [{"word": text, "phones": phones} for text, phones in said.words],
        }
        for said in pronunciations
    ]
    failure = {"error": "no pronunciation"} if word.strip() and not objects else {}
    return json_line({"word": word, "pronunciations": objects, **failure}, pronunciations)


def _parts(morphemes: Sequence[Morpheme]) -> str:
    return " + ".join(
        part.form if part.known else f"{part.form} (guess)" for part in morphemes if part.form
    )


def _weights(results: Sequence[Analysis | Form]) -> list[str]:
    """Blank for a grammar that has no weights."""
    if not any(result.weight for result in results):
        return [""] * len(results)
    return [f"{result.weight:.2f}" for result in results]


def _table(
    item: str, rows: Sequence[tuple[str, ...]], nothing: str, notes: Sequence[list[str]] = ()
) -> str:
    """`notes` has the lines to put under each row."""
    if not rows:
        return f"{item}\n  ({nothing})\n" if item else "\n"
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width)
        for row in rows
    ]
    for index, note in enumerate(notes):
        lines[index] = "\n    ".join([lines[index].rstrip(" "), *note])
    return "".join([f"{item}\n", *(f"  {line.rstrip(' ')}\n" for line in lines)])


def _weighted_lines(item: str, results: list[tuple[str, float]]) -> str:
    item = _field(item)
    lines = [f"{item}\t{_field(text)}\t{weight:.6f}\n" for text, weight in results]
    return "".join(lines) or f"{item}\t\t\n"


def _unknown_to_hfst(item: str) -> str:
    return f"{_field(item)}\t{_field(item)}+?\tinf\n\n"


def _field(text: str) -> str:
    return text.replace("\t", " ")


def _morpheme_objects(morphemes: Sequence[Morpheme]) -> list[dict[str, object]]:
    return [
        {
            "form": part.form,
            "surface": part.surface,
            "kind": part.kind,
            "known": part.known,
            "category": part.category,
        }
        for part in morphemes
    ]


def json_line(answer: dict[str, object], results: Sequence[object]) -> str:
    if isinstance(results, CutList):
        answer["cut"] = True
    line = json.dumps(answer, ensure_ascii=False)
    # JSON allows these three unescaped, but many readers take them for line ends.
    for character in "\x85\u2028\u2029":
        line = line.replace(character, f"\\u{ord(character):04x}")
    return f"{line}\n"
