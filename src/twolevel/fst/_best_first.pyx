# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The cheapest distinct outputs of a lattice, by A* with an exact estimate of what is left."""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from twolevel.fst._lattice cimport END, START, Edge, Node
from twolevel.fst._machine cimport Result, text_of
from twolevel.fst.numbering cimport Numbering, number, reset

cdef enum:
    # These two hold when all results are wanted.
    MAX_RESULTS = 10000
    MAX_TEXT = 1 << 20
    # Results that tie with the last one wanted are collected too, to be put in order.
    MAX_TIES = 1000
    MAX_WANTED_TEXT = 1 << 26
    MAX_PATHS = 1500000
    MAX_PREFIXES = 4000000

# Outputs share their beginnings in a trie of bytes, so equal outputs have equal numbers.
cdef struct Prefix:
    uint32_t parent
    uint32_t size
    char last

cdef struct Outputs:
    Numbering numbers
    vector[Prefix] prefixes

# A path as far as `edge`, whose output is not yet part of `prefix`.
cdef struct Path:
    const Edge* edge
    uint32_t prefix
    double weight

# Weight and size of the best result that a path can become, negated: the queue gives its greatest.
ctypedef pair[double, int64_t] Promise
# Among equals the newest path goes first, which finishes one result before starting the next.
ctypedef pair[Promise, uint32_t] Entry


cdef int find_cheapest(Lattice lattice, Query* query) except -1 nogil:
    cdef priority_queue[Entry] queue
    cdef vector[Path] paths
    cdef Numbering visits
    cdef Outputs outputs
    cdef Promise promise, last_wanted
    cdef Path path, longer
    cdef Edge entrance
    cdef const Node* node
    cdef const Node* target
    cdef const char* text
    cdef uint32_t size
    cdef size_t index
    cdef int visited
    cdef double detour
    if lattice.nodes[START].rest_weight == INFINITY:
        return 0
    reset(&visits, 1024)
    reset(&outputs.numbers, 1024)
    outputs.prefixes.resize(1)
    entrance.weight, entrance.target, entrance.output = 0, START, 0
    path.edge, path.prefix, path.weight = &entrance, 0, 0
    paths.push_back(path)
    queue.push(Entry(Promise(0, 0), 0))
    while not queue.empty():
        promise, path = queue.top().first, paths[queue.top().second]
        queue.pop()
        if 0 < query.wanted <= query.results.size() and promise < last_wanted:
            break
        text = text_of(lattice.machine, query, path.edge.output, &size)
        path.prefix = extend(&outputs, path.prefix, text, size)
        visited = visits.count
        if number(&visits, path.prefix, path.edge.target) < visited:
            continue  # A path that cost no more came here with the same output.
        if is_full(query) or paths.size() > MAX_PATHS or outputs.prefixes.size() > MAX_PREFIXES:
            query.cut |= not 0 < query.wanted <= query.results.size()
            break
        if path.edge.target == END:
            add_result(query, &outputs, path.prefix, path.weight)
            last_wanted = promise
            continue
        node = &lattice.nodes[path.edge.target]
        for index in range(node.first_edge, node.end_edge):
            longer.edge, longer.prefix = &lattice.edges[index], path.prefix
            longer.weight = path.weight + longer.edge.weight
            target = &lattice.nodes[longer.edge.target]
            if target.rest_weight == INFINITY:
                continue
            detour = max(longer.edge.weight, lattice.weight_floor) + target.rest_weight
            detour -= node.rest_weight
            text_of(lattice.machine, query, longer.edge.output, &size)
            size += outputs.prefixes[path.prefix].size + target.rest_size
            queue.push(Entry(Promise(promise.first - detour, -<int64_t>size), paths.size()))
            paths.push_back(longer)
    return 0


cdef bint is_full(const Query* query) noexcept nogil:
    if not query.wanted:
        return query.results.size() >= MAX_RESULTS or query.text.size() > MAX_TEXT
    return query.results.size() >= query.wanted + MAX_TIES or query.text.size() > MAX_WANTED_TEXT


cdef int extend(Outputs* outputs, uint32_t prefix, const char* text, uint32_t size) except -1 nogil:
    cdef Prefix longer
    cdef uint32_t index
    for index in range(size):
        longer.parent, longer.last = prefix, text[index]
        longer.size = outputs.prefixes[prefix].size + 1
        prefix = number(&outputs.numbers, prefix, <uint8_t>text[index]) + 1
        if prefix == outputs.prefixes.size():
            outputs.prefixes.push_back(longer)
    return prefix


cdef int add_result(
    Query* query, const Outputs* outputs, uint32_t prefix, double weight
) except -1 nogil:
    cdef Result result
    result.weight, result.start = weight, query.text.size()
    result.size = outputs.prefixes[prefix].size
    query.text.resize(result.start + result.size)
    while prefix:
        query.text[result.start + outputs.prefixes[prefix].size - 1] = outputs.prefixes[prefix].last
        prefix = outputs.prefixes[prefix].parent
    query.results.push_back(result)
    return 0
