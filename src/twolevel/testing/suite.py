"""Runs the tests of one grammar, and finds the rules that they leave untried."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from twolevel.compiler.pipeline import compile_grammar
from twolevel.compiler.twolc.syntax import Rule
from twolevel.engine import Engine
from twolevel.errors import InputError
from twolevel.explaining.aligning import align
from twolevel.explaining.explainer import MAX_LENGTH, Explainer, Explanation
from twolevel.explaining.rules import Alignment
from twolevel.explaining.sources import Sources
from twolevel.explaining.symbols import Splitter, is_silent
from twolevel.explaining.wording import describe, describe_alignment
from twolevel.files.source import Source
from twolevel.files.textfile import FilePath, TextFile
from twolevel.fst.transducer import EPSILON, Transducer
from twolevel.model import Model, load
from twolevel.testing.cases import FormTest, Outcome, PairTest
from twolevel.testing.reading import lexc_tests, pair_tests, yaml_tests

_RESULTS_SHOWN = 10


class Suite:
    """`files` are YAML tests if they are named so, and lexc otherwise."""

    def __init__(
        self,
        files: Iterable[FilePath],
        rules: FilePath | None,
        model: FilePath | None,
        resolve: bool,
        ignore: Iterable[str],
        max_states: int,
    ) -> None:
        self._max_states = max_states
        self._ignored = frozenset(ignore)
        given = list(map(TextFile.of, files))
        tables = [file for file in given if file.suffix in (".yaml", ".yml")]
        lexicons = [file for file in given if file not in tables]
        if (model is None) == (not lexicons and rules is None):
            raise InputError("give either a grammar (LEXC files, --rules or both) or a model")
        self._engine = None if model is None else load(model)._engine
        if self._engine:
            self._sources = Sources.kept_in(self._engine.sections) or Sources((), None)
        else:
            self._sources = Sources.read(lexicons, rules, resolve)
        self._pair_tests = list(pair_tests(self._sources.rules)) if self._sources.rules else []
        self._form_tests = [
            *([list(yaml_tests(Source.read(file))) for file in tables]),
            [test for source in self._sources.lexicons for test in lexc_tests(source)],
        ]
        if not self._pair_tests and not any(self._form_tests):
            raise InputError("found no tests: give a YAML file, or write !!€ comments")
        self._exercised: set[int] = set()

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(self._sources, self._max_states)

    @cached_property
    def _model(self) -> Model:
        engine, sources = self._engine, self._sources
        if engine is None:
            compiled = compile_grammar(
                sources.lexicons,
                sources.rules,
                resolve=sources.resolve,
                max_states=self._max_states,
            )
            engine = Engine.of_transducer(compiled.transducer)
        return Model(_without(engine, self._ignored) if self._ignored else engine)

    def run(self, *, extra_analyses: bool = False) -> list[Outcome]:
        """With `extra_analyses`, a form may have analyses that the tests do not list."""
        outcomes = [self._run_pair(test) for test in self._pair_tests]
        for tests in self._form_tests:
            outcomes += self._run_forms(tests, generating=True, forgiving=False)
            outcomes += self._run_forms(tests, generating=False, forgiving=extra_analyses)
        return outcomes

    def unexercised(self) -> list[Rule]:
        """After `run`: the rules that neither apply in a good example nor reject a bad one."""
        named = self.explainer.rules.named
        for test in (test for tests in self._form_tests for test in tests):
            if len(self._exercised) < len(named) and self._explains(test.analysis, test.form):
                for derivation in self._explain(test).derivations:
                    self._credit(derivation.alignment, test.wanted)
        return [rule for rule in named if rule.offset not in self._exercised]

    def _explains(self, analysis: str, form: str) -> bool:
        known = self._sources.lexicons or self._sources.rules
        return bool(known) and max(len(analysis), len(form)) <= MAX_LENGTH

    def _explain(self, test: FormTest) -> Explanation:
        if self._ignored:
            # The rules must see the ignored symbols, so look among the forms that hold them.
            explanation = self.explainer.explain(test.analysis)
            matching = tuple(
                found
                for found in explanation.derivations
                if test.form
                == "".join(b for _, b in found.alignment.pairs if b not in self._ignored)
            )
            return replace(explanation, derivations=matching or explanation.derivations)
        return self.explainer.explain(test.analysis, test.form)

    def _credit(self, alignment: Alignment, wanted: bool) -> None:
        if wanted != bool(alignment.faults):
            found = alignment.applied if wanted else alignment.broken
            self._exercised.update(rule.offset for _, rule in found)

    @cached_property
    def _splitter(self) -> Splitter:
        return Splitter(self.explainer.rules.symbols)

    def _run_pair(self, test: PairTest) -> Outcome:
        rules = self.explainer.rules
        lexical, surface = map(self._splitter.split, (test.lexical, test.surface))
        pairs = zip_longest(lexical, surface, fillvalue="")
        alignment = rules.judge(pair for pair in pairs if any(pair))
        self._credit(alignment, test.wanted)
        name = f"{'accept' if test.wanted else 'reject'} {test.lexical} -> {test.surface}"
        lines, advice = list(describe_alignment(rules, alignment)), []
        if alignment.faults and len(lexical) <= MAX_LENGTH:
            symbols = [symbol for symbol in lexical if not is_silent(symbol)]
            other = align(rules, symbols, "".join(surface), 1)[0]
            if not other.faults:
                advice = ["  the rules accept these strings if they are aligned thus:"]
                advice += list(describe_alignment(rules, other))[:2]
        if test.wanted == bool(alignment.faults):
            return Outcome(test.place, name, "\n".join(lines + advice))
        return Outcome(test.place, name, warning="\n".join(advice))

    def _run_forms(
        self, tests: list[FormTest], *, generating: bool, forgiving: bool
    ) -> Iterator[Outcome]:
        """One outcome for each input: the tests of a file that share it are taken together."""
        look_up: Callable[[str], list[str]] = self._generate if generating else self._analyse
        by_input: dict[str, list[tuple[str, FormTest]]] = defaultdict(list)
        for test in tests:
            given, result = (test.analysis, test.form)[:: 1 if generating else -1]
            by_input[given].append((result, test))
        for given, expected in by_input.items():
            results = look_up(given)
            lines = []
            for result, test in expected:
                if test.wanted != (result in results):
                    lines.append(f"  {'missing' if test.wanted else 'forbidden'}: {result}")
                    lines += self._reasons(test) if generating else []
            listed = {result for result, _ in expected}
            extra = [result for result in results if result not in listed]
            if extra and not forgiving and any(test.wanted for _, test in expected):
                more = len(extra) - _RESULTS_SHOWN
                shown = ", ".join(extra[:_RESULTS_SHOWN])
                lines.append(f"  unexpected: {shown}" + (f" and {more} more" if more > 0 else ""))
            name = f"{'generate' if generating else 'analyse'} {given}"
            yield Outcome(expected[0][1].place, name, "\n".join(lines))

    def _reasons(self, test: FormTest) -> list[str]:
        if not self._explains(test.analysis, test.form):
            return []
        explanation = self._explain(test)
        first = describe(
            self.explainer, replace(explanation, derivations=explanation.derivations[:1]), 1
        )
        return [f"    {line}" for line in first.splitlines() if line]

    def _generate(self, analysis: str) -> list[str]:
        return list(dict.fromkeys(result.form for result in self._model.generate(analysis)))

    def _analyse(self, form: str) -> list[str]:
        return list(dict.fromkeys(result.analysis for result in self._model.analyse(form)))


def _without(engine: Engine, ignored: frozenset[str]) -> Engine:
    """The model with these symbols taken out of its forms."""
    old = engine.transducer
    arcs = old.arcs.copy()
    numbers = [number for number, symbol in enumerate(old.symbols) if symbol in ignored]
    arcs["lower"][np.isin(arcs["lower"], numbers)] = EPSILON
    new = Transducer.from_arcs(old.symbols, old.sources(), arcs, old.final_weights)
    rest = {name: block for name, block in engine.sections.items() if "transducer/" not in name}
    return Engine.of_transducer(new, rest)
