from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst._machine cimport Machine, Query
from twolevel.fst.arcs cimport Arc
from twolevel.fst.numbering cimport Numbering

cdef enum:
    END = 0
    START = 1

cdef struct Edge:
    double weight
    uint32_t target
    uint32_t output

cdef struct Node:
    uint32_t state
    uint32_t position
    uint32_t flags
    uint32_t first_edge
    uint32_t end_edge
    bint expanded
    bint finished
    # The best way on to END: least weight, then fewest bytes of output.
    double rest_weight
    size_t rest_size


cdef class Lattice:
    cdef Machine machine
    cdef Query* query
    cdef vector[Node] nodes
    cdef vector[Edge] edges
    cdef vector[uint64_t] order
    cdef vector[uint32_t] path
    cdef vector[uint32_t] next_edges
    cdef Numbering node_numbers
    cdef vector[uint64_t] flag_pool
    cdef Numbering flag_numbers
    cdef vector[int] flag_starts
    cdef double weight_floor

    cdef int build(self, Query* query) except -1 nogil
    cdef int explore(self) except -1 nogil
    cdef int expand(self, uint32_t source) except -1 nogil
    cdef int add_edge(self, const Arc* arc, uint32_t start, uint32_t to, int flags) except -1 nogil
    cdef int add_node(self, uint32_t state, uint32_t position, int flags) except -1 nogil
    cdef int shared_flags(self, int start) except -1 nogil
    cdef bint measure(self) noexcept nogil
    cdef bint improve(self, Node* node) noexcept nogil
