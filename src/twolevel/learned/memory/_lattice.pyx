# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Lists the paths through a lattice, cheapest first."""

cimport cython
from libcpp.algorithm cimport pop_heap, push_heap, reverse


@cython.final
cdef class Lattice:
    """Nodes are added in order, and arcs lead forwards. A node without arcs is an end."""

    cdef int clear(self) except -1 nogil:
        self.arcs.clear()
        self.steps.clear()
        self.queue.clear()
        self.firsts.clear()
        self.firsts.push_back(0)
        return 0

    cdef uint32_t node(self) noexcept nogil:
        """The node that is being added."""
        return self.firsts.size() - 1

    cdef int add_arc(self, uint32_t length, uint32_t label, float cost) except -1 nogil:
        cdef uint32_t source = self.firsts.size() - 1
        self.arcs.push_back(Arc(source, source + length, label, cost))
        return 0

    cdef int end_node(self) except -1 nogil:
        self.firsts.push_back(self.arcs.size())
        return 0

    cdef float enter(self, uint32_t start, float cost) except? -1 nogil:
        """Lets paths begin at `start`, whose nodes are complete. Returns the cheapest's cost."""
        cdef uint32_t node = self.node(), arc
        cdef float least, onward
        self.rest.resize(node)
        while node > start:
            node -= 1
            least = 0
            for arc in range(self.firsts[node], self.firsts[node + 1]):
                onward = self.arcs[arc].cost + self.rest[self.arcs[arc].target]
                if arc == self.firsts[node] or onward < least:
                    least = onward
                    # Each node's best arc is kept first.
                    self.arcs[arc], self.arcs[self.firsts[node]] = (
                        self.arcs[self.firsts[node]], self.arcs[arc]
                    )
            self.rest[node] = least
        for arc in range(self.firsts[start], self.firsts[start + 1]):
            self._postpone(cost + self.arcs[arc].cost + self.rest[self.arcs[arc].target], -1, arc)
        return cost + self.rest[start]

    cdef bint has_path(self, float limit) noexcept nogil:
        return not self.queue.empty() and -self.queue.front().first <= limit

    cdef int next_path(self, float limit) except -1 nogil:
        """Sets `path` and `cost`, if a path within `limit` is left. The limit may not rise."""
        cdef int step
        cdef uint32_t node, arc
        cdef float detour
        if not self.has_path(limit):
            return False
        self.cost, step = -self.queue.front().first, self.queue.front().second
        pop_heap(self.queue.begin(), self.queue.end())
        self.queue.pop_back()
        node = self.arcs[self.steps[step].arc].target
        while self.firsts[node] < self.firsts[node + 1]:
            for arc in range(self.firsts[node] + 1, self.firsts[node + 1]):
                detour = self.arcs[arc].cost + self.rest[self.arcs[arc].target] - self.rest[node]
                if self.cost + detour <= limit:
                    self._postpone(self.cost + max(detour, 0), step, arc)
            self.steps.push_back(Step(step, self.firsts[node]))
            step = self.steps.size() - 1
            node = self.arcs[self.firsts[node]].target
        self.path.clear()
        while step >= 0:
            self.path.push_back(self.arcs[self.steps[step].arc])
            step = self.steps[step].previous
        reverse(self.path.begin(), self.path.end())
        return True

    cdef int _postpone(self, float cost, int previous, uint32_t arc) except -1 nogil:
        self.queue.push_back(pair[float, int](-cost, self.steps.size()))
        push_heap(self.queue.begin(), self.queue.end())
        self.steps.push_back(Step(previous, arc))
        return 0
