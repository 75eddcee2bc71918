# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""AdaGrad for the weights of hashed clues, where each word has right and wrong candidates."""

from libc.math cimport exp, sqrt
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

cdef struct Slot:
    float weight
    float gradient
    float squares


def fit(
    const uint32_t[::1] clues, const int64_t[::1] clue_starts, const int64_t[::1] word_starts,
    const float[:, ::1] scores, const uint8_t[::1] right, const int64_t[::1] order,
    float[::1] scales, float[::1] weights, float rate, float damping,
):
    """Visit the words in `order`. `weights` has a power of two entries; `scales` weigh `scores`."""
    cdef vector[Slot] slots = vector[Slot](weights.shape[0], Slot(0, 0, damping))
    cdef vector[double] odds
    cdef uint32_t mask = weights.shape[0] - 1
    cdef Py_ssize_t visit, first, end, candidate, index
    cdef double total, total_right, best, value
    cdef Slot* slot
    with nogil:
        for visit in range(order.shape[0]):
            first, end = word_starts[order[visit]], word_starts[order[visit] + 1]
            odds.clear()
            best = -1e30
            for candidate in range(first, end):
                value = 0
                for index in range(scales.shape[0]):
                    value += scales[index] * scores[candidate, index]
                for index in range(clue_starts[candidate], clue_starts[candidate + 1]):
                    value += slots[clues[index] & mask].weight
                odds.push_back(value)
                best = max(best, value)
            total = total_right = 0
            for candidate in range(first, end):
                odds[candidate - first] = exp(odds[candidate - first] - best)
                total += odds[candidate - first]
                total_right += odds[candidate - first] * right[candidate]
            if not total_right:
                continue
            for candidate in range(first, end):
                value = odds[candidate - first] * (right[candidate] / total_right - 1 / total)
                for index in range(scales.shape[0]):
                    scales[index] += 1e-4 * value * scores[candidate, index]
                for index in range(clue_starts[candidate], clue_starts[candidate + 1]):
                    slots[clues[index] & mask].gradient += value
            # A clue that all candidates share cancels out before it takes a step.
            for index in range(clue_starts[first], clue_starts[end]):
                slot = &slots[clues[index] & mask]
                if slot.gradient:
                    slot.squares += slot.gradient * slot.gradient
                    slot.weight += rate * slot.gradient / sqrt(slot.squares)
                    slot.gradient = 0
        for index in range(weights.shape[0]):
            weights[index] = slots[index].weight
