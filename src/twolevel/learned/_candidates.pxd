from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.numbering cimport Numbering
from twolevel.learned._evidence cimport Evidence, Morph
from twolevel.learned._proposals cimport Proposal, Proposals, Words

# The same order as METHODS and MEASURES in ranker.py.
cdef enum:
    MEMORY, FST, PATTERNS, METHODS

cdef enum:
    LEXICON_COST = METHODS
    BIGRAM_COST, SPELLING_COST, CHANGE_COST, SHORTNESS, MEASURES

cdef struct Candidate:
    uint32_t first  # In Candidates.places.
    uint32_t count
    uint64_t key  # Of its forms and boundaries.
    int[3] ranks  # Among each method's proposals, or -1.
    float[8] measures


cdef class Candidates:
    cdef Evidence evidence
    cdef Words words
    cdef Proposals memory, fst, patterns
    cdef vector[Candidate] candidates
    cdef vector[Morph] morphs
    cdef vector[uint32_t] places  # In `morphs`.
    cdef vector[const Morph*] row
    cdef vector[char] pattern_cuts
    cdef Numbering keys, morph_keys

    cdef int gather(self, size_t word) except -1 nogil
    cdef int add_method(self, int method, Proposals proposals, size_t word) except -1 nogil
    cdef int add(self, Proposals proposals, const Proposal* proposal, uint64_t key) except -1 nogil
    cdef int measure(self, Candidate* candidate) except -1 nogil
    cdef const Morph** morphs_of(self, const Candidate* candidate) except NULL nogil


cdef uint64_t key_of(Proposals proposals, const Proposal* proposal) noexcept nogil
