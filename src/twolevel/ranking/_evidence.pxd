from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.ranking._grammar cimport Morph
from twolevel.ranking._table cimport Table

# The same order as PARTS in parts.py. Those before UNKNOWN are measured; the rest are looked up.
cdef enum:
    TRANSDUCER, PCFG, LEXICALISED, NGRAM, SPELLING
    UNKNOWN, STRUCTURE_PART, AFFIXES, FREQUENCY, SHORT, WHOLE, LISTED, SEAMS, CLASS_PART, ORDER
    PART_COUNT

cdef enum:
    MAX_MORPHS = 40
    MAX_SPAN = 8

# What the table of words says of a run of morphemes.
cdef struct Span:
    uint8_t standing
    uint8_t frequency
    uint8_t letters


cdef class Evidence:
    cdef Table words
    cdef vector[uint64_t] keys
    cdef const uint32_t* word
    cdef uint32_t size
    cdef uint64_t capitals
    cdef uint64_t casing
    cdef vector[uint64_t] prefix_hashes
    cdef vector[uint64_t] powers
    cdef uint64_t whole_hash
    cdef int whole_entry
    cdef Span spans[MAX_MORPHS][MAX_MORPHS]
    cdef uint64_t spellings[MAX_MORPHS][MAX_MORPHS]
    cdef uint8_t seams[MAX_MORPHS]
    # In training, what is known of the word itself, or of its root, is hidden.
    cdef bint hides_structure
    cdef uint32_t hidden_start
    cdef uint32_t hidden_end

    cdef int start_word(self, const uint32_t* word, uint32_t size, uint64_t capitals) except -1 nogil
    cdef uint64_t letters(self, int start, int end) noexcept nogil
    cdef uint64_t spelling(self, const Morph* first, const Morph* last) noexcept nogil
    cdef int entry(self, uint64_t spelling, uint32_t start, uint32_t end) noexcept nogil
    cdef float familiarity(self, const Morph* first, const Morph* last) noexcept nogil
    cdef int add(self, int part, int template, uint64_t one, uint64_t other) except -1 nogil
    cdef int of_morphemes(self, const Morph* morphs, int count) except -1 nogil
    cdef void read_spans(self, const Morph* morphs, int count) noexcept nogil
    cdef int of_whole(self, const Morph* root) except -1 nogil
    cdef int of_root(self, const Morph* morphs, int index, int count) except -1 nogil
    cdef int of_seam(self, const Morph* morphs, int index, int count) except -1 nogil
    cdef int of_class(self, const Morph* morphs, int count, uint64_t tags, uint64_t category) except -1 nogil


cdef inline int part_of(uint64_t key) noexcept nogil:
    return key >> 16 & 0xF
