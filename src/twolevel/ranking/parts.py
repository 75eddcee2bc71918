"""The named parts whose sum is an analysis's weight. docs/ranking.md says what each one is."""

# The same order as in _evidence.pxd. A measured part has one trained scale; the others are sums
# of trained weights.
MEASURED_PARTS = ("transducer", "pcfg", "lexicalised", "ngram", "spelling")
TRAINED_PARTS = (
    *MEASURED_PARTS,
    "unknown",
    "structure",
    "affixes",
    "frequency",
    "short",
    "whole",
    "listed",
    "seams",
    "class",
)
PARTS = (*TRAINED_PARTS, "order")
