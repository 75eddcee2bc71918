"""AT&T text. Its readers disagree on epsilon, spaces and weights, so each has a dialect."""

from collections.abc import Iterable, Iterator, Sequence
from io import BufferedReader, BytesIO
from itertools import chain

import numpy as np

from twolevel.exchange.lines import by_state, formatted, texts
from twolevel.exchange.parsing import EPSILON_NAME, Side, Unreadable, assemble
from twolevel.files.reading import read_lines
from twolevel.files.textfile import TextFile
from twolevel.fst.transducer import Transducer

_ESCAPES = {" ": "@_SPACE_@", "\t": "@_TAB_@"}
_LARGEST_WEIGHT = float(np.finfo(np.float32).max)


def escape(symbol: str) -> str:
    for character, name in _ESCAPES.items():
        symbol = symbol.replace(character, name)
    return symbol


def unescape(symbol: str) -> str:
    for character, name in _ESCAPES.items():
        symbol = symbol.replace(name, character)
    return symbol.replace("@_COLON_@", ":")


def can_write(symbol: str, dialect: str) -> bool:
    if dialect == "lttoolbox" and symbol == "ε":
        return False
    return not set(symbol) & set("\n\r\t" if dialect == "foma" else "\n\r")


def names_of(symbols: Sequence[str], dialect: str) -> list[str]:
    # lt-comp takes an escape only if it is the whole symbol.
    plain = dialect in ("foma", "lttoolbox")
    names = [s if plain and s != "\t" else escape(s) for s in symbols[1:]]
    return ["<eps>" if dialect == "openfst" else "@0@", *names]


def write(transducer: Transducer, dialect: str) -> bytes:
    if dialect == "foma":
        transducer = transducer.inverted()
    arcs, sources = transducer.arcs, transducer.sources()
    finals = np.flatnonzero(np.isfinite(transducer.final_weights))
    if transducer.first_arc[1] == 0:  # Some readers take the first line's state for the start.
        arcs, sources, finals = arcs[:0], sources[:0], finals[finals == 0]
    names = texts([f"\t{name}" for name in names_of(transducer.symbols, dialect)])
    ending = "\n" if dialect == "foma" else "\t{}\n"
    arc_columns = [
        formatted(sources, "{}"),
        formatted(arcs["target"], "\t{}"),
        names[arcs["lower"]],
        names[arcs["upper"]],
        formatted(arcs["weight"], ending),
    ]
    blank = texts([""] * len(finals))
    final_weights = formatted(transducer.final_weights[finals], ending)
    final_columns = [formatted(finals, "{}"), blank, blank, blank, final_weights]
    return by_state(np.concatenate([sources, finals]), arc_columns, final_columns).encode()


def read(content: bytes, file: TextFile, dialect: str | None) -> Transducer:
    """Machines with `--` between them, such as lttoolbox's sections, are united."""
    lines = _lines(content, file)
    first = next(lines, "")
    if dialect is None and first.count("\t") == 5 and first.endswith("\t"):
        dialect = "lttoolbox"  # Only lt-print ends an arc with a tab.
    parser = _Parser(start_is_first=dialect == "openfst")
    parser.parse(chain([first], lines))
    if not (parser.finals or parser.rows):
        raise Unreadable("it is empty")
    epsilons = {"@0@", EPSILON_NAME}
    if dialect == "lttoolbox":
        epsilons.add("ε")
    elif dialect == "openfst" or (dialect is None and not epsilons & parser.labels.keys()):
        epsilons |= {"<eps>", "<epsilon>"}
    names = {n: "" if s in epsilons else unescape(s) for s, n in parser.labels.items()}
    start = parser.unite()
    final_weights = np.full(len(parser.states) + len(parser.starts[1:2]), np.inf)
    final_weights[list(parser.finals)] = list(parser.finals.values())
    sources, targets, inputs, outputs = np.array(parser.rows, np.int64).reshape(-1, 4).T
    sides = Side(inputs, names), Side(outputs, names)
    weights = np.array(parser.weights)
    transducer = assemble(sources, targets, *sides, weights, final_weights, start)
    return transducer.inverted() if dialect == "foma" else transducer


def _lines(content: bytes, file: TextFile) -> Iterator[str]:
    for lines in read_lines(BufferedReader(BytesIO(content)), file, len(content) + 1):
        if lines.problem:
            raise Unreadable(f"in line {lines.first}, {lines.problem}")
        yield from lines.text[:-1].split("\n")


class _Parser:
    def __init__(self, start_is_first: bool) -> None:
        self._start_is_first = start_is_first
        self.states: dict[tuple[int, int], int] = {}
        self.labels = {"": 0}
        self.starts: list[int] = []
        self.rows: list[int] = []  # Source, target, input and output of each arc in turn.
        self.weights: list[float] = []
        self.finals: dict[int, float] = {}

    def parse(self, lines: Iterable[str]) -> None:
        machine, first_state = 0, None
        for number, line in enumerate(lines, 1):
            if line == "--":
                self._end_machine(machine, first_state)
                machine, first_state = machine + 1, None
            elif line.strip():
                fields = line.rstrip("\t").split("\t") if "\t" in line else line.split()
                try:
                    state = self._add(machine, fields)
                except ValueError:
                    raise Unreadable(
                        f"line {number} is not an arc or a final state of AT&T text: {line[:60]!r}"
                    ) from None
                first_state = state if first_state is None else first_state
        self._end_machine(machine, first_state)

    def unite(self) -> int:
        """The start state, which is a new one if there are several machines."""
        if len(self.starts) == 1:
            return self.starts[0]
        for start in self.starts:
            self.rows += len(self.states), start, 0, 0
            self.weights.append(0.0)
        return len(self.states)

    def _end_machine(self, machine: int, first_state: int | None) -> None:
        if first_state is not None:
            zero = self.states.get((machine, 0), first_state)
            self.starts.append(first_state if self._start_is_first else zero)

    def _add(self, machine: int, fields: list[str]) -> int:
        states, labels = self.states, self.labels
        if len(fields) not in (1, 2, 4, 5):
            raise ValueError
        weight = float(fields[-1].replace(",", ".")) if len(fields) in (2, 5) else 0.0
        if not (abs(weight) <= _LARGEST_WEIGHT or weight == np.inf):
            raise ValueError
        source = states.setdefault((machine, int(fields[0])), len(states))
        if len(fields) <= 2:
            self.finals[source] = weight
            return source
        self.rows += (
            source,
            states.setdefault((machine, int(fields[1])), len(states)),
            labels.setdefault(fields[2], len(labels)),
            labels.setdefault(fields[3], len(labels)),
        )
        self.weights.append(weight)
        return source
