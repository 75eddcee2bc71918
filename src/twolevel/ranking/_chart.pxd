from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.numbering cimport Numbering
from twolevel.ranking._evidence cimport Evidence
from twolevel.ranking._grammar cimport Grammar, Morph, Rule
from twolevel.ranking._odds cimport Odds

cdef enum:
    NO_ITEM = -1

# One way to build an item. The head of every constituent is its last morpheme.
cdef struct Step:
    uint64_t head
    uint64_t dependent
    int shape
    int item
    int base  # An item, as is the modifier.
    int modifier
    float plain_cost
    float lexical_cost

# A run of morphemes with a class, features and a level.
cdef struct Item:
    int category
    int level
    uint32_t features
    int size
    int best_step
    float plain_cost  # Of its best tree.
    float lexical_cost
    float familiarity  # Of the words that its best tree has as constituents.

cdef struct Cell:
    int first_item
    int end_item


cdef class Chart:
    cdef Grammar grammar
    cdef Odds odds
    cdef Evidence evidence
    cdef float familiarity
    cdef bint lexicalised
    cdef vector[Item] items
    cdef vector[Step] steps
    cdef vector[Cell] cells
    cdef vector[int] spans
    cdef Numbering cell_numbers
    cdef Cell whole
    cdef vector[double] inside
    cdef vector[double] outside

    cdef int clear(self) except -1 nogil
    cdef int parse(self, const Morph* morphs, int count, int category) except -2 nogil
    cdef int fill(self, const Morph* morphs, int first, int end, int count) except -1 nogil
    cdef int attach(self, const Morph* affix, const Morph* neighbour, uint64_t head, Cell bases) except -1 nogil
    cdef int join(self, int shape, const Morph* seam, uint64_t head, Cell left, Cell right) except -1 nogil
    cdef int convert(self, uint64_t head) except -1 nogil
    cdef int apply(self, const Rule* rule, Step step, int marked) except -1 nogil
    cdef int add(self, Step step, int category, uint32_t features, int level, int size) except -1 nogil
    cdef int weigh(self, Step* step, int category) except -1 nogil
    cdef int sum_inside(self) except -1 nogil
    cdef int count_outside(self) except -1 nogil
