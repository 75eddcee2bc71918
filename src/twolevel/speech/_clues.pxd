from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from twolevel.speech._relatives cimport Relative, Relatives

cdef enum:
    GROUPS = 4  # Of clues: letters, vowels and stress, beginnings, endings.
    AGREEMENTS = 20

cdef struct Sound:
    uint64_t said  # A hash of a chunk's phones.
    uint64_t bare  # The same without stress.
    uint8_t letters
    uint8_t level  # The stress of its vowel, as a symbol; 0 if it has none.
    bint is_silent


cdef class Inventory:
    cdef vector[uint32_t] names
    cdef vector[Sound] sounds


cdef class Clues:
    cdef Inventory inventory
    cdef Relatives relatives
    cdef string word
    cdef vector[uint64_t] letters
    cdef vector[uint64_t] contexts
    cdef uint64_t beginnings[6]
    cdef uint64_t endings[6]
    cdef vector[Relative] kin[2]
    cdef vector[uint64_t] differences[2]
    cdef vector[Sound] spoken  # For each letter.
    cdef vector[uint32_t] found
    cdef size_t ends[<int>GROUPS]
    cdef float agreements[<int>AGREEMENTS]

    cdef int start_word(self, const string& word) except -1 nogil
    cdef uint64_t run(self, int start, int end) noexcept nogil
    cdef int add(self, uint64_t kind, uint64_t first, uint64_t second) except -1 nogil
    cdef int collect(self, const vector[uint16_t]& chunks) except -1 nogil
    cdef int of_letters(self) except -1 nogil
    cdef int of_vowels(self) except -1 nogil
    cdef int of_relatives(self, bint from_end) except -1 nogil
