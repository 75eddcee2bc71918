from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.numbering cimport Numbering
from twolevel.ranking._table cimport Table

# The smoothed models. The same order as DEPTHS in _evidence.pyx.
cdef enum:
    SPELLING, LEXICON, BIGRAM, START_CHANGE, END_CHANGE, MODELS

# A morpheme at its place in a word. Many candidates share one.
cdef struct Morph:
    const uint32_t* form
    uint32_t size
    uint32_t start
    uint32_t end
    uint32_t boundary
    uint64_t key  # Of the form.
    uint64_t start_change  # 0 if the surface has none.
    uint64_t end_change
    bint is_swapped  # Its end change replaces letters, as vowel harmony does.
    int uses  # In how many listed words.
    float spelling  # 0 for a known one.
    float lexicon
    float start_cost

cdef struct Remembered:
    uint64_t key
    float cost


cdef class Evidence:
    cdef Table costs
    cdef Table counts
    cdef const uint32_t* word
    cdef uint32_t size
    cdef vector[Remembered] memo
    # While `records` is set, what would be looked up is written down instead.
    cdef bint records
    cdef float weight
    cdef vector[vector[uint64_t]] events
    cdef vector[float] lexicon_weights
    cdef vector[uint64_t] counted
    cdef Numbering spelt

    cdef float cost(self, int model, uint64_t symbol, uint64_t* contexts, float unseen) except? -1 nogil
    cdef float look_up(self, int model, uint64_t symbol, uint64_t* contexts, float unseen) except? -1 nogil
    cdef int count(self, uint64_t key) except -1 nogil
    cdef int describe(self, Morph* morph) except -1 nogil
    cdef float start_cost(self, const Morph* morph) except? -1 nogil
    cdef float spelling_cost(self, const Morph* morph) except? -1 nogil
    cdef float bigram_cost(self, const Morph* before, const Morph* after) except? -1 nogil
    cdef float end_cost(self, const Morph* before, const Morph* after) except? -1 nogil
    cdef int count_span(self, const Morph** morphs, size_t count, int* found) except -1 nogil


cdef uint64_t ending(const Morph* morph, size_t size) noexcept nogil
cdef uint64_t beginning(const Morph* morph, size_t size) noexcept nogil
cdef uint64_t stretch(const uint32_t* word, int size, int start, int end) noexcept nogil
