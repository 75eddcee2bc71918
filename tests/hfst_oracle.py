"""Debian's HFST as an oracle. It runs only in child processes: importing it beside pynini hangs."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from support import require_tools

from twolevel.fst.symbols import parse_flag
from twolevel.fst.transducer import ARC, RESERVED_SYMBOLS, Transducer

_ATT_NAMES = {"@0@": "", "@_EPSILON_SYMBOL_@": ""}


class HfstError(Exception):
    """An HFST tool refused its input."""


def run(tool, *arguments, stdin=b""):
    """The bytes that the tool prints."""
    require_tools(tool)
    done = subprocess.run(
        [tool, *map(str, arguments)], input=stdin, capture_output=True, timeout=60, check=False
    )
    if done.returncode:
        raise HfstError(f"{tool}: {done.stderr.decode(errors='replace')}")
    return done.stdout


def compile_lexc(text):
    """The lexicon as a binary HFST transducer."""
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "lexicon.lexc"), Path(folder, "lexicon.hfst")
        source.write_text(text, encoding="utf-8")
        run("hfst-lexc", "-q", source, "-o", result)
        return result.read_bytes()


def compile_twolc(text, *, resolve=False):
    return run("hfst-twolc", "-q", *(["-R"] if resolve else []), stdin=text.encode())


def compose_intersect(lexicon, rules):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rules.hfst")
        path.write_bytes(rules)
        return run("hfst-compose-intersect", "-q", "-2", path, stdin=lexicon)


def compile_grammar(lexc, twolc=None, *, resolve=False):
    """The generator that HFST makes of these two texts, in binary."""
    lexicon = compile_lexc(lexc)
    if twolc is None:
        return lexicon
    return compose_intersect(lexicon, compile_twolc(twolc, resolve=resolve))


def to_transducer(binary):
    """A binary HFST transducer as one of ours. Symbols that no arc uses are lost."""
    numbers = {symbol: number for number, symbol in enumerate(RESERVED_SYMBOLS)}

    def number(name):
        symbol = _ATT_NAMES.get(name, name).replace("@_SPACE_@", " ").replace("@_TAB_@", "\t")
        return numbers.setdefault(symbol, len(numbers))

    sources, arcs, finals = [], [], {}
    for line in filter(None, run("hfst-fst2txt", stdin=binary).decode().split("\n")):
        fields = line.split("\t")
        if len(fields) <= 2:
            finals[int(fields[0])] = float(fields[1])
        else:
            sources.append(int(fields[0]))
            arcs.append((number(fields[2]), number(fields[3]), int(fields[1]), float(fields[4])))
    count = max([0, *sources, *finals, *(arc[2] for arc in arcs)]) + 1
    final_weights = np.full(count, np.inf, np.float32)
    final_weights[list(finals)] = list(finals.values())
    return Transducer.from_arcs(
        tuple(numbers), np.array(sources, np.uint32), np.array(arcs, ARC), final_weights
    )


def lookup(binary, inputs, *, invert=False):
    """For each input, its outputs and their least weights. `invert` makes a generator analyse."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "machine.hfst")
        path.write_bytes(run("hfst-invert", stdin=binary) if invert else binary)
        printed = run("hfst-lookup", "-q", path, stdin="".join(f"{i}\n" for i in inputs).encode())
    results = {item: {} for item in inputs}
    for line in printed.decode().split("\n"):
        fields = line.split("\t")
        if len(fields) == 3 and fields[2] != "inf":
            item, output, weight = fields
            results[item][output] = min(float(weight), results[item].get(output, np.inf))
    return results


def relation(transducer, max_length=12, *, keep_flags=True):
    """The least weight of each (upper, lower) pair of symbol tuples, up to a length on each side.

    Flags are not obeyed. Cycles must not have negative weights.
    """
    names = [
        (symbol,) if symbol and (keep_flags or not parse_flag(symbol)) else ()
        for symbol in transducer.symbols
    ]
    arcs, first_arc = transducer.arcs.tolist(), transducer.first_arc.tolist()
    best = {(0, (), ()): 0.0}
    pending = list(best)
    while pending:
        state, upper, lower = place = pending.pop()
        for up, low, target, weight in arcs[first_arc[state] : first_arc[state + 1]]:
            reached = target, upper + names[up], lower + names[low]
            total = best[place] + weight
            if max(map(len, reached[1:])) <= max_length and total < best.get(reached, np.inf):
                best[reached] = total
                pending.append(reached)
    pairs = {}
    for (state, upper, lower), weight in best.items():
        total = round(weight + float(transducer.final_weights[state]), 3)
        if total < pairs.get((upper, lower), np.inf):
            pairs[upper, lower] = total
    return pairs


def same_paths(first, second):
    """Whether two transducers have the same strings of symbol pairs, however long. No weights."""
    import pynini

    labels = {("", ""): 0}

    def acceptor(transducer):
        fst = pynini.Fst()
        fst.add_states(transducer.state_count)
        fst.set_start(0)
        for state in np.flatnonzero(np.isfinite(transducer.final_weights)):
            fst.set_final(state)
        for source, arc in zip(transducer.sources(), transducer.arcs.tolist(), strict=True):
            pair = transducer.symbols[arc[0]], transducer.symbols[arc[1]]
            label = labels.setdefault(pair, len(labels))
            fst.add_arc(source, pynini.Arc(label, label, 0, arc[2]))
        return pynini.determinize(fst.rmepsilon())

    one, other = acceptor(first), acceptor(second)
    if not (one.num_states() and other.num_states()):
        return one.num_states() == other.num_states()
    return pynini.equivalent(one, other)
