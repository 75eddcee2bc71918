"""Sets of words of pairs, each kept over the few classes of pairs that it tells apart."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pynini
from numpy.typing import NDArray

from twolevel.compiler.limits import check, share
from twolevel.compiler.twolc.algebra import (
    EPSILON,
    FIRST_CLASS,
    GAP,
    Algebra,
    Bounded,
    step,
)
from twolevel.compiler.twolc.alphabet import EDGE_PAIR, ZERO, Alphabet, PairSet, members
from twolevel.compiler.twolc.expansion import Contexts
from twolevel.compiler.twolc.patterns import Pattern, replace_sets, sets_in
from twolevel.compiler.twolc.ruleset import REJECT, Table

Classes = tuple[PairSet, ...]

# Time grows with the square of the classes in a rule. It may have a 4,000th of --max-states.
_CLASS_SHARES, _LEAST_CLASSES = 4000, 100
_CLASSES = "classes of pairs"


@dataclass(frozen=True, eq=False)
class Language:
    """A deterministic acceptor, and the pairs that each of its classes stands for."""

    acceptor: pynini.Fst
    classes: Classes


def _numbers(classes: Classes, pairs: PairSet) -> int:
    """The classes inside `pairs`, as one bit for each."""
    return sum([1 << number for number, own in enumerate(classes) if own & pairs])


def _relabelling(coarse: Classes, fine: Classes) -> list[tuple[int, int]]:
    return [
        (old, new)
        for old, whole in enumerate(coarse, FIRST_CLASS)
        for new, part in enumerate(fine, FIRST_CLASS)
        if whole & part
    ]


class Languages:
    """Makes and combines the languages of one grammar.

    Subrules often differ only in which pairs their classes hold, so work is cached by shape.
    """

    def __init__(self, alphabet: Alphabet, max_states: int) -> None:
        self._bounded = Bounded(max_states)
        self._max_classes = max(_LEAST_CLASSES, share(max_states, _CLASS_SHARES))
        self._alphabet = alphabet
        self._algebras: dict[int, Algebra] = {}
        self._unions: dict[tuple[int, Contexts, Contexts], pynini.Fst] = {}
        self._contexts: dict[tuple[Contexts, Contexts], Language] = {}
        edge = 1 << EDGE_PAIR
        inside = step([(GAP, GAP), (FIRST_CLASS + 1, FIRST_CLASS + 1)], looped=True)
        one_edge = step([(FIRST_CLASS, FIRST_CLASS)])
        self._whole_words = Language(
            (one_edge + inside + one_edge).optimize().arcsort(), (edge, alphabet.everything & ~edge)
        )

    def _split(self, classes: Classes, sets: Iterable[PairSet]) -> Classes:
        """Cut the classes until none lies partly inside one of the sets."""
        for pairs in sets:
            classes = tuple(
                [part for whole in classes for part in (whole & pairs, whole & ~pairs) if part]
            )
            check(len(classes), self._max_classes, _CLASSES)
        return classes

    def _over(self, classes: Classes, language: Language) -> pynini.Fst:
        """The language's acceptor, over finer classes."""
        self._bounded.check_size(language.acceptor.num_states() * len(classes))
        relabelling = step([(GAP, GAP), *_relabelling(language.classes, classes)], looped=True)
        return self._bounded.image(language.acceptor, relabelling)

    def _union(self, acceptors: list[pynini.Fst]) -> pynini.Fst:
        """Two at a time, which keeps the automata on the way small."""
        if len(acceptors) <= 1:
            return acceptors[0] if acceptors else pynini.Fst()
        half = len(acceptors) // 2
        return self._bounded.minimal(
            self._union(acceptors[:half]).copy().union(self._union(acceptors[half:]))
        )

    def _algebra(self, classes: Classes) -> Algebra:
        if len(classes) not in self._algebras:
            self._algebras[len(classes)] = Algebra(len(classes), self._bounded)
        return self._algebras[len(classes)]

    def context(self, contexts: Contexts, exceptions: Contexts) -> Language:
        """The words with a gap in one of the contexts, and in none of the exceptions."""
        if (contexts, exceptions) not in self._contexts:
            self._contexts[contexts, exceptions] = self._build_context(contexts, exceptions)
        return self._contexts[contexts, exceptions]

    def _build_context(self, contexts: Contexts, exceptions: Contexts) -> Language:
        sets = sets_in(side for context in contexts + exceptions for side in context)
        classes = self._split((self._alphabet.everything,), sets)
        numbers = {pairs: _numbers(classes, pairs) for pairs in sets}
        algebra = self._algebra(classes)

        def numbered(some: Contexts) -> Contexts:
            return tuple((replace_sets(a, numbers), replace_sets(b, numbers)) for a, b in some)

        def either(some: Contexts) -> pynini.Fst:
            return self._union([algebra.context(left, right) for left, right in some])

        shape = len(classes), numbered(contexts), numbered(exceptions)
        if shape not in self._unions:
            acceptor = either(shape[1])
            if exceptions:
                acceptor = self._bounded.minimal(
                    self._bounded.difference(acceptor, either(shape[2]))
                )
            self._unions[shape] = acceptor
        return Language(self._unions[shape], classes)

    def _together(self, *languages: Language) -> tuple[Classes, list[pynini.Fst]]:
        classes = languages[0].classes
        for language in languages[1:]:
            classes = self._split(classes, language.classes)
        return classes, [self._over(classes, language) for language in languages]

    def union(self, languages: Sequence[Language]) -> Language:
        if len(languages) == 1:
            return languages[0]
        classes, acceptors = self._together(*languages)
        return Language(self._union(acceptors), classes)

    def difference(self, kept: Language, removed: Language) -> Language:
        classes, acceptors = self._together(kept, removed)
        return Language(self._bounded.minimal(self._bounded.difference(*acceptors)), classes)

    def elsewhere(self, context: Language) -> Language:
        anywhere = self._algebra(context.classes).any_context()
        return Language(self._bounded.difference(anywhere, context.acceptor), context.classes)

    def in_whole_words(self, context: Language) -> Language:
        """The part of a context that has an edge at each end and none inside."""
        classes, acceptors = self._together(context, self._whole_words)
        return Language(self._bounded.intersection(*acceptors), classes)

    def overlap(self, first: Language, second: Language) -> bool:
        relabelling = step([(GAP, GAP), *_relabelling(first.classes, second.classes)], looped=True)
        relabelled = self._bounded.composition(first.acceptor, relabelling)
        shared = self._bounded.composition(relabelled, second.acceptor)
        return bool(shared.num_states())

    def example(self, first: Language, second: Language) -> tuple[list[int], list[int]]:
        """The pairs before and after the gap in a shortest word of two overlapping contexts."""
        classes, acceptors = self._together(first, second)
        shared = self._bounded.intersection(*acceptors)
        not_final = pynini.Weight.zero(shared.weight_type())
        arrivals = {shared.start(): (shared.start(), EPSILON)}
        queue = [shared.start()]
        for state in queue:
            if shared.final(state) != not_final:
                break
            for arc in shared.arcs(state):
                if arc.nextstate not in arrivals:
                    arrivals[arc.nextstate] = state, arc.ilabel
                    queue.append(arc.nextstate)

        def plainest(label: int) -> int:
            def oddness(pair: int) -> tuple[bool, bool]:
                lexical, surface = self._alphabet.pairs[pair]
                return lexical != surface, not (lexical.isalpha() and lexical.islower())

            return min(members(classes[label - FIRST_CLASS]), key=oddness)

        labels = []
        while state != shared.start():
            state, label = arrivals[state]
            labels.append(label)
        labels = labels[-2:0:-1]  # In order, and without the edges.
        gap = labels.index(GAP)
        return list(map(plainest, labels[:gap])), list(map(plainest, labels[gap + 1 :]))

    def includes(self, wider: Language, narrower: Language) -> bool:
        return not self.difference(narrower, wider).acceptor.num_states()

    def pairs(self, pairs: PairSet, *, or_nothing: bool = False) -> Language:
        """Words of one pair, and the empty word if `or_nothing`."""
        classes = self._split((self._alphabet.everything,), [pairs])
        acceptor = step([(FIRST_CLASS, FIRST_CLASS)] if pairs else [])
        return Language(acceptor.set_final(0) if or_nothing else acceptor, classes)

    def strings(self, pattern: Pattern) -> Language:
        sets = sets_in([pattern])
        classes = self._split((self._alphabet.everything,), sets)
        numbered = replace_sets(pattern, {pairs: _numbers(classes, pairs) for pairs in sets})
        return Language(
            self._bounded.minimal(self._algebra(classes).acceptor(numbered).copy()), classes
        )

    def rivals(self, centre: Language) -> Language:
        """The other ways to realise the lexical side of `centre`."""
        alphabet = self._alphabet
        check(len(alphabet.pairs), self._max_classes, _CLASSES)
        classes = tuple(1 << number for number in range(len(alphabet.pairs)))
        changes = []
        for label, (lexical, _) in enumerate(alphabet.pairs, FIRST_CLASS):
            changes += [(label, FIRST_CLASS + n) for n in members(alphabet.with_lexical(lexical))]
            if lexical == ZERO:
                changes.append((label, EPSILON))
        own = self._over(classes, centre)
        realisations = self._bounded.minimal(self._bounded.image(own, step(changes, looped=True)))
        return Language(self._bounded.minimal(self._bounded.difference(realisations, own)), classes)

    def forbid(self, centre: Language, context: Language, skipped: PairSet) -> Table:
        """The table that rejects `centre` in `context`, and is blind to the `skipped` pairs."""
        classes, (around, inside) = self._together(context, centre)
        violations = self._bounded.minimal(self._algebra(classes).filled(around, inside))
        moves, final = _complement(violations, len(classes))
        class_of = np.empty(len(self._alphabet.pairs), np.int32)
        for number, pairs in enumerate(classes):
            class_of[list(members(pairs))] = number
        if skipped:
            class_of[list(members(skipped))] = len(classes)
            moves = np.column_stack([moves, np.arange(len(moves), dtype=np.int32)])
        return Table(class_of, moves, final)


def _complement(
    acceptor: pynini.Fst, class_count: int
) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """The moves and final states of a table that accepts what a minimal acceptor does not."""
    count = acceptor.num_states()
    # One more state stands for having left the acceptor.
    moves = np.full((count + 1, class_count), count, np.int32)
    final = np.ones(count + 1, np.bool_)
    if not count:
        return moves, final
    not_final = pynini.Weight.zero(acceptor.weight_type())
    for state in range(count):
        final[state] = acceptor.final(state) == not_final
        for arc in acceptor.arcs(state):
            moves[state, arc.ilabel - FIRST_CLASS] = arc.nextstate
    hopeless = ~final & (moves == np.arange(count + 1)[:, None]).all(axis=1)
    order = np.arange(count + 1, dtype=np.int32)
    order[[0, acceptor.start()]] = acceptor.start(), 0
    renumbered = np.where(hopeless, np.int32(REJECT), order)
    return renumbered[moves[order]], final[order]
