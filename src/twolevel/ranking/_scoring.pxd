from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.analysis._paths cimport Path, PathSearch
from twolevel.fst.numbering cimport Numbering
from twolevel.ranking._chart cimport Cell, Chart
from twolevel.ranking._evidence cimport PART_COUNT, UNKNOWN, Evidence
from twolevel.ranking._grammar cimport Grammar, Morph
from twolevel.ranking._odds cimport Odds
from twolevel.ranking._table cimport Table

# A path that the word grammar accepts.
cdef struct Candidate:
    float score
    float parts[<int>PART_COUNT]
    uint64_t forms  # The same for candidates with the same morphemes.
    uint64_t layout  # The same if their kinds and places agree too.
    uint64_t tags
    uint32_t path
    uint32_t first_morph
    int morph_count
    int category
    int item
    Cell cell


cdef class Scorer:
    cdef PathSearch search
    cdef Grammar grammar
    cdef readonly Odds odds
    cdef Chart chart
    cdef Evidence evidence
    cdef Table weights
    cdef vector[uint64_t] memo
    cdef float scales[<int>UNKNOWN]
    cdef bint is_trained
    cdef vector[uint32_t] last_resort_tags
    cdef uint32_t last_resort_mark
    cdef uint64_t forgotten_root
    cdef vector[Morph] morphs
    cdef vector[Morph] stem
    cdef vector[Candidate] candidates
    cdef Numbering spelled
    cdef vector[float] spelling_costs

    cdef int gather(self, const char* word, size_t size, uint64_t capitals, size_t wanted, double beam) except -1 nogil
    cdef void weigh_classes(self) noexcept nogil
    cdef int add_whole_root(self) except -1 nogil
    cdef int admit(self, uint32_t path) except -1 nogil
    cdef int measure(self, Candidate* candidate) except -1 nogil
    cdef float ngram(self, const Candidate* candidate) except? -1 nogil
    cdef float spelling(self, const Morph* root) except? -1 nogil
    cdef int collect_class(self, const Candidate* candidate) except -1 nogil
    cdef int score(self, size_t first) except -1 nogil
    cdef bint is_needless_guess(self, const Candidate* candidate) noexcept nogil
    cdef void add_weights(self, Candidate* candidate) noexcept nogil
