"""Answers "why this form, and why not that one?" for a grammar."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from twolevel.compiler.lexc.parsing import parse_lexc
from twolevel.compiler.limits import MAX_STATES
from twolevel.errors import InputError
from twolevel.explaining.aligning import align
from twolevel.explaining.network import Network
from twolevel.explaining.rules import Alignment, Rules
from twolevel.explaining.sources import Sources
from twolevel.explaining.symbols import Splitter, is_silent
from twolevel.explaining.walking import DeadEnd, Path, Walk

MAX_PATHS = 100
MAX_LENGTH = 200
# How many tables a near miss may break, when only the word is given.
_TOLERANCES = (0, 1, 2)
# Each step of tolerance makes a walk several times larger.
_SIZE_WORTH_WIDENING = 40_000


@dataclass(frozen=True)
class Derivation:
    path: Path
    alignment: Alignment


@dataclass(frozen=True)
class Explanation:
    """The derivations that the rules accept; failing those, the nearest; or else a dead end."""

    derivations: tuple[Derivation, ...]
    dead_end: DeadEnd | None = None
    cut: bool = False

    @property
    def accepted(self) -> bool:
        return any(not derivation.alignment.faults for derivation in self.derivations)


class Explainer:
    def __init__(self, sources: Sources, max_states: int = MAX_STATES) -> None:
        self._max_states = max_states
        self.sources = sources
        self.rules = Rules(sources.rules, sources.resolve, max_states)

    @cached_property
    def network(self) -> Network:
        return Network(parse_lexc(self.sources.lexicons), self._max_states)

    def explain(
        self, analysis: str | None = None, word: str | None = None, lexical: str | None = None
    ) -> Explanation:
        """A lexical form is put to the rules alone. With no lexicon, so is an analysis."""
        if any(len(text or "") > MAX_LENGTH for text in (analysis, word, lexical)):
            raise InputError(f"only strings of up to {MAX_LENGTH} characters can be explained")
        if lexical is None and not self.sources.lexicons:
            if analysis is None:
                raise InputError("there is no lexicon to look the word up in: give --lexical too")
            lexical = analysis.replace("%", "%%").replace("0", "%0")
        if lexical is not None:
            declared = self.network.lexc.multichar_symbols if self.sources.lexicons else ()
            symbols = Splitter([*self.rules.symbols, *declared]).split(lexical)
            seen = tuple(symbol for symbol in symbols if not is_silent(symbol))
            return self._derive([Path((), "", seen)], word, cut=False)
        if analysis is not None:
            walk = Walk(self.network, analysis)
            return self._follow(walk, word) or Explanation((), walk.dead_end(), walk.cut)
        walks = []
        for tolerance in _TOLERANCES if self.rules.named else (0,):
            walks.append(Walk(self.network, word or "", self.rules, tolerance))
            if explanation := self._follow(walks[-1], word):
                return explanation
            if walks[-1].size > _SIZE_WORTH_WIDENING:
                break
        return Explanation((), walks[0].dead_end(), walks[0].cut)

    def _follow(self, walk: Walk, word: str | None) -> Explanation | None:
        paths = list(islice(walk.paths(), MAX_PATHS + 1))
        if not paths:
            return None
        return self._derive(paths[:MAX_PATHS], word, cut=walk.cut or len(paths) > MAX_PATHS)

    def _derive(self, paths: list[Path], word: str | None, *, cut: bool) -> Explanation:
        alignments = {
            lexical: align(self.rules, lexical, word, 1 if word is not None else MAX_PATHS)
            for lexical in dict.fromkeys(path.lexical for path in paths)
        }
        distinct = {
            tuple(e.offset for e in p.entries) + p.lexical + (p.analysis,): p for p in paths
        }
        found = [Derivation(p, each) for p in distinct.values() for each in alignments[p.lexical]]
        least = min(_distance(derivation.alignment) for derivation in found)
        cut |= any(len(each) == MAX_PATHS for each in alignments.values())
        return Explanation(tuple(d for d in found if _distance(d.alignment) == least), cut=cut)


def _distance(alignment: Alignment) -> tuple[int, int]:
    return len(alignment.infeasible), len(alignment.broken)
