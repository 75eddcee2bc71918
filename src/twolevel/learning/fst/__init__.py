"""Induces a two-level grammar from a word list, as lexc and twolc sources."""

from twolevel.compiler.pipeline import compile_grammar
from twolevel.files.sections import Block, prefixed
from twolevel.files.source import Source
from twolevel.learning.examples import Examples
from twolevel.learning.fst.alternations import Spelling
from twolevel.learning.fst.lexicon import write_lexicon
from twolevel.learning.fst.rules import write_rules

LEXICON, RULES = "lexicon.lexc", "spelling.twolc"


def write_sources(examples: Examples) -> dict[str, str]:
    """The text of the grammar's files, by name."""
    spelling = Spelling(examples)
    return {LEXICON: write_lexicon(spelling, examples.boundaries), RULES: write_rules(spelling)}


def learn(examples: Examples) -> dict[str, Block]:
    """The sections of the transducer that `write_sources` describes."""
    sources = {name: Source(name, text) for name, text in write_sources(examples).items()}
    grammar = compile_grammar([sources[LEXICON]], sources[RULES])
    return prefixed("transducer", grammar.transducer.to_blocks())
