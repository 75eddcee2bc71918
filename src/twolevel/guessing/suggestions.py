"""Entries for the unknown words of a text, with the forms of one root pooled as evidence."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from twolevel.analysis._paths import PathSearch
from twolevel.analysis.folding import fold
from twolevel.analysis.marks import speller_of
from twolevel.engine import Engine
from twolevel.errors import ModelError
from twolevel.fst.alphabet import encode
from twolevel.guessing.stems import ROOT_END, Pattern
from twolevel.progress import Progress, no_progress

_GUESSES, _BEAM = 60, 10.0
_PACK_GUESSES = 12
# One more form is worth this much weight, so a likelier reading can outdo a doubtful pooling.
_FORM_WORTH = 4.0

# An entry, and the lexicon that it goes into, if any.
_Key = tuple[str, str | None]


@dataclass(frozen=True)
class Suggestion:
    """`entry` is a line of lexc, for `lexicon`, or else a line of a user lexicon."""

    entry: str
    lexicon: str | None
    forms: dict[str, int]


def suggest(
    engine: Engine, counts: Mapping[str, int], progress: Progress = no_progress
) -> list[Suggestion]:
    """Best supported first. Each unknown word supports one entry."""
    reader = _PackGuesses(engine) if engine.is_pack else _GrammarGuesses(engine)
    words: Counter[str] = Counter()
    for word, count in counts.items():
        # A word that also occurs in lower case owes its capital to the sentence.
        words[word.lower() if word.lower() in counts else word] += count
    excess: dict[_Key, dict[str, float]] = defaultdict(dict)
    for done, word in enumerate(sorted(words)):
        if not done % 500:
            progress("Guessing", done, len(words))
        guesses = list(reader.guesses(word)) if any(map(str.isalpha, word)) else []
        for key, weight in guesses:
            excess[key].setdefault(word, weight - guesses[0][1])
    found = [
        Suggestion(*key, {word: words[word] for word in sorted(forms, key=lambda w: -words[w])})
        for key, forms in _cover(excess)
    ]
    return sorted(found, key=lambda each: (-len(each.forms), -sum(each.forms.values()), each.entry))


def _cover(excess: dict[_Key, dict[str, float]]) -> Iterator[tuple[_Key, list[str]]]:
    """Greedily, the entry that explains most of the words that are left."""
    explained: set[str] = set()

    def standing(key: _Key) -> float:
        left = [weight for word, weight in excess[key].items() if word not in explained]
        return sum(left) / len(left) - _FORM_WORTH * len(left) if left else float("inf")

    queue = [(standing(key), number, key) for number, key in enumerate(excess)]
    heapq.heapify(queue)
    while queue:
        earlier, number, key = heapq.heappop(queue)
        if (now := standing(key)) <= earlier:
            forms = [word for word in excess[key] if word not in explained]
            explained.update(forms)
            yield key, forms
        elif now < float("inf"):
            heapq.heappush(queue, (now, number, key))


class _PackGuesses:
    def __init__(self, engine: Engine) -> None:
        self._morphology = engine.morphology

    def guesses(self, word: str) -> Iterator[tuple[_Key, float]]:
        best = self._morphology.analyse_batch([word], 1, True)[0]
        if not best or all(morpheme.known for morpheme in best[0].morphemes):
            return
        for analysis in self._morphology.analyse_batch([word], _PACK_GUESSES, True)[0]:
            roots = [morpheme for morpheme in analysis.morphemes if not morpheme.known]
            if len(roots) == 1:
                form = fold(roots[0].form) if word.islower() else roots[0].form
                yield (f"{form}\t{roots[0].category}", None), analysis.weight


class _GrammarGuesses:
    def __init__(self, engine: Engine) -> None:
        if engine.is_learned:
            raise ModelError("a learned model cannot suggest stems: it has no inflection classes")
        if "patterns" not in engine.sections:
            raise ModelError(
                f"{engine.sections.origin} cannot suggest stems: compile it with --guess"
            )
        symbols = engine.transducer.symbols
        try:
            patterns = [Pattern(*map(str, fields)) for fields in engine.sections.json("patterns")]
        except TypeError as error:
            raise engine.sections.damaged("its stem patterns are malformed") from error
        marks = {ROOT_END.format(number): pattern for number, pattern in enumerate(patterns)}
        self._patterns = {
            number: marks[name] for number, name in enumerate(symbols) if name in marks
        }
        self._search = PathSearch(speller_of(engine.transducer), True)
        self._lookup = engine.analysis_lookup

    def guesses(self, word: str) -> Iterator[tuple[_Key, float]]:
        if any(self._lookup.lookup_batch([word, word.lower()], 1, False)):
            return
        for weight, text, _, leaves in self._search.marked_paths(encode(word), _GUESSES, _BEAM):
            for _, _, start, end, mark, _ in leaves:
                if pattern := self._patterns.get(mark):
                    yield (pattern.entry(text[start:end]), pattern.lexicon), weight
