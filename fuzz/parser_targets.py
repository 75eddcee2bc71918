"""What is done with each input of parsers.py. A target takes bytes and a scratch folder."""

import shutil
from contextlib import suppress
from pathlib import Path

import twolevel
from twolevel.building.pack import build_pack
from twolevel.checking.grammar import check_grammar
from twolevel.checking.report import as_json, as_text
from twolevel.compiler.lexc.parsing import parse_lexc
from twolevel.compiler.pipeline import compile_grammar
from twolevel.compiler.rewrite.tables import compile_rules as compile_ordered_rules
from twolevel.compiler.twolc import compile_rules
from twolevel.compiler.wordgrammar.compiling import compile_word_grammar
from twolevel.drawing.lexicons import draw_lexicons
from twolevel.drawing.rules import draw_rule
from twolevel.engine import Engine
from twolevel.errors import ModelError, TwolevelError
from twolevel.explaining.explainer import Explainer
from twolevel.explaining.sources import Sources
from twolevel.explaining.wording import describe
from twolevel.files.sections import Sections
from twolevel.files.source import Source
from twolevel.ranking.word_grammar import WordGrammar
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.symbols import FIXED_SYMBOLS
from twolevel.testing.reading import lexc_tests, pair_tests, yaml_tests
from twolevel.training.gold import read_counts, read_gold

SAMPLES = Path(__file__).resolve().parent / "samples"
_SYMBOLS = [*FIXED_SYMBOLS, "<x>", *"abcde"]


def _source(data):
    return Source("fuzzed", data.decode(errors="replace").replace("\r", "\n"))


def _loaded(load):
    """What has just been compiled cannot be damaged."""
    try:
        return load()
    except ModelError as error:
        raise AssertionError("what was compiled does not load") from error


def _check(lexicons, rules, resolve=False):
    findings = check_grammar(lexicons, rules, resolve=resolve)
    list(as_text(findings, everything=True))
    as_json(findings)


def _compile_and_explain(lexicons, rules, resolve=False):
    transducer = compile_grammar(lexicons, rules, resolve=resolve).transducer
    _loaded(lambda: twolevel.Model(Engine.of_transducer(transducer))).analyse("ab")
    explainer = Explainer(Sources(tuple(lexicons), rules, resolve))
    for analysis, word in (("ab+N", None), (None, "ab"), ("ca+N", "cb")):
        describe(explainer, explainer.explain(analysis, word), 3)


def lexc(data, scratch):
    source, rules = _source(data), Source.read(SAMPLES / "plain.twolc")
    _check([source], None if len(data) % 2 else rules)
    draw_lexicons(parse_lexc([source])).dot()
    _compile_and_explain([source], None if len(data) % 2 else rules)


def regex(data, scratch):
    head = b"Multichar_Symbols +N @P.F.v@\nDefinitions\nV = a | e ;\nX = "
    _compile_and_explain([_source(head + data + b" ;\nLEXICON Root\n< X > # ;\n")], None)


def twolc(data, scratch):
    source, resolve = _source(data), bool(len(data) % 2)
    lexicons = [Source.read(SAMPLES / "plain.lexc")]
    _check(lexicons, source, resolve)
    rules = compile_rules(source, resolve=resolve)
    for rule in rules.rules[:2]:
        draw_rule(rules, rule).dot()
    _compile_and_explain(lexicons, source, resolve)


def word_grammar(data, scratch):
    block = compile_word_grammar(_source(data)).to_block()
    _loaded(lambda: WordGrammar.from_sections(Sections({"word_grammar": block})))


def ordered_rules(data, scratch):
    blocks = compile_ordered_rules(_source(data), _SYMBOLS)
    _loaded(lambda: OrderedRules(Sections(blocks))).apply(bytes(map(_SYMBOLS.index, "#abcab#")))


def _pack(scratch):
    sections = build_pack("xx", scratch)
    twolevel.Model(Engine(sections)).save(scratch / "xx.tlm")
    return twolevel.load(scratch / "xx.tlm")


def _with_pack_sources(scratch):
    if not (scratch / "rules").exists():
        for folder in ("rules", "lexc"):
            shutil.copytree(SAMPLES / "pack", scratch / folder / "xx")
    return scratch / "rules" / "xx"


def pack_settings(data, scratch):
    folder = _with_pack_sources(scratch)
    (folder / "speech.toml").unlink(missing_ok=True)
    (folder / "pack.toml").write_bytes(data)
    model = _pack(scratch)
    _loaded(lambda: model.analyse("abba"))


def speech_settings(data, scratch):
    (_with_pack_sources(scratch) / "speech.toml").write_bytes(data)
    model = _pack(scratch)
    _loaded(lambda: [model.pronounce(word) for word in ("abba", "bab")])


def user_lexicon(data, scratch):
    if not (scratch / "xx.tlm").exists():
        _with_pack_sources(scratch)
        _pack(scratch)
    (scratch / "mine.tsv").write_bytes(data)
    model = twolevel.load(scratch / "xx.tlm", lexicon=scratch / "mine.tsv")
    model.analyse("baba")
    model.pronounce("baba")


def gold_file(data, scratch):
    (scratch / "gold.tsv").write_bytes(data)
    for read in (read_gold, read_counts):
        with suppress(TwolevelError):
            read(scratch / "gold.tsv")


def grammar_tests(data, scratch):
    for read in (yaml_tests, lexc_tests, pair_tests):
        with suppress(TwolevelError):
            list(read(_source(data)))


# Each target with its samples and its dictionary.
TARGETS = {
    "lexc": (lexc, "*.lexc", "lexc"),
    "regex": (regex, "*.regex", "regex"),
    "twolc": (twolc, "*.twolc", "twolc"),
    "word-grammar": (word_grammar, "*.grammar", "word-grammar"),
    "ordered-rules": (ordered_rules, "*.rules", "ordered-rules"),
    "pack": (pack_settings, "pack/pack.toml", "toml"),
    "speech": (speech_settings, "pack/speech.toml", "toml"),
    "user-lexicon": (user_lexicon, "*.words", "tables"),
    "gold": (gold_file, "*.gold", "tables"),
    "tests": (grammar_tests, "*.tests", "tests"),
}
