"""From subrules to tables. Every arrow comes down to forbidding some strings in some context.

Conflicts are treated as hfst-twolc treats them: rules that restrict one pair with `=>` pool their
contexts, and `<=` rules that disagree both hold, unless the caller asks to resolve them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from twolevel.compiler.limits import TooLargeError, check, share
from twolevel.compiler.twolc.alphabet import ZERO, PairSet, members, spell_pair
from twolevel.compiler.twolc.expansion import Grammar, Subrule
from twolevel.compiler.twolc.languages import Language, Languages
from twolevel.compiler.twolc.ruleset import CompiledRule, RuleSet, Table
from twolevel.compiler.twolc.syntax import Arrow
from twolevel.errors import GrammarWarning
from twolevel.progress import Progress

_RESTRICTING = (Arrow.RESTRICTS, Arrow.BOTH)
_COERCING = (Arrow.COERCES, Arrow.BOTH)
_COMPARISON_SHARES = 10
_CELLS_PER_STATE = 5


@dataclass(eq=False)
class _Coercion:
    """`pair <= context`. Resolving a conflict narrows the context."""

    subrule: Subrule
    pair: int
    context: Language


@dataclass(frozen=True, eq=False)
class Conflict:
    """Two subrules that demand different pairs, and a word in which both do."""

    subrules: tuple[Subrule, Subrule]
    pairs: tuple[int, int]
    example: tuple[list[int], list[int]]


def inspect_rules(
    grammar: Grammar, *, resolve: bool, progress: Progress, max_states: int
) -> tuple[RuleSet, list[Conflict], set[Subrule]]:
    """The rules, their conflicts, and the subrules whose contexts no word can match."""
    builder = _Builder(grammar, resolve, progress, max_states)
    return builder.build(), list(builder.conflicts()), builder.without_context()


def build_rules(grammar: Grammar, *, resolve: bool, progress: Progress, max_states: int) -> RuleSet:
    return _Builder(grammar, resolve, progress, max_states).build()


class _Builder:
    def __init__(
        self, grammar: Grammar, resolve: bool, progress: Progress, max_states: int
    ) -> None:
        self._max_states = max_states
        self._cells = 0
        self._grammar = grammar
        self._alphabet = grammar.alphabet
        self._resolve = resolve
        self._progress = progress
        self._languages = Languages(grammar.alphabet, max_states)
        self._contexts: dict[Subrule, Language] = {}
        self._whole_words: dict[Language, Language] = {}
        self._overlaps: dict[tuple[Language, Language], bool] = {}
        # A named rule is known here by its offset, since names may repeat.
        self._tables: dict[int, list[Table]] = defaultdict(list)
        self._diacritics: dict[int, PairSet] = defaultdict(int)
        self._conflicts: dict[tuple[int, int], GrammarWarning] = {}
        self._clashes: list[tuple[_Coercion, _Coercion]] = []

    def build(self) -> RuleSet:
        grammar = self._grammar
        self._count_comparisons()
        for subrule in self._each("compiling contexts"):
            with self._blaming(subrule):
                context = self._languages.context(subrule.contexts, subrule.exceptions)
            self._contexts[subrule] = context
            self._diacritics[subrule.rule.offset] |= subrule.diacritics
        pools = self._pools()
        coercions = self._coercions()
        for subrule in self._each("compiling rules"):
            with self._blaming(subrule):
                self._build_subrule(subrule, pools[subrule], coercions[subrule])
        rules = (CompiledRule(r, tuple(self._tables[r.offset])) for r in grammar.file.rules)
        warnings = (*grammar.warnings, *self._conflicts.values())
        return RuleSet(grammar.alphabet, tuple(rules), warnings)

    def conflicts(self) -> Iterator[Conflict]:
        for first, second in self._clashes:
            with self._blaming(second.subrule):
                word = self._languages.example(first.context, self._in_whole_words(second.context))
            yield Conflict((first.subrule, second.subrule), (first.pair, second.pair), word)

    def without_context(self) -> set[Subrule]:
        found = set()
        for subrule, context in self._contexts.items():
            with self._blaming(subrule):
                if not self._in_whole_words(context).acceptor.num_states():
                    found.add(subrule)
        return found

    def _each(self, stage: str) -> Iterator[Subrule]:
        for done, subrule in enumerate(self._grammar.subrules):
            self._progress(stage, done, len(self._grammar.subrules))
            yield subrule

    @contextmanager
    def _blaming(self, subrule: Subrule) -> Iterator[None]:
        try:
            yield
        except TooLargeError as error:
            rule = subrule.rule
            message = error.message(f'rule "{rule.name}"', "simplify it", self._max_states)
            raise self._grammar.file.source.error(rule.offset, message) from None

    def _centre_pairs(self, subrule: Subrule, arrows: tuple[Arrow, ...]) -> Iterator[int]:
        """Its pairs, if it has one of these arrows. String centres take no part in conflicts."""
        if subrule.rule.arrow in arrows and not subrule.rule.string_centre:
            assert isinstance(subrule.centre, int)
            yield from members(subrule.centre)

    def _pools(self) -> dict[Subrule, dict[tuple[Subrule, ...], PairSet]]:
        """The subrules that restrict the same pairs, filed under the first of them."""
        restricting = defaultdict(list)
        for subrule in self._grammar.subrules:
            for pair in self._centre_pairs(subrule, _RESTRICTING):
                restricting[pair].append(subrule)
        pools: dict[Subrule, dict[tuple[Subrule, ...], PairSet]]
        pools = defaultdict(lambda: defaultdict(int))
        for pair, pool in restricting.items():
            pools[pool[0]][tuple(pool)] |= 1 << pair
            for subrule in pool:
                self._diacritics[pool[0].rule.offset] |= subrule.diacritics
        return pools

    def _count_comparisons(self) -> None:
        """Each demand on a lexical symbol is compared with all the earlier ones."""
        demands: Counter[str] = Counter()
        comparisons, limit = 0, share(self._max_states, _COMPARISON_SHARES)
        for subrule in self._grammar.subrules:
            for pair in self._centre_pairs(subrule, _COERCING):
                lexical = self._alphabet.pairs[pair][0]
                comparisons += demands[lexical]
                demands[lexical] += 1
            with self._blaming(subrule):
                check(comparisons, limit, "checks for conflicts, with the rules before it")

    def _coercions(self) -> dict[Subrule, list[_Coercion]]:
        coercions: dict[Subrule, list[_Coercion]] = defaultdict(list)
        by_lexical: dict[str, list[_Coercion]] = defaultdict(list)
        for subrule in self._each("checking conflicts"):
            for pair in self._centre_pairs(subrule, _COERCING):
                coercion = _Coercion(subrule, pair, self._contexts[subrule])
                rivals = by_lexical[self._alphabet.pairs[pair][0]]
                with self._blaming(subrule):
                    for earlier in rivals:
                        self._settle(earlier, coercion)
                rivals.append(coercion)
                coercions[subrule].append(coercion)
        return coercions

    def _in_whole_words(self, context: Language) -> Language:
        if context not in self._whole_words:
            self._whole_words[context] = self._languages.in_whole_words(context)
        return self._whole_words[context]

    def _overlap(self, first: Language, second: Language) -> bool:
        if (first, second) not in self._overlaps:
            found = self._languages.overlap(first, self._in_whole_words(second))
            self._overlaps[first, second] = found
        return self._overlaps[first, second]

    def _settle(self, earlier: _Coercion, later: _Coercion) -> None:
        """Resolve or report the conflict, if there is one, of two demands on a lexical symbol."""
        rules = earlier.subrule.rule, later.subrule.rule
        key = rules[0].offset, rules[1].offset
        worth_a_warning = earlier.pair != later.pair and key not in self._conflicts
        if not (worth_a_warning or self._resolve):
            return
        if not self._overlap(earlier.context, later.context):
            return
        if self._resolve:
            for wider, narrower in ((earlier, later), (later, earlier)):
                if self._languages.includes(wider.context, self._in_whole_words(narrower.context)):
                    wider.context = self._languages.difference(wider.context, narrower.context)
                    self._diacritics[wider.subrule.rule.offset] |= narrower.subrule.diacritics
                    return
        if worth_a_warning:
            first, second = (spell_pair(*self._alphabet.pairs[c.pair]) for c in (earlier, later))
            line = self._grammar.file.source.locate(rules[0].offset).line
            self._clashes.append((replace(earlier), replace(later)))
            self._conflicts[key] = self._grammar.file.source.warning(
                rules[1].offset,
                f'rule "{rules[1].name}" demands {second} in a context where rule '
                f'"{rules[0].name}" (line {line}) demands {first}: such words have no surface form',
            )

    def _build_subrule(
        self,
        subrule: Subrule,
        pools: dict[tuple[Subrule, ...], PairSet],
        coercions: list[_Coercion],
    ) -> None:
        languages, arrow, context = self._languages, subrule.rule.arrow, self._contexts[subrule]
        if arrow is Arrow.FORBIDS:
            self._forbid(languages.strings(subrule.centre), context, subrule)
        elif subrule.rule.string_centre:
            centre = languages.strings(subrule.centre)
            if arrow in _RESTRICTING:
                self._forbid(centre, languages.elsewhere(context), subrule)
            if arrow in _COERCING:
                self._forbid(languages.rivals(centre), context, subrule)
        for pool, pairs in pools.items():
            allowed = languages.union(list(dict.fromkeys(self._contexts[s] for s in pool)))
            self._forbid(languages.pairs(pairs), languages.elsewhere(allowed), *pool)
        for own_context in dict.fromkeys(coercion.context for coercion in coercions):
            demanded = [coercion.pair for coercion in coercions if coercion.context is own_context]
            self._forbid(self._rivals(demanded), own_context, subrule)

    def _rivals(self, demanded: list[int]) -> Language:
        """What may not stand where these pairs are demanded: for an insertion, also nothing."""
        rivals, inserts = 0, False
        for pair in demanded:
            lexical = self._alphabet.pairs[pair][0]
            rivals |= self._alphabet.with_lexical(lexical) & ~(1 << pair)
            inserts |= lexical == ZERO
        return self._languages.pairs(rivals, or_nothing=inserts)

    def _forbid(self, centre: Language, context: Language, *owners: Subrule) -> None:
        skipped = self._alphabet.diacritic_pairs & ~self._diacritics[owners[0].rule.offset]
        table = self._languages.forbid(centre, context, skipped)
        self._cells += table.moves.size + table.class_of.size
        limit = _CELLS_PER_STATE * self._max_states
        check(self._cells, limit, "table cells, with the rules before it")
        for offset in {owner.rule.offset for owner in owners}:
            self._tables[offset].append(table)
