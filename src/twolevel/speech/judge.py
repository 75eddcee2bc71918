"""The judge, which chooses among the candidate readings of a word.

It has two stages. Hashed clues (_clues.pyx) and the two n-grams give a linear score. A network with
one hidden layer weighs that score, the tagger's, and what the morphology offers (_judge.pyx).

    judge/clues    the weight of each hashed clue, in int8; their number is a power of two
    judge/scales   the first stage's weights for the two n-grams, and for one step of a clue
    judge/direct   the second stage's linear weights, in float32 like the rest
    judge/hidden, judge/bias, judge/output   its network
    letters/words      the aligned dictionary: chunks in uint16, 0 after each word, deflated
    letters/by_ending  the numbers of those words, sorted by their reversed spellings
    letters/names      a hash of each symbol's name

A pack may lack any of these groups, and the tagger.
"""

import math
import zlib
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twolevel.files.sections import Sections
from twolevel.speech._clues import Inventory
from twolevel.speech._judge import MEASURES, NAMED_MEASURES
from twolevel.speech._relatives import Relatives
from twolevel.speech.letter_to_sound import LetterToSound
from twolevel.speech.offers import Traits
from twolevel.speech.tagger import Tagger

_CERTAINTY = 0.6
_MAX_DICTIONARY_BYTES = 1 << 28
# Without a trained judge, in nats: an offer's lead, and what each listed letter adds to it.
_BASE_CREDIT = 1.0
_CREDIT = 4.0


class Weights(NamedTuple):
    clues: NDArray[np.int8]
    scales: NDArray[np.float32]
    direct: NDArray[np.float32]
    hidden: NDArray[np.float32]
    bias: NDArray[np.float32]
    output: NDArray[np.float32]

    @classmethod
    def read(cls, sections: Sections) -> "Weights":
        clues = sections.array("clues", np.int8)
        floats = [sections.array(name, np.float32) for name in cls._fields[1:]]
        scales, direct, hidden, bias, output = floats
        if not (
            len(clues).bit_count() == 1
            and len(scales) == 3
            and len(direct) == MEASURES
            and 0 < len(bias) == len(output)
            and len(hidden) == MEASURES * len(bias)
            and all(np.isfinite(values).all() for values in floats)
        ):
            raise sections.damaged("its judge of pronunciations is inconsistent")
        return cls(clues, scales, direct, hidden.reshape(MEASURES, -1), bias, output)

    @classmethod
    def untrained(cls, has_forward: bool, has_tagger: bool) -> "Weights":
        """The mean of the models' scores, with credit for long listed pieces."""
        direct = np.zeros(MEASURES, np.float32)
        models = ["backward", *["forward"] * has_forward, *["tagger"] * has_tagger]
        direct[[NAMED_MEASURES[name] for name in models]] = 1 / len(models)
        direct[NAMED_MEASURES["crossed"]] = -_CREDIT
        direct[NAMED_MEASURES["traits"] + Traits._fields.index("probability")] = _BASE_CREDIT
        direct[NAMED_MEASURES["traits"] + Traits._fields.index("listed_letters")] = _CREDIT
        zero = np.zeros(1, np.float32)
        hidden = np.zeros((MEASURES, 1), np.float32)
        return cls(np.zeros(1, np.int8), np.zeros(3, np.float32), direct, hidden, zero, zero)


class Judge:
    """All that a Bench needs. Safe to share between threads."""

    readings = 10

    def __init__(self, sections: Sections, model: LetterToSound) -> None:
        self.backward = model.backward
        self.forward = model.forward or model.backward
        tagger, trained = sections.under("tagger"), sections.under("judge")
        self.tagger = Tagger(tagger) if tagger else None
        self.weights = (
            Weights.read(trained)
            if trained
            else Weights.untrained(bool(model.forward), bool(self.tagger))
        )
        # A first stage that is this sure spares the tagger. An untrained one never is.
        self.certainty = _CERTAINTY if trained else math.inf
        letters = sections.under("letters")
        words, by_ending = np.zeros(0, np.uint16), np.zeros(0, np.uint32)
        try:
            if "words" in letters:
                text = zlib.decompressobj().decompress(letters["words"], _MAX_DICTIONARY_BYTES)
                words = np.frombuffer(text, np.uint16)
                by_ending = letters.array("by_ending", np.uint32)
            self.relatives = Relatives(words, by_ending, model.chunks)
            names = letters.array("names", np.uint32).tolist() if "names" in letters else range(256)
            self.inventory = Inventory(model.chunks, names)
        except (ValueError, zlib.error) as error:
            raise sections.damaged("its aligned dictionary is inconsistent") from error
