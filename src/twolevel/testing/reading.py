"""Reads tests in the three notations of GiellaLT."""

import re
from collections.abc import Iterator

import yaml

from twolevel.explaining.wording import line_of
from twolevel.files.source import Source
from twolevel.testing.cases import FormTest, PairTest

_COMMENT = re.compile(r"^[ \t]*!!([€$])(.*)$", re.MULTILINE)
_FORM_TEST = re.compile(r"\s+(\S.*?):\s+([^\s!#].*?|[!#]\S*)(?:\s+[!#].*)?\s*")


def pair_tests(source: Source) -> Iterator[PairTest]:
    lines = _COMMENT.finditer(source.text)
    for lexical in lines:
        surface = next(lines, None)
        if surface is None or surface[1] != lexical[1]:
            message = f"this test needs a second line: !!{lexical[1]} and the surface form"
            raise source.error(lexical.start(), message)
        place = line_of(source, lexical.start())
        yield PairTest(place, lexical[2].strip(), surface[2].strip(), lexical[1] == "€")


def lexc_tests(source: Source) -> Iterator[FormTest]:
    for line in _COMMENT.finditer(source.text):
        if not line[2][:1].isspace():
            continue  # A heading.
        if test := _FORM_TEST.fullmatch(line[2]):
            yield FormTest(line_of(source, line.start()), test[2], test[1], line[1] == "€")
        elif line[2].strip():
            raise source.error(line.start(2), f"expected a test: !!{line[1]} form: analysis")


def yaml_tests(source: Source) -> Iterator[FormTest]:
    """Nodes are read, not values, so that `no` and `12` stay text and each test has its line."""
    root = _yaml_root(source)
    sections = [tests for key, tests in _items(source, root, "'Tests:'") if key.value == "Tests"]
    if not sections:
        raise source.error(0, "expected 'Tests:'")
    for section in sections:
        for _, tests in _items(source, section, "named groups of tests"):
            for analysis, forms in _items(source, tests, "a group of lines 'analysis: form'"):
                place = line_of(source, analysis.start_mark.index)
                for node in forms.value if isinstance(forms, yaml.SequenceNode) else [forms]:
                    form = _text(source, node)
                    yield FormTest(
                        place,
                        _text(source, analysis),
                        form.removeprefix("~"),
                        not form.startswith("~"),
                    )


def _yaml_root(source: Source) -> yaml.Node | None:
    try:
        loader = yaml.BaseLoader(source.text)
        try:
            return loader.get_single_node()
        except (ValueError, OverflowError):  # PyYAML does not check the range of an escape.
            raise source.error(loader.index, "this is not YAML: this number is too large") from None
    except yaml.MarkedYAMLError as error:
        offset = error.problem_mark.index if error.problem_mark else 0
        raise source.error(offset, f"this is not YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise source.error(getattr(error, "position", 0), "this is not YAML") from None


def _items(
    source: Source, node: yaml.Node | None, expected: str
) -> list[tuple[yaml.Node, yaml.Node]]:
    if isinstance(node, yaml.MappingNode):
        return list(node.value)
    if node is not None and node.value == "":
        return []
    raise source.error(node.start_mark.index if node else 0, f"expected {expected}")


def _text(source: Source, node: yaml.Node) -> str:
    if not isinstance(node, yaml.ScalarNode):
        raise source.error(node.start_mark.index, "expected plain text; put it in quotes")
    return str(node.value).strip()
