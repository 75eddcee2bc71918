from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.numbering cimport Numbering
from twolevel.ranking._table cimport Table

# The same layout as EVENT in training/counts.py.
cdef struct Event:
    uint64_t key
    uint64_t context
    uint64_t backoff  # The key of the same outcome in a shorter context, or 0.
    float base_cost  # What an outcome with no backoff costs before any training.
    float count


cdef class Odds:
    cdef Table table
    cdef vector[uint64_t] memo
    cdef uint64_t last_key
    cdef float count
    cdef Numbering numbers
    cdef vector[Event] events

    cdef float first(self, uint64_t context, uint64_t outcome, float base_cost) except? -1 nogil
    cdef float refine(self, uint64_t context, uint64_t outcome) except? -1 nogil
    cdef float correction(self, uint64_t context, uint64_t outcome, float base_cost) except? -1 nogil
    cdef float spelling(self, const uint32_t* letters, size_t count) except? -1 nogil
