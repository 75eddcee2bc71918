"""Readings of tokens and of their parts, and the ways to join them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from twolevel.files.sections import Sections
from twolevel.results import Morpheme
from twolevel.speech.phones import PhoneTable
from twolevel.speech.rewriting import OrderedRules
from twolevel.speech.symbols import PRIMARY, SECONDARY

SOURCES = ("lexicon", "morphemes", "guess")
# What each later variant in a list costs, in nats.
VARIANT_COST = 1.0


class Reading(NamedTuple):
    """`words` has the spelling and sounds of each word, if there are several."""

    sounds: bytes
    weight: float = 0.0
    source: str = "lexicon"
    morphemes: tuple[Morpheme, ...] = ()
    categories: tuple[str, ...] = ()
    words: tuple[tuple[str, bytes], ...] = ()


class Affix(NamedTuple):
    sounds: bytes
    mark: bytes
    shifts: bool = False


def ranked(variants: Iterable[bytes], source: str = "lexicon") -> list[Reading]:
    return [Reading(sounds, rank * VARIANT_COST, source) for rank, sounds in enumerate(variants)]


def reranked(readings: Iterable[Reading]) -> list[Reading]:
    """Without repeats, and with weights that follow the order."""
    firsts: dict[bytes, Reading] = {}
    for reading in readings:
        firsts.setdefault(reading.sounds, reading)
    return [each._replace(weight=rank * VARIANT_COST) for rank, each in enumerate(firsts.values())]


def combinations(parts: Sequence[Sequence[Reading]], n: int) -> list[tuple[Reading, ...]]:
    """The n cheapest ways to take one reading of each part."""
    best: list[tuple[float, tuple[Reading, ...]]] = [(0.0, ())]
    for part in parts:
        longer = [(cost + each.weight, (*row, each)) for cost, row in best for each in part[:n]]
        best = sorted(longer, key=lambda option: option[0])[:n]
    return [row for _, row in best]


def merged(row: Sequence[Reading], sounds: bytes) -> Reading:
    """A reading with these sounds, which is as doubtful as the parts in `row`."""
    return Reading(
        sounds,
        sum(each.weight for each in row),
        max(["morphemes", *(each.source for each in row)], key=SOURCES.index),
        tuple(morpheme for each in row for morpheme in each.morphemes),
    )


def stressed_last(parts: Iterable[bytes]) -> bytes:
    sounds = b"".join(parts)
    return sounds.replace(PRIMARY, SECONDARY, max(0, sounds.count(PRIMARY) - 1))


def stressed_first(parts: Iterable[bytes]) -> bytes:
    before, primary, after = b"".join(parts).partition(PRIMARY)
    return before + primary + after.replace(PRIMARY, SECONDARY)


class Affixer:
    """Puts the pack's affixes on a stem whose sounds are settled."""

    def __init__(self, sections: Sections) -> None:
        language = sections.json("language")
        self._rules = OrderedRules(sections.under("rules"))
        self.phones = PhoneTable.of_pack(sections, language)
        try:
            self.prefixes, self.suffixes, self.linkers = (
                {
                    form: Affix(bytes.fromhex(sounds), bytes.fromhex(mark), bool(shifts))
                    for form, (sounds, mark, shifts, *_) in language["affixes"][kind].items()
                }
                for kind in ("prefixes", "suffixes", "linkers")
            )
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise sections.damaged("its table of phones and affixes is incomplete") from error

    def finish(self, sounds: bytes) -> bytes:
        """A string with marks, after the sound rules."""
        return b"".join(self.phones.finish(self._rules.apply(sounds)))

    def with_ending(self, stem: bytes, ending: Affix) -> bytes:
        return self.finish(stem + ending.mark + ending.sounds)
