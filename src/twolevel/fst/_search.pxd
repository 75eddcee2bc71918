from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst._lattice cimport Lattice
from twolevel.fst._machine cimport Machine, Query
from twolevel.fst.arcs cimport Arc

# An arc still to be taken, and the path that led to it.
cdef struct Branch:
    const Arc* arc
    double weight
    uint32_t position  # After the arc.
    uint32_t depth
    int flags
    uint32_t silent_run

cdef struct Ranked:
    double weight
    const char* text
    size_t size


cdef class Search:
    cdef Machine machine
    cdef Lattice lattice
    cdef Query query
    cdef vector[Branch] branches
    cdef vector[uint32_t] outputs
    cdef vector[uint64_t] flag_pool
    cdef vector[Ranked] ranked

    cdef int run(self, const char* text, size_t size) except -1 nogil
    cdef int walk(self) except -1 nogil
    cdef int add_result(self, size_t depth, double weight) except -1 nogil
    cdef int rank(self) except -1 nogil
