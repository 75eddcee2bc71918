from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst._lattice cimport Lattice
from twolevel.fst._machine cimport Machine, Query
from twolevel.fst.numbering cimport Numbering

# The same numbers as Role in marks.py.
cdef enum:
    SILENT, LETTER, SEPARATOR, TAG, MARK, GUESS, BOUND_MARK

# A morpheme on a path. Offsets count characters.
cdef struct Leaf:
    uint32_t start  # In the word.
    uint32_t end
    uint32_t form_start  # In PathSearch.text.
    uint32_t form_end
    uint32_t mark
    bint guessed

cdef struct Path:
    float weight
    uint32_t first_leaf
    uint32_t end_leaf
    uint32_t text_start
    uint32_t tags_start
    uint32_t text_end

# A path so far: an output, the position in the input after it, and the step before.
cdef struct Step:
    int previous
    uint32_t output
    uint32_t position

cdef struct Branch:
    double estimate  # The weight of the best whole path that takes this edge.
    uint64_t spelling  # A hash of the output before it.
    int step
    uint32_t edge


cdef class Speller:
    cdef Machine machine
    cdef vector[uint8_t] roles
    cdef vector[uint32_t] letters
    cdef vector[uint32_t] letter_starts


cdef class PathSearch:
    cdef Speller speller
    cdef Lattice lattice
    cdef Query query
    # Training sets these to see a word as if the lexicon knew less.
    cdef bint keeps_guessed_twins
    cdef bint refuses_bound_stems
    cdef bint tells_marks_apart
    cdef vector[Step] steps
    cdef vector[Branch] branches
    cdef vector[int] trail
    cdef vector[uint32_t] token_starts
    cdef Numbering seen
    cdef vector[uint32_t] word
    cdef vector[Path] paths
    cdef vector[Leaf] leaves
    cdef vector[uint32_t] text

    cdef int search(self, const char* word, size_t size, size_t wanted, double beam) except -1 nogil
    cdef int read_word(self) except -1 nogil
    cdef int branch_from(self, uint32_t node, Branch* branch, double limit) except -1 nogil
    cdef int follow(self, Branch branch, double limit) except -1 nogil
    cdef int add_path(self, int last_step, double weight) except -1 nogil
    cdef tuple describe(self, const Path* path)
