"""A language pack from lexc/LANG and rules/LANG."""

import re
from pathlib import Path

from twolevel.buckets import RESERVED_BUCKET, bucket
from twolevel.building.pack_sources import PackSources
from twolevel.building.speech import build_speech
from twolevel.compiler.pipeline import compile_grammar
from twolevel.files.reading import read_text
from twolevel.files.sections import Block, Sections, json_block, prefixed
from twolevel.files.source import Source
from twolevel.fst.transducer import Transducer
from twolevel.progress import Progress, no_progress

_ENTRY = re.compile(r"^([^\s:;!]+)(?::(\S*))? .*;$", re.MULTILINE)
_NOT_LETTERS = re.compile(r"@[^@]*@|%\^[A-Z]\w*|%\{[^}]*\}|%.|[#+0]")


def build_pack(
    language: str, root: Path, *, hold_out: bool = False, progress: Progress = no_progress
) -> Sections:
    """With `hold_out`, the words of the reserved bucket are in no lexicon and no training set."""
    sources = PackSources.read(language, root)
    meta = {
        "language": language,
        "credits": read_text(sources.credits) if sources.credits.is_file() else "",
        "hold_out": hold_out,
        "sources": sources.digest(),
    }
    blocks: dict[str, Block] = {
        "meta": json_block(meta),
        "morphology/settings": json_block({"last_resort": sources.last_resort}),
    }
    transducer = compile_transducer(sources, hold_out=hold_out, progress=progress)
    blocks |= prefixed("transducer", transducer.to_blocks())
    if (sources.rules_folder / "speech.toml").is_file():
        exclude = _is_reserved if hold_out else lambda word: False
        speech = build_speech(sources.rules_folder, exclude=exclude, progress=progress)
        blocks |= prefixed("speech", speech)
    return Sections(blocks)


def compile_transducer(
    sources: PackSources, *, hold_out: bool = False, progress: Progress = no_progress
) -> Transducer:
    generated = [Source.read(path) for path in sources.generated_lexicons]
    if hold_out:
        generated = [_without_reserved_words(source) for source in generated]
    lexicons = [*map(Source.read, sources.lexicons), *generated]
    return compile_grammar(lexicons, Source.read(sources.spelling), progress=progress).transducer


def _is_reserved(word: str) -> bool:
    return bucket(word) == RESERVED_BUCKET


def _without_reserved_words(source: Source) -> Source:
    """Generated lexicons have one entry a line. Blanking it keeps the line numbers."""

    def kept(entry: re.Match[str]) -> str:
        sides = (_NOT_LETTERS.sub("", side) for side in entry.groups() if side)
        return "" if any(map(_is_reserved, sides)) else entry[0]

    return Source(source.name, _ENTRY.sub(kept, source.text))
