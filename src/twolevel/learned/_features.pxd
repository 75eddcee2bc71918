from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.learned._candidates cimport Candidate, Candidates
from twolevel.learned._evidence cimport Morph


cdef class Features:
    cdef Candidates of
    cdef uint32_t mask
    cdef bint capitalised
    cdef vector[uint32_t] found

    cdef inline int add(self, uint64_t kind, uint64_t one, uint64_t other) except -1 nogil
    cdef int add_morph(self, const Morph* morph) except -1 nogil
    cdef int add_cut(self, const Morph* morph) except -1 nogil
    cdef int add_pair(self, const Morph* before, const Morph* after) except -1 nogil
    cdef int add_whole(self, const Candidate* candidate) except -1 nogil
