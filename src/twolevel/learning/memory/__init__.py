"""Learns a cascade of two nearest-neighbour classifiers: for alternations, then for boundaries."""

from twolevel.files.sections import Block, json_block, prefixed
from twolevel.learned.memory.tables import PREFIX, Tree, tree_blocks
from twolevel.learning.examples import Examples
from twolevel.learning.memory._growing import grow
from twolevel.learning.memory.features import feature_orders
from twolevel.learning.memory.instances import (
    Instances,
    alphabet_of,
    boundary_instances,
    spelling_instances,
)

_SMOOTHING = 0.8
# The longer the list, the more nats a node must save: that keeps the model to a few megabytes.
_LEAST_GAIN = 0.05
_WINDOWS_PER_NAT = 2_500_000


def learn(examples: Examples) -> dict[str, Block]:
    alphabet = alphabet_of(examples.words)
    spellings, alternations = spelling_instances(examples.words, alphabet)
    blocks: dict[str, Block] = {"alphabet": alphabet, "alternations": json_block(alternations)}
    blocks |= tree_blocks("spelling", _trees(spellings, focus_first=True))
    boundaries = boundary_instances(examples.words, alphabet)
    blocks |= tree_blocks("boundaries", _trees(boundaries, focus_first=False))
    return prefixed(PREFIX, blocks)


def _trees(instances: Instances, focus_first: bool) -> list[Tree]:
    least_gain = max(_LEAST_GAIN, len(instances.focuses) / _WINDOWS_PER_NAT)
    return [
        Tree(offsets, *grow(*instances, offsets, _SMOOTHING, least_gain))
        for offsets in feature_orders(instances, focus_first)
    ]
