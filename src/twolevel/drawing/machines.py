"""A small transducer, state by state."""

from collections import defaultdict
from math import isfinite

from twolevel.drawing.graph import Graph, listed
from twolevel.fst.transducer import EPSILON, IDENTITY, UNKNOWN, Transducer

_MAX_STATES = 60
_MAX_ARCS = 1000
_SPELT_ARCS = 11


def draw_machine(transducer: Transducer) -> Graph | None:
    """None if it is too big to read."""
    if transducer.state_count > _MAX_STATES or len(transducer.arcs) > _MAX_ARCS:
        return None
    names = dict(enumerate(transducer.symbols)) | {EPSILON: "0", UNKNOWN: "?", IDENTITY: "?"}
    graph = Graph()
    for state, weight in enumerate(transducer.final_weights.tolist()):
        graph.state(state, isfinite(weight))
        if weight and isfinite(weight):
            graph.legend.append(f"Ending in {state} weighs {weight:g}.")
    labels = defaultdict(list)
    arcs = zip(transducer.sources().tolist(), transducer.arcs.tolist(), strict=True)
    for source, (upper, lower, target, weight) in arcs:
        pair = names[upper] if upper == lower != UNKNOWN else f"{names[upper]}:{names[lower]}"
        labels[source, target].append(f"{pair}/{weight:.3g}" if weight else pair)
    for (source, target), pairs in labels.items():
        graph.edge(source, target, listed(pairs, _SPELT_ARCS, 4))
    return graph
