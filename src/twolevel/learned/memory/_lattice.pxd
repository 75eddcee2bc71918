from libc.stdint cimport uint32_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

cdef struct Arc:
    uint32_t source
    uint32_t target
    uint32_t label
    float cost

# The last arc of a path that has been begun, and the step before it.
cdef struct Step:
    int previous
    uint32_t arc


cdef class Lattice:
    cdef vector[Arc] arcs
    cdef vector[uint32_t] firsts  # Where each node's arcs start, and the last one's end.
    cdef vector[float] rest  # The least cost from each node to an end.
    cdef vector[Step] steps
    cdef vector[pair[float, int]] queue
    cdef vector[Arc] path
    cdef float cost

    cdef int clear(self) except -1 nogil
    cdef uint32_t node(self) noexcept nogil
    cdef int add_arc(self, uint32_t length, uint32_t label, float cost) except -1 nogil
    cdef int end_node(self) except -1 nogil
    cdef float enter(self, uint32_t start, float cost) except? -1 nogil
    cdef bint has_path(self, float limit) noexcept nogil
    cdef int next_path(self, float limit) except -1 nogil
    cdef int _postpone(self, float cost, int previous, uint32_t arc) except -1 nogil
