"""From input lines to output bytes: what analyse, generate and pronounce have in common."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Generic, TypeVar

from twolevel.batches import BATCH_SIZE
from twolevel.cli import layouts
from twolevel.cli.inputs import Block, read_blocks
from twolevel.cli.printing import Piece, print_blocks
from twolevel.cli.request import Request
from twolevel.cutlist import CutList
from twolevel.files.textfile import shortened
from twolevel.results import Analysis, Form, Pronunciation
from twolevel.running_text import Token

if TYPE_CHECKING:
    from twolevel.engine import Answerer
    from twolevel.fst.lookup import Lookup

Splitter = Callable[[str], list[str]]
Result = TypeVar("Result", Analysis, Form, Pronunciation)

_BYTES_REMEMBERED = 1 << 24
_BYTES_AN_ENTRY = 200  # Beside its text: two strings, a tuple and a slot.


def print_results(
    request: Request,
    stage: str,
    answer: "Answerer[Result]",
    layout: "Callable[[str, list[Result]], str]",
    split: Splitter | None = None,
) -> None:
    """Answer each item, and print what `layout` makes of it. `split` finds a line's items."""
    answer = _filtered(request, answer)

    def work(block: Block) -> Iterator[Piece]:
        items = block.items
        if block.problem:
            yield refused(request, layout(items[0], []), block.problem).encode(), None
            return
        printed = []
        for index, (item, results) in enumerate(zip(items, answer(items), strict=True)):
            printed.append(layout(item, results))
            if isinstance(results, CutList):
                yield "".join(printed).encode(errors="replace"), _cut_notice(block, index, item)
                printed.clear()
        yield "".join(printed).encode(errors="replace"), None

    print_blocks(work, _in_batches(item_blocks(request, split)), stage, request.jobs)


def refused(request: Request, record: str, problem: str) -> str:
    """A bad item's record, which is that of an item with no results. JSON also says why."""
    if request.format != "json":
        return record
    return layouts.json_line({**json.loads(record), "error": problem}, ())


def print_running_text(
    request: Request,
    stage: str,
    answer: "Answerer[Result]",
    tokenise: Callable[[str], Iterable[Token]],
    layout: Callable[[str, list[Result]], str],
    between: Callable[[str], str],
    place: Callable[[str, Token, int], str] | None = None,
) -> None:
    """Print what `layout` makes of each word, and `between` of all else.

    `place` adds a token's offsets and line number to what `layout` made.
    """
    written = _WrittenWords(_filtered(request, answer), layout)

    def work(block: Block) -> Iterator[Piece]:
        tokens = _tokens(block, tokenise)
        while batch := list(islice(tokens, 2 * BATCH_SIZE)):
            outputs = written.of({token.text for _, token in batch if token.is_word})
            printed = []
            for index, token in batch:
                number = block.numbers[index]
                if not token.is_word:
                    output = between(token.text)
                    printed.append(place(output, token, number) if place and output else output)
                    continue
                output, is_cut = outputs[token.text]
                printed.append(place(output, token, number) if place else output)
                if is_cut:
                    cut = _cut_notice(block, index, token.text)
                    yield "".join(printed).encode(errors="replace"), cut
                    printed.clear()
            yield "".join(printed).encode(errors="replace"), None

    print_blocks(work, read_blocks(request), stage, request.jobs)


def _tokens(
    block: Block, tokenise: Callable[[str], Iterable[Token]]
) -> Iterator[tuple[int, Token]]:
    """Each with the index of its line. Of a bad line, only the end is left."""
    lines = [""] if block.problem else block.items
    for index, line in enumerate(lines):
        offset = 0 if index else block.offset
        for token in tokenise(line):
            yield index, token._replace(start=token.start + offset) if offset else token
        if not block.is_open:
            yield index, Token("\n", offset + len(line), False)


def print_lookup_tsv(request: Request, stage: str, lookup: "Lookup") -> None:
    """`print_results` for a plain grammar and TSV, which the kernel writes by itself."""

    def work(block: Block) -> Iterator[Piece]:
        if block.problem:
            yield layouts.analyses_tsv(block.items[0], []).encode(), None
            return
        items: list[str] = []
        index = -1
        for output, cut_item in lookup.lookup_tsv(block.lines, request.n or 0, request.guess):
            if cut_item is not None:
                items = items or block.items
                index = items.index(cut_item, index + 1)
            yield output, None if cut_item is None else _cut_notice(block, index, cut_item)

    print_blocks(work, item_blocks(request), stage, request.jobs)


class _WrittenWords(Generic[Result]):
    """Running text repeats its words, so their output is remembered. Threads may share one."""

    def __init__(
        self, answer: "Answerer[Result]", layout: Callable[[str, list[Result]], str]
    ) -> None:
        self._answer: Answerer[Result] = answer
        self._layout: Callable[[str, list[Result]], str] = layout
        self._outputs: dict[str, tuple[str, bool]] = {}
        self._size = 0

    def of(self, words: set[str]) -> dict[str, tuple[str, bool]]:
        """For at least these words: the output, and whether the list was cut."""
        if self._size > _BYTES_REMEMBERED:
            self._outputs, self._size = {}, 0  # Another thread may still read the old ones.
        outputs = self._outputs
        new = [word for word in words if word not in outputs]
        for word, results in zip(new, self._answer(new), strict=True):
            output = self._layout(word, results)
            outputs[word] = output, isinstance(results, CutList)
            self._size += _BYTES_AN_ENTRY + len(word) + len(output)
        return outputs


def _filtered(request: Request, answer: "Answerer[Result]") -> "Answerer[Result]":
    if not request.best:
        return answer
    return lambda items: [_best(results) for results in answer(items)]


def _best(results: list[Result]) -> list[Result]:
    least = min((result.weight for result in results), default=0)
    ties = [result for result in results if result.weight == least]
    return CutList(ties) if isinstance(results, CutList) else ties


def item_blocks(request: Request, split: Splitter | None = None) -> Iterator[Block]:
    """Where lines are split into items, a bad line has none."""
    split = split or (str.split if request.text else None)
    for block in read_blocks(request):
        if split is None:
            yield block
        elif not block.problem:
            found = list(map(split, block.items))
            numbers = [n for n, items in zip(block.numbers, found, strict=True) for _ in items]
            if numbers:
                yield block.part(list(chain.from_iterable(found)), numbers)


def _in_batches(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        items = block.items
        for first in range(0, len(items), BATCH_SIZE):
            last = min(first + BATCH_SIZE, len(items))
            end = block.start + (block.end - block.start) * last // len(items)
            yield block.part(items[first:last], block.numbers[first:last])._replace(end=end)


def _cut_notice(block: Block, index: int, item: str) -> str:
    place = f"{block.place(index)}: " if block.source else ""
    return f"{place}{shortened(item)!r} has too many results: the list was cut after the cheapest"
