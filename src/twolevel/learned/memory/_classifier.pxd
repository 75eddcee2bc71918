from libc.stdint cimport int8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

cdef enum:
    MOST_CHOICES = 32

cdef struct Tree:
    const int8_t* offsets
    int depth
    const uint16_t* letters
    const uint32_t* children
    const uint32_t* ballots
    const uint32_t* votes

cdef struct Choice:
    uint32_t label
    float cost

# Class 0 is always the first choice.
cdef struct Verdict:
    int size
    Choice choices[MOST_CHOICES]
    # The farthest offsets from the focus that the verdict depends on.
    int left
    int right


cdef class Classifier:
    cdef vector[Tree] trees
    cdef list arrays

    cdef void classify(
        self, const uint16_t* text, int size, int focus, Verdict* verdict
    ) noexcept nogil
