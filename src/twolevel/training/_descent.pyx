# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Adagrad on the likelihood of the right candidates, where scores are costs."""

from libc.math cimport INFINITY, exp, sqrt
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector


cdef class Descent:
    """`weights` has the scales of the measured parts first, then one for each feature.

    `steps` has each weight's step size, which is 0 for one that must not change.
    """

    cdef const uint32_t[::1] features
    cdef const uint64_t[::1] feature_ends, list_ends
    cdef const float[:, ::1] measures
    cdef const uint8_t[::1] grades
    cdef float[::1] weights
    cdef const float[::1] steps
    cdef vector[float] squares, gradient, start
    cdef vector[uint32_t] touched
    cdef vector[double] odds
    cdef float decay

    def __init__(self, lists, weights, steps, float decay):
        self.features, self.feature_ends = lists.features, lists.feature_ends
        self.measures, self.grades, self.list_ends = lists.measures, lists.grades, lists.list_ends
        self.weights, self.steps, self.decay = weights, steps, decay
        self.squares.assign(self.weights.shape[0], 1)
        self.gradient.resize(self.weights.shape[0])
        self.start.assign(&self.weights[0], &self.weights[0] + self.weights.shape[0])

    def learn(self, const int64_t[::1] order):
        cdef Py_ssize_t index
        with nogil:
            for index in range(order.shape[0]):
                self.update(self.list_ends[order[index]], self.list_ends[order[index] + 1])

    def scores(self, size_t number):
        return [self.score(index) for index in range(self.list_ends[number], self.list_ends[number + 1])]

    cdef double score(self, size_t candidate) noexcept nogil:
        cdef size_t scales = self.measures.shape[1], index
        cdef float total = 0
        for index in range(scales):
            total += self.weights[index] * self.measures[candidate, index]
        for index in range(self.feature_ends[candidate], self.feature_ends[candidate + 1]):
            total += self.weights[scales + self.features[index]]
        return total

    cdef int update(self, size_t first, size_t end) except -1 nogil:
        cdef double least = INFINITY, slope
        cdef double totals[3]
        cdef size_t scales = self.measures.shape[1], candidate, index
        cdef uint32_t weight
        cdef int grade
        self.odds.clear()
        for candidate in range(first, end):
            self.odds.push_back(self.score(candidate))
            least = min(least, self.odds.back())
        totals[0] = totals[1] = totals[2] = 0
        for candidate in range(first, end):
            self.odds[candidate - first] = exp(max(least - self.odds[candidate - first], -600.0))
            for grade in range(self.grades[candidate] + 1):
                totals[grade] += self.odds[candidate - first]
        if not totals[1]:
            return 0
        self.touched.clear()
        for index in range(scales):
            self.touched.push_back(index)
        for candidate in range(first, end):
            slope = -1 / totals[0]
            if self.grades[candidate] and totals[2]:
                slope += 0.7 / totals[1] + (0.3 / totals[2] if self.grades[candidate] == 2 else 0)
            elif self.grades[candidate]:
                slope += 1 / totals[1]
            slope *= self.odds[candidate - first]
            if -1e-3 < slope < 1e-3:
                continue
            for index in range(scales):
                self.gradient[index] += slope * (self.measures[candidate, index] - self.measures[first, index])
            for index in range(self.feature_ends[candidate], self.feature_ends[candidate + 1]):
                weight = scales + self.features[index]
                self.touched.push_back(weight)
                self.gradient[weight] += slope
        for weight in self.touched:
            slope = self.gradient[weight]
            if slope:
                slope += self.decay * abs(slope) * (self.weights[weight] - self.start[weight])
                self.squares[weight] += slope * slope
                self.weights[weight] -= self.steps[weight] * slope / sqrt(self.squares[weight])
                self.gradient[weight] = 0
        return 0
