from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

# A morpheme of a proposal. Its surface starts where the piece before it ends, and is never empty.
cdef struct Piece:
    uint32_t end  # In the word.
    uint32_t form_start  # In Proposals.forms.
    uint32_t form_end
    uint32_t boundary  # The type of the boundary after it; 0 at the end of the word.

cdef struct Proposal:
    uint32_t first_piece
    uint32_t end_piece
    float cost  # Lower is better, on the scale of a negative natural logarithm.


cdef class Words:
    cdef vector[uint32_t] letters
    cdef vector[uint32_t] starts  # One more than there are words.


cdef class Proposals:
    cdef vector[uint32_t] forms
    cdef vector[Piece] pieces
    cdef vector[Proposal] proposals
    cdef vector[uint32_t] starts  # Where each word's proposals start, and the last one's end.

    cdef int add_piece(
        self, uint32_t end, const uint32_t* form, size_t size, uint32_t boundary
    ) except -1 nogil
    cdef int end_proposal(self, float cost) except -1 nogil
    cdef int end_word(self) except -1 nogil
