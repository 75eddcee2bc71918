from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.numbering cimport Numbering

# The first five are MORPHEME_KINDS. A rule's shape is its affix's kind, or one of the others.
cdef enum:
    ROOT, PREFIX, SUFFIX, INFLECTION, LINKER, COMPOUND, HYPHENATED, CONVERSION, COMBINATION, GUESS
    SHAPES

cdef enum:
    NO_CLASS = -1
    SAME_CLASS = -2
    MARKED_CLASS = -3
    ANY_LEVEL = -1

cdef struct Pattern:
    uint32_t classes
    uint32_t forbidden_features

cdef struct Rule:
    int shape
    Pattern base  # In a compound, the head.
    Pattern modifier
    int makes
    uint32_t features
    uint32_t kept_features
    int level

cdef struct Mark:
    int kind
    int category
    uint32_t features
    uint64_t form  # 0 unless the mark spells it.
    bint fused  # Its form is its surface.

# A morpheme of a candidate.
cdef struct Morph:
    uint64_t form
    uint64_t signature  # Of all that the parser looks at.
    const uint32_t* letters
    uint32_t size
    uint32_t start
    uint32_t end
    uint32_t leaf
    uint32_t features
    int kind
    int category
    bint guessed
    bint before_gap


cdef class Grammar:
    cdef list class_names
    cdef vector[uint64_t] class_keys
    cdef vector[Mark] marks
    cdef Numbering affixes
    # One list for each shape, which holds the rules for any affix; then one for each affix.
    cdef vector[vector[Rule]] rules

    cdef vector[Rule]* rules_of(self, const Morph* affix) noexcept nogil
    cdef int class_named(self, uint64_t key) noexcept nogil


cdef inline bint fits(const Pattern* pattern, int category, uint32_t features) noexcept nogil:
    return pattern.classes >> category & 1 and not pattern.forbidden_features & features
