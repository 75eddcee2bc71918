"""Compiles ordered rules with cdrewrite, into the tables that speech/rewriting.py reads."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import pynini

from twolevel.compiler.effort import Budget
from twolevel.compiler.limits import MAX_STATES, TooLargeError, check
from twolevel.compiler.rewrite.parser import Pattern, Rule, SymbolSet, parse_rules
from twolevel.files.sections import Block
from twolevel.files.source import Source
from twolevel.speech.rewriting import COPY, MAX_RULE_STATES, NOTHING

_MAX_CONTEXT_STATES = 200
_MAX_PRODUCT = 1_000_000
_MAX_CELLS = 2_000_000


def compile_rules(source: Source, symbols: Sequence[str]) -> dict[str, Block]:
    headers, classes = [], []
    finals: list[bool] = []
    cells: list[list[tuple[int, int]]] = []
    budget = Budget(MAX_STATES)
    for rule in parse_rules(source, symbols):
        columns = _columns(rule)
        width = max(columns) + 1
        try:
            transducer = _transducer(rule, columns, budget)
            cell_count = len(cells) + width * transducer.num_states()
            check(cell_count, _MAX_CELLS, "table cells, with the rules before it")
        except TooLargeError as error:
            message = f"this rule has too many states: it {error}; give it simpler contexts"
            raise source.error(rule.offset, message) from None
        starters = rule.target[0] if rule.target else range(256)
        headers.append((transducer.num_states(), width, max(columns[each] for each in starters)))
        classes.append(columns)
        written = {columns[symbol]: symbol for symbol in rule.replacement} | {0: NOTHING}
        never = pynini.Weight.zero(transducer.weight_type())
        for state in transducer.states():
            finals.append(transducer.final(state) != never)
            row: list[list[tuple[int, int]]] = [[] for _ in range(width)]
            for arc in transducer.arcs(state):
                output = COPY if arc.ilabel == arc.olabel != 0 else written[arc.olabel]
                row[arc.ilabel].append((output, arc.nextstate))
            cells += row
    return {
        "rules": np.array(headers, np.int32),
        "classes": np.array(classes, np.uint8),
        "finals": np.array(finals, np.uint8),
        "cells": np.array([0, *accumulate(map(len, cells))], np.uint32),
        "arcs": np.array([arc for cell in cells for arc in cell], np.int32),
    }


def _sets_in(pattern: Pattern) -> Iterator[SymbolSet]:
    if isinstance(pattern, frozenset):
        yield pattern
    else:
        for operand in pattern.operands:
            yield from _sets_in(operand)


def _columns(rule: Rule) -> list[int]:
    """Each byte's class, from 1; the classes that can start the target come first."""
    sets = [*rule.target, *_sets_in(rule.left), *_sets_in(rule.right)]
    sets += [frozenset([symbol]) for symbol in rule.replacement]
    signatures = [tuple(symbol not in each for each in sets) for symbol in range(256)]
    numbers = {signature: number for number, signature in enumerate(sorted(set(signatures)), 1)}
    return [numbers[signature] for signature in signatures]


def _transducer(rule: Rule, columns: list[int], budget: Budget) -> Any:
    def acceptor(pattern: Pattern) -> Any:
        if isinstance(pattern, frozenset):
            machine = pynini.Fst()
            machine.add_states(2)
            for label in sorted({columns[symbol] for symbol in pattern}):
                machine.add_arc(0, pynini.Arc(label, label, 0, 1))
            return machine.set_start(0).set_final(1)
        if pattern.operator == "union":
            return pynini.union(*map(acceptor, pattern.operands))
        return (
            row(pattern.operands).closure() if pattern.operator == "star" else row(pattern.operands)
        )

    def row(patterns: Sequence[Pattern]) -> Any:
        machine = pynini.accep("")
        for pattern in patterns:
            machine.concat(acceptor(pattern))
        return machine.rmepsilon()

    anything = acceptor(frozenset(range(256))).closure().optimize()
    target = row(rule.target)
    left, right = acceptor(rule.left), acceptor(rule.right)
    # cdrewrite determinises these without any limit.
    product = 1
    for machine in (left, pynini.reverse(right), pynini.reverse(target)):
        search = budget.without_epsilons(anything + machine)
        product *= budget.count_subsets(search, _MAX_CONTEXT_STATES)
    check(product * (max(columns) + len(rule.replacement)), _MAX_PRODUCT, "arcs")
    change = pynini.cross(target, row([frozenset([symbol]) for symbol in rule.replacement]))
    transducer = budget.without_epsilons(pynini.cdrewrite(change, left, right, anything))
    # As an acceptor of pairs, so that each copied symbol stays on the arc that reads it.
    pairs = pynini.EncodeMapper(transducer.arc_type(), encode_labels=True)
    budget.count_subsets(transducer.encode(pairs), 10 * MAX_RULE_STATES)
    transducer = pynini.determinize(transducer).minimize().decode(pairs)
    check(transducer.num_states(), MAX_RULE_STATES, "states")
    return _starting_at_zero(transducer)


def _starting_at_zero(machine: Any) -> Any:
    order = sorted(machine.states(), key=lambda state: state != machine.start())
    numbers = {state: number for number, state in enumerate(order)}
    result = pynini.Fst()
    result.add_states(len(order))
    for state, number in numbers.items():
        result.set_final(number, machine.final(state))
        for arc in machine.arcs(state):
            result.add_arc(number, pynini.Arc(arc.ilabel, arc.olabel, 0, numbers[arc.nextstate]))
    return result.set_start(0)
