from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef struct Relative:
    uint32_t start  # In Relatives.letters.
    int size
    int shared  # How many letters it has in common with the word, from the side searched.


cdef class Relatives:
    cdef string letters
    cdef vector[uint16_t] chunks  # For each letter, the chunk that starts there, or 0.
    cdef vector[uint32_t] starts
    cdef vector[uint32_t] by_ending

    cdef Relative at(self, size_t place, const string& word, int size, bint from_end) noexcept nogil
    cdef size_t place_of(self, const string& word, int size, bint from_end) noexcept nogil
    cdef int find(self, const string& word, bint from_end, vector[Relative]& found) except -1 nogil
