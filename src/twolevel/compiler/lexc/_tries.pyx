# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Builds minimal weighted tries from sorted entries, one finished state at a time."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint16_t, uint32_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from twolevel.fst.arcs cimport Arc

import numpy as np

from twolevel.fst.transducer import ARC

# A path is its pairs (upper << 16 | lower), then a tail of three: 0, the exit and the entry's index.
ctypedef vector[uint32_t] Path

cdef enum:
    TAIL = 3
    SIGNAL_INTERVAL = 65536


cdef class Tries:
    cdef uint32_t first_state
    cdef vector[Arc] arcs
    cdef vector[uint32_t] sources
    cdef unordered_map[string, uint32_t] finished  # The bytes of a state's arcs -> the state
    # The states along the latest path are still open. Their arcs are stacked here.
    cdef vector[Arc] open_arcs
    cdef vector[size_t] open_starts

    def __init__(self, uint32_t first_state):
        self.first_state = first_state

    @property
    def next_state(self):
        return self.first_state + self.finished.size()

    def add(
        self,
        const uint16_t[::1] symbols,
        const int64_t[::1] bounds,
        const uint32_t[::1] exits,
        const float[::1] weights,
    ):
        cdef vector[Path] paths
        cdef size_t index, count = exits.shape[0], shared
        cdef Arc entrance
        with nogil:
            paths.resize(count)
            for index in range(count):
                align(&symbols[0], &bounds[2 * index], paths[index])
                paths[index].push_back(0)
                paths[index].push_back(exits[index])
                paths[index].push_back(index)
            sort(paths.begin(), paths.end())
            self.open_state(0)
            for index in range(count):
                if index % SIGNAL_INTERVAL == 0:
                    with gil:
                        PyErr_CheckSignals()
                shared = shared_pairs(paths[index - 1], paths[index]) if index else 0
                self.add_path(paths[index], shared, weights[paths[index].back()])
            while not self.open_starts.empty():
                self.finish_state()
        entrance = self.open_arcs.back()
        self.open_arcs.clear()
        return entrance.target, entrance.weight

    def to_arrays(self):
        sources = np.empty(self.arcs.size(), np.uint32)
        arcs = np.empty(self.arcs.size(), ARC)
        cdef uint32_t[::1] source_view = sources
        cdef unsigned char[::1] arc_view = arcs.view(np.uint8)
        if not self.arcs.empty():
            memcpy(&source_view[0], self.sources.data(), source_view.shape[0] * sizeof(uint32_t))
            memcpy(&arc_view[0], self.arcs.data(), arc_view.shape[0])
        return sources, arcs

    cdef int add_path(self, Path& path, size_t shared, float weight) except -1 nogil:
        cdef size_t depth
        cdef Arc leaving = Arc(0, 0, path[path.size() - 2], weight)
        cdef Arc* last
        while self.open_starts.size() > shared + 1:
            self.finish_state()
        for depth in range(shared, path.size() - TAIL):
            self.open_state(path[depth])
        if self.open_arcs.size() > self.open_starts.back():
            last = &self.open_arcs.back()
            if last.upper == 0 and last.lower == 0 and last.target == leaving.target:
                last.weight = min(last.weight, weight)
                return 0
        self.open_arcs.push_back(leaving)
        return 0

    cdef int open_state(self, uint32_t label) except -1 nogil:
        self.open_arcs.push_back(Arc(label >> 16, label & 0xFFFF, 0, 0))
        self.open_starts.push_back(self.open_arcs.size())
        return 0

    cdef int finish_state(self) except -1 nogil:
        """Move the deepest state's least weight to the arc into it, and reuse an equal state."""
        cdef size_t index, start = self.open_starts.back(), end = self.open_arcs.size()
        cdef float least = self.open_arcs[start].weight
        cdef uint32_t state = self.first_state + self.finished.size()
        cdef string key
        for index in range(start, end):
            least = min(least, self.open_arcs[index].weight)
        for index in range(start, end):
            self.open_arcs[index].weight -= least
        key.append(<const char*>&self.open_arcs[start], (end - start) * sizeof(Arc))
        if self.finished.count(key):
            state = self.finished[key]
        else:
            self.finished.insert(pair[string, uint32_t](key, state))
            for index in range(start, end):
                self.arcs.push_back(self.open_arcs[index])
                self.sources.push_back(state)
        self.open_arcs.resize(start)
        self.open_starts.pop_back()
        self.open_arcs[start - 1].target = state
        self.open_arcs[start - 1].weight = least
        return 0


cdef int align(const uint16_t* symbols, const int64_t* bounds, Path& path) except -1 nogil:
    """Pair the sides from the left, padding the shorter. Each side is followed by a separator."""
    cdef int64_t upper_size = bounds[1] - bounds[0] - 1, lower_size = bounds[2] - bounds[1] - 1
    cdef int64_t index
    cdef uint32_t upper, lower
    path.reserve(max(upper_size, lower_size) + TAIL)
    for index in range(max(upper_size, lower_size)):
        upper = symbols[bounds[0] + index] if index < upper_size else 0
        lower = symbols[bounds[1] + index] if index < lower_size else 0
        if upper or lower:
            path.push_back(upper << 16 | lower)
    return 0


cdef size_t shared_pairs(Path& first, Path& second) noexcept nogil:
    cdef size_t count = 0
    while first[count] and first[count] == second[count]:
        count += 1
    return count
