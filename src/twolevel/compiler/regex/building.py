"""Builds the transducers of parsed expressions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pynini

from twolevel.compiler.effort import Fst, concatenate, size
from twolevel.compiler.limits import TooLargeError, check, share
from twolevel.compiler.regex import calculus
from twolevel.compiler.regex.calculus import Calculus, OperandError
from twolevel.compiler.regex.syntax import Expression
from twolevel.files.source import Source
from twolevel.fst.transducer import RESERVED_SYMBOLS, Transducer

_SUBSTITUTIONS = ("substitute", "substitute_pair")
# All expressions together may have a fifth of --max-states, besides so much for each.
_SHARES, _ORDINARY_SIZE = 5, 200


class ExpressionBuilder:
    """`symbols` must hold every symbol of every expression; `?` matches those that are letters."""

    def __init__(
        self,
        source: Source,
        symbols: tuple[str, ...],
        is_letter: Callable[[str], bool],
        max_states: int,
    ) -> None:
        self._source = source
        self._max_states = max_states
        self._kept = 0
        self._numbers = {symbol: number for number, symbol in enumerate(symbols)}
        self._definitions: dict[str, Fst] = {}
        self._places: dict[str, Expression] = {}
        letters = filter(is_letter, symbols[len(RESERVED_SYMBOLS) :])
        self._calculus = over = Calculus(
            symbols, (self._numbers[letter] for letter in letters), max_states
        )
        self._operators: dict[str, Callable[..., Fst]] = {
            "any": lambda: over.any_symbol,
            "complement": over.complement,
            "compose": over.compose,
            "concatenate": concatenate,
            "contains": over.contains,
            "contains_at_most_once": over.contains_at_most_once,
            "contains_once": over.contains_once,
            "cross": over.cross,
            "group": lambda fst: fst,
            "ignore": over.ignore,
            "intersect": over.intersect,
            "invert": pynini.invert,
            "lenient_compose": over.lenient_compose,
            "lower": lambda fst: pynini.project(fst, "output"),
            "lower_priority": over.lower_priority,
            "optional": lambda fst: calculus.union(fst, calculus.path([])),
            "other_symbol": over.other_symbol,
            "reverse": pynini.reverse,
            "subtract": over.subtract,
            "union": calculus.union,
            "upper": lambda fst: pynini.project(fst, "input"),
            "upper_priority": over.upper_priority,
        }

    def define(self, name: str, expression: Expression) -> None:
        with self._located(expression):
            fst = self._calculus.optimise(self._evaluate(expression))
            self._keep(size(fst))
        self._definitions[name] = fst
        self._places[name] = expression

    def defined(self, name: str) -> Transducer:
        with self._located(self._places[name]):
            return self._calculus.finish(self._definitions[name])

    def build(self, expression: Expression) -> Transducer:
        with self._located(expression):
            machine = self._calculus.finish(self._evaluate(expression))
            self._keep(machine.state_count + len(machine.arcs))
        return machine

    def count_copy(self, name: str, machine: Transducer, exits: int) -> None:
        """Count one more copy of a definition, with `exits` arcs at each of its ends."""
        ends = int(np.isfinite(machine.final_weights).sum())
        with self._located(self._places[name]):
            self._keep(machine.state_count + len(machine.arcs) + ends * exits)

    def _keep(self, parts: int) -> None:
        self._kept += max(0, parts - _ORDINARY_SIZE)
        check(self._kept, share(self._max_states, _SHARES), "states and arcs, with those before it")

    @contextmanager
    def _located(self, node: Expression) -> Iterator[None]:
        try:
            yield
        except OperandError as error:
            raise self._source.error(node.offset, str(error)) from None
        except TooLargeError as error:
            message = error.message("this expression", "simplify it", self._max_states)
            raise self._source.error(node.offset, message) from None

    def _evaluate(self, root: Expression) -> Fst:
        """Without recursion, since a chain of operators is as deep as it is long."""
        pending = [(root, False)]
        parts: list[Fst] = []
        held = [0]  # The size of each beginning of `parts`.
        spelt_out = 0  # What only keeps in step with the text is not held to the limit.
        while pending:
            node, is_ready = pending.pop()
            operands = self._machine_operands(node)
            if operands and not is_ready:
                pending += [(node, True), *((operand, False) for operand in reversed(operands))]
                continue
            first = len(parts) - len(operands)
            with self._located(node):
                parts[first:] = [self._apply(node, parts[first:])]
                held[first + 1 :] = [held[first] + size(parts[-1])]
                if not operands and node.operator != "any" and node.text not in self._definitions:
                    spelt_out += 2 * (held[-1] - held[-2])
                self._calculus.check_size(held[-1] - spelt_out)
        return parts[0]

    def _machine_operands(self, node: Expression) -> Sequence[Expression]:
        if node.operator in _SUBSTITUTIONS:
            return node.operands[:1]
        return () if self._single_pair(node) else node.operands

    def _apply(self, node: Expression, parts: list[Fst]) -> Fst:
        operator = node.operator
        if operator == "symbol" and node.text in self._definitions:
            return self._definitions[node.text]
        if pair := self._single_pair(node):
            return calculus.one_of([pair])
        if operator == "string":
            return calculus.path([self._numbers[letter] for letter in node.text])
        if operator in _SUBSTITUTIONS:
            return self._substitute(operator, parts[0], node.operands[1:])
        if operator == "cross" and _is_any_against_epsilon(node):
            return calculus.union(self._calculus.cross(*parts), calculus.path([]))
        if operator == "repeat":
            return self._calculus.repeat(parts[0], *map(int, node.numbers))
        if operator == "weigh":
            return calculus.weigh(parts[0], node.numbers[0])
        if operator == "contains" and node.numbers:
            return self._calculus.contains_weighted(parts[0], node.numbers[0])
        return self._operators[operator](*parts)

    def _label(self, node: Expression) -> int | None:
        if node.operator != "symbol" or node.text in self._definitions:
            return None
        return self._numbers[node.text]

    def _single_pair(self, node: Expression) -> tuple[int, int] | None:
        """The labels of `a` or `a:b`, which are common enough to deserve a short way."""
        sides = node.operands if node.operator == "cross" else (node, node)
        upper, lower = map(self._label, sides)
        return None if upper is None or lower is None else (upper, lower)

    def _substitute(self, operator: str, fst: Fst, operands: Sequence[Expression]) -> Fst:
        labels = []
        for operand in operands:
            label = self._label(operand)
            if label is None:
                raise self._source.error(operand.offset, "a substitution takes plain symbols")
            labels.append(label)
        fst = self._calculus.optimise(fst)
        if operator == "substitute":
            return self._calculus.substitute(fst, labels[0], labels[1:])
        return self._calculus.substitute_pair(fst, labels[:2], labels[2:])


def _is_any_against_epsilon(pair: Expression) -> bool:
    """In HFST, the `?` of `?:0` and `0:?` also matches nothing, though that of `[?]:0` does not."""
    sides = {(side.operator, side.text) for side in pair.operands}
    return pair.text == ":" and sides == {("any", "?"), ("symbol", "")}
