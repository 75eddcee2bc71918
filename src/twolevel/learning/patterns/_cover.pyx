# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Chooses one tier's patterns: again and again, the one that gains most on the gaps still open."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

# A string, as the range of sorted places at which it stands, and a gap in it.
cdef struct Candidate:
    int32_t first
    int32_t end
    uint8_t length
    uint8_t gap


cdef class Cover:
    """The arrays are those of `Strings`. A gap has the number of the letter after it.

    `gains` says what this tier's vote is worth in each gap, and `costs` what a pattern of each
    length must gain. Both are integers, so that every machine chooses alike.
    """

    cdef const int32_t[::1] order
    cdef const uint8_t[::1] shared
    cdef const uint8_t[::1] room
    cdef const int32_t[::1] gains
    cdef vector[int64_t] costs
    cdef vector[int64_t] least_costs  # Of each length or a greater one.
    cdef vector[int64_t] good, bad  # Running sums, in sorted order.
    cdef vector[Candidate] candidates
    # The worth of a candidate when last counted, and its number negated: the earliest wins a tie.
    cdef priority_queue[pair[int64_t, int64_t]] queue

    def __init__(self, order, shared, room, gains, costs):
        self.order, self.shared, self.room, self.gains = order, shared, room, gains
        self.costs = costs
        self.least_costs = [min(costs[length:]) for length in range(len(costs))]

    def choose(self, uint8_t[::1] covered):
        """Returns each pattern's place, length and gap, and marks the gaps that they vote on."""
        cdef vector[Candidate] chosen
        cdef Candidate each
        cdef pair[int64_t, int64_t] top
        cdef int32_t index
        cdef size_t gap
        with nogil:
            for gap in range(self.costs.size()):
                self.add_up(gap)
                self.explore(0, self.order.shape[0], max(gap, 1), gap)
            while not self.queue.empty():
                top = self.queue.top()
                self.queue.pop()
                each = self.candidates[-top.second]
                top.first = self.worth(each, &covered[0])
                if top.first <= 0:
                    continue
                if not self.queue.empty() and top < self.queue.top():
                    self.queue.push(top)
                    continue
                chosen.push_back(each)
                for index in range(each.first, each.end):
                    covered[self.order[index] + each.gap] = True
        return [(self.order[each.first], each.length, each.gap) for each in chosen]

    cdef int add_up(self, size_t gap) except -1 nogil:
        cdef Py_ssize_t index
        cdef int64_t gain, good = 0, bad = 0
        self.good.resize(self.order.shape[0] + 1)
        self.bad.resize(self.order.shape[0] + 1)
        for index in range(self.order.shape[0]):
            gain = self.gains[self.order[index] + gap]
            good += max(gain, 0)
            bad -= min(gain, 0)
            self.good[index + 1] = good
            self.bad[index + 1] = bad
        return 0

    cdef int explore(self, int32_t first, int32_t limit, size_t length, size_t gap) except -1 nogil:
        """Queues the strings of a range that have this length or more, and are worth their cost."""
        cdef int32_t end
        cdef int64_t good, bad
        if length >= self.costs.size():
            return 0
        while first < limit:
            end = first + 1
            while end < limit and self.shared[end] >= length:
                end += 1
            good = self.good[end] - self.good[first]
            if good > self.least_costs[length] and self.room[first] >= length:
                bad = self.bad[end] - self.bad[first]
                if good - bad > self.costs[length]:
                    self.queue.push(
                        pair[int64_t, int64_t](
                            good - bad - self.costs[length], -<int64_t>self.candidates.size()
                        )
                    )
                    self.candidates.push_back(Candidate(first, end, length, gap))
                if bad or self.costs[length] > self.least_costs[length]:
                    self.explore(first, end, length + 1, gap)
            first = end
        return 0

    cdef int64_t worth(self, Candidate each, const uint8_t* covered) noexcept nogil:
        cdef int64_t total = -self.costs[each.length]
        cdef int32_t index, gap
        for index in range(each.first, each.end):
            gap = self.order[index] + each.gap
            if not covered[gap]:
                total += self.gains[gap]
        return total
