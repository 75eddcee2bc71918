"""Fits a model to what another tool can do, and writes it. Whatever is lost gets a notice."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from twolevel.errors import InputError
from twolevel.exchange import DIALECTS, FORMATS, PATTERN_FORMATS, adapting, att, foma, hfst, openfst
from twolevel.exchange.flags import MAX_ARCS, eliminate_flags, foma_misreads
from twolevel.exchange.foma_symbols import MAX_ACCENTS, with_accents_joined, with_output_spelt
from twolevel.files.textfile import FilePath
from twolevel.files.writing import replace_files
from twolevel.fst.transducer import RESERVED_SYMBOLS, Transducer

if TYPE_CHECKING:
    from twolevel.engine import Engine


def export_file(
    engine: "Engine",
    path: FilePath,
    format: str,
    generator: bool,
    dialect: str | None,
    boundary: str | None = None,
) -> list[str]:
    """Returns the notices."""
    formats = FORMATS + PATTERN_FORMATS
    if format not in formats:
        raise InputError(f"unknown format {format!r}; there are: {', '.join(formats)}")
    if dialect is not None and format != "att":
        raise InputError(f"only att has dialects, not {format}")
    if dialect is not None and dialect not in DIALECTS:
        raise InputError(f"unknown dialect {dialect!r}; there are: {', '.join(DIALECTS)}")
    if format in PATTERN_FORMATS:
        if generator:
            raise InputError(f"{format} holds patterns that cut words, and has no generator")
        return _export_patterns(engine, path, format, boundary)
    if boundary is not None:
        raise InputError(f"only tex and pyphen can be limited to one boundary, not {format}")
    tool = (dialect or "hfst") if format == "att" else format
    export = _Export(engine, generator, tool)
    if format == "att":
        export.leave_out(lambda symbol: not att.can_write(symbol, tool))
        content = att.write(adapting.with_alphabet_on_arcs(export.transducer), tool)
    elif format == "foma":
        export.leave_out(lambda symbol: "\n" in symbol)
        content = foma.write(export.transducer)
    elif format == "openfst":
        content = export.as_openfst()
    else:
        content = (hfst.write if format == "hfst" else hfst.write_optimized)(export.transducer)
    contents = {path: content}
    if dialect == "openfst":
        table_path = f"{os.fspath(path)}.syms"
        table = openfst.symbol_table(export.transducer.symbols)
        contents[table_path] = "".join(f"{name}\t{n}\n" for name, n in table).encode()
        export.notices.append(f"the symbol table, for both sides, is in {table_path}")
    replace_files(contents)
    return export.notices


def _export_patterns(
    engine: "Engine", path: FilePath, format: str, boundary: str | None
) -> list[str]:
    from twolevel.exchange import hyphenation

    content, notices = hyphenation.write(engine.sections, format, boundary)
    replace_files({path: content})
    return notices


def export_openfst(engine: "Engine", generator: bool) -> tuple[bytes, list[str]]:
    export = _Export(engine, generator, "openfst")
    return export.as_openfst(), export.notices


class _Export:
    def __init__(self, engine: "Engine", generator: bool, tool: str) -> None:
        self.notices: list[str] = []
        self.transducer: Transducer = adapting.without_marks(
            engine.transducer.inverted() if generator else engine.transducer
        )
        if engine.is_pack:
            self.notices.append(
                "only the pack's transducer is exported: it spells words in lower case, "
                "and has no pronunciations"
            )
        self.leave_out(lambda symbol: "\0" in symbol)
        if tool in ("foma", "openfst", "lttoolbox"):
            self._eliminate_flags(tool)
        if tool == "foma":
            self._fit_foma()
        if adapting.has_wildcards(self.transducer):
            self._fit_wildcards(tool)
        if tool == "lttoolbox":
            self._fit_lttoolbox()

    def as_openfst(self) -> bytes:
        return openfst.write(self.transducer, openfst.symbol_table(self.transducer.symbols))

    def leave_out(self, is_unwritable: Callable[[str], bool]) -> None:
        unwanted = adapting.which(self.transducer, is_unwritable)
        for number in np.flatnonzero(unwanted & adapting.in_use(self.transducer)):
            symbol = self.transducer.symbols[number]
            self.notices.append(f"paths with {symbol!r} are left out: the format cannot hold it")
        if unwanted.any():
            kept = adapting.without_arcs_of(self.transducer, unwanted)
            self.transducer = adapting.erased(kept, unwanted)

    def _fit_foma(self) -> None:
        transducer, complete = with_accents_joined(with_output_spelt(self.transducer))
        self.transducer = transducer
        final_weights = transducer.final_weights
        if transducer.arcs["weight"].any() or final_weights[np.isfinite(final_weights)].any():
            self.notices.append("foma has no weights, so they are left out")
        if not complete:
            self.notices.append(
                f"foma will not find words with over {MAX_ACCENTS} combining marks in a row"
            )

    def _fit_lttoolbox(self) -> None:
        fitted = adapting.without_blank_starts(self.transducer)
        if fitted is not self.transducer:
            self.transducer = fitted
            self.notices.append(
                "inputs that are empty or start with a space are left out: lt-proc refuses them"
            )

    def _eliminate_flags(self, tool: str) -> None:
        chosen = foma_misreads if tool == "foma" else bool
        self.transducer, ignored = eliminate_flags(self.transducer, chosen)
        if ignored:
            self.notices.append(
                f"{tool} cannot check the flags of {', '.join(ignored)}, and building them in "
                f"would take over {MAX_ARCS:,} arcs: words that they forbid will be accepted"
            )

    def _fit_wildcards(self, tool: str) -> None:
        if tool == "lttoolbox":
            wildcards = adapting.which(self.transducer, RESERVED_SYMBOLS[1:].__contains__)
            self.transducer = adapting.without_arcs_of(self.transducer, wildcards)
        if tool in ("lttoolbox", "openfst", "hfstol"):
            reader = "hfst-optimized-lookup, unlike hfst-lookup," if tool == "hfstol" else tool
            self.notices.append(
                f"{reader} has no wildcards: '?' will match only symbols that the grammar names"
            )
