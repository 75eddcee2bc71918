"""All that the scoring kernels share: the transducer, the word grammar and the trained tables."""

from dataclasses import dataclass

from twolevel.analysis._paths import Speller
from twolevel.analysis.conventions import Conventions, category_of
from twolevel.analysis.marks import speller_of
from twolevel.files.sections import Sections
from twolevel.fst.transducer import Transducer
from twolevel.ranking._grammar import Grammar
from twolevel.ranking.tables import RankerTables
from twolevel.ranking.word_grammar import WordGrammar

# The search for paths caps its steps, so this caps their text.
_LONGEST_SYMBOL = 1000


@dataclass(frozen=True)
class Ranker:
    speller: Speller
    grammar: Grammar
    tables: RankerTables
    conventions: Conventions
    last_resort_mark: int
    # How many of the transducer's paths are ranked, and how much dearer than the best they may be.
    first_search: tuple[int, float] = (32, 11.0)
    second_search: tuple[int, float] = (200, 22.0)

    @property
    def last_resort_tags(self) -> str:
        return self.conventions.last_resort

    @classmethod
    def read(cls, transducer: Transducer, sections: Sections) -> "Ranker":
        """From a pack's `morphology` sections."""
        try:
            conventions = Conventions.from_settings(sections.json("settings"))
        except ValueError as error:
            raise sections.damaged(f"in its morphology, {error}") from error
        mark = f"@root.{category_of(conventions.last_resort)}@"
        symbols = transducer.symbols
        if max(map(len, symbols)) > _LONGEST_SYMBOL:
            raise sections.damaged(f"a symbol has over {_LONGEST_SYMBOL:,} characters")
        return cls(
            speller_of(transducer),
            WordGrammar.from_sections(sections).kernel(symbols),
            RankerTables.from_sections(sections.under("ranker")),
            conventions,
            symbols.index(mark) if mark in symbols else 0,
        )
