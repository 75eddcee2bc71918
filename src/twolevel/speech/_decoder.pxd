from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef struct Gram:
    uint32_t first_child
    uint32_t shorter  # The longest proper suffix of this n-gram.
    uint16_t chunk
    uint8_t cost
    uint8_t backoff

cdef struct Candidate:
    int32_t cost
    int32_t source
    uint32_t gram
    uint16_t chunk
    uint16_t said
    uint8_t stressed

cdef struct Node:
    int32_t cost
    int32_t position
    int32_t last_edge
    uint32_t gram
    uint16_t said  # How much of the search's target is behind it.
    uint8_t stressed

cdef struct Edge:
    int32_t cost  # Of the best path that ends with this edge.
    int32_t source
    int32_t sibling
    uint16_t chunk

cdef struct Tail:  # A path from a node to the end of the word.
    int32_t node
    int32_t rest
    uint16_t chunk

cdef cppclass Search:
    string letters
    string boundaries  # What stands before each letter: SEAM, JOINT or 0.
    string target  # The only sounds allowed, or empty for any.
    int32_t beam
    vector[vector[Candidate]] waiting
    vector[int32_t] best  # For each position, without and with the primary stress.
    vector[int32_t] offered  # For each chunk, the last node that was extended by it.
    vector[Node] nodes
    vector[Edge] edges

cdef cppclass Reading:
    string sounds
    vector[uint16_t] chunks  # From left to right.
    int32_t cost


cdef class Decoder:
    cdef vector[Gram] grams
    cdef vector[string] sounds
    cdef vector[uint8_t] primaries
    cdef vector[pair[uint16_t, uint16_t]] spelled  # The chunks of each letter or pair.
    cdef int32_t beam
    cdef size_t width

    cdef int unpack(self, const uint32_t[::1] packed) except -1
    cdef uint32_t seek(self, uint32_t gram, uint16_t chunk) noexcept nogil
    cdef int read(
        self, Search& search, const string& spelling, const string& target, size_t n,
        vector[Reading]& found,
    ) except -1 nogil
    cdef int32_t cost_of(self, const vector[uint16_t]& chunks) noexcept nogil
    cdef int prepare(self, Search& search, const string& spelling) except -1 nogil
    cdef int fill(self, Search& search) except -1 nogil
    cdef int extend(
        self, Search& search, int32_t source, uint16_t low, uint16_t high, size_t position
    ) except -1 nogil
    cdef int said_after(self, const string& target, int said, uint16_t chunk) noexcept nogil
    cdef int admit(self, Search& search, size_t position) except -1 nogil
    cdef int read_paths(self, Search& search, size_t n, vector[Reading]& found) except -1 nogil
    cdef int say(
        self, Search& search, vector[Tail]& tails, int32_t tail, Reading& reading
    ) except -1 nogil
