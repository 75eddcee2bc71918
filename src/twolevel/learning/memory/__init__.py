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

_SMOOTHING = 1.5
_LEAST_GAIN = 0.3


def learn(examples: Examples) -> dict[str, Block]:
    alphabet = alphabet_of(examples.words)
    spellings, alternations = spelling_instances(examples.words, alphabet)
    blocks: dict[str, Block] = {"alphabet": alphabet, "alternations": json_block(alternations)}
    blocks |= tree_blocks("spelling", _trees(spellings))
    blocks |= tree_blocks("boundaries", _trees(boundary_instances(examples.words, alphabet)))
    return prefixed(PREFIX, blocks)


def _trees(instances: Instances) -> list[Tree]:
    return [
        Tree(offsets, *grow(*instances, offsets, _SMOOTHING, _LEAST_GAIN))
        for offsets in feature_orders(instances)
    ]
