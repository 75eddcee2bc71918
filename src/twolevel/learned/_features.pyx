# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The features of a candidate, as places in the array of weights. Model files depend on them."""

from twolevel.learned._candidates cimport FST, MEMORY, PATTERNS
from twolevel.learned._evidence cimport beginning, ending, stretch
from twolevel.ranking.hashing cimport mix

cdef enum:
    # A morpheme with fewer uses is known by its letters and its band, not by name.
    COMMON = 8
    WINDOWS = 9

# Letters before and after a cut.
cdef int[9] BEFORE = [1, 2, 3, 1, 3, 4, 0, 5, 2]
cdef int[9] AFTER = [1, 2, 1, 3, 3, 0, 4, 2, 5]


cdef inline uint64_t band(int count) noexcept nogil:
    return count if count < 3 else 3 + (count > 4) + (count > 9) + (count > 29) + (count > 199)


cdef inline uint64_t class_of(const Morph* morph) noexcept nogil:
    if morph == NULL:
        return 0
    return morph.key if morph.uses >= COMMON else 1 + min(morph.uses, 2)


cdef inline uint64_t shape_of(const Morph* morph) noexcept nogil:
    return 0 if morph == NULL else 1 + band(morph.uses) + 8 * min(morph.size, 7U)


cdef class Features:
    """Each method adds to `found`. `size`, the number of weights, is a power of two."""

    def __init__(self, Candidates candidates not None, size_t size):
        self.of, self.mask = candidates, size - 1

    cdef inline int add(self, uint64_t kind, uint64_t one, uint64_t other) except -1 nogil:
        self.found.push_back(mix(one + (kind << 56), other) & self.mask)
        return 0

    cdef int add_morph(self, const Morph* morph) except -1 nogil:
        cdef const uint32_t* word = self.of.evidence.word
        cdef int size = self.of.evidence.size, start = morph.start, end = morph.end, length
        cdef uint64_t place = (start == 0) + 2 * (end == size)
        cdef uint64_t state = place + 4 * min(morph.uses, 2)
        cdef uint64_t change = morph.start_change + morph.end_change
        cdef int[2] span
        self.of.evidence.count_span(&morph, 1, span)
        self.add(0, place + 4 * band(morph.uses), min(morph.size, 14U))
        self.add(1, state, self.capitalised + 2 * min(morph.size // 2, 6U))
        self.add(2, place + 4 * band(morph.uses), band(max(span[0] - span[1], 0)) + 8 * (morph.size > 4))
        if morph.uses:
            self.add(3, place + 4 * self.capitalised, morph.key)
        if morph.uses >= COMMON:
            self.add(4, morph.key, stretch(word, size, start, end))
            for length in range(1, 4):
                self.add(4 + length, morph.key, stretch(word, size, start - length, start))
                self.add(7 + length, morph.key, stretch(word, size, end, end + length))
        else:
            for length in range(1, 6):
                self.add(10 + length, (end == size) + 2 * (morph.uses > 0), ending(morph, length))
            for length in range(2, 6):
                self.add(15 + length, (start == 0) + 2 * (morph.uses > 0), beginning(morph, length))
            self.add(21, state + 16 * self.capitalised, ending(morph, 2))
        if change:
            self.add(22, change, place + 4 * band(morph.uses))
            self.add(23, mix(change, morph.uses > 0), ending(morph, 2))
            self.add(24, mix(change, morph.uses > 0), ending(morph, 4))
            self.add(25, change, stretch(word, size, end - 1, end + 3))
        return self.add_cut(morph) if end < size else 0

    cdef int add_cut(self, const Morph* morph) except -1 nogil:
        cdef const uint32_t* word = self.of.evidence.word
        cdef int size = self.of.evidence.size, end = morph.end, window
        for window in range(WINDOWS):
            self.add(
                30 + window, morph.boundary, stretch(word, size, end - BEFORE[window], end + AFTER[window])
            )
        self.add(40, self.capitalised, stretch(word, size, end, size))
        self.add(41, self.capitalised, stretch(word, size, 0, end))
        return self.add(42, morph.boundary + 16 * self.of.pattern_cuts[end], min(size - end, 4) + 8 * min(end, 4))

    cdef int add_pair(self, const Morph* before, const Morph* after) except -1 nogil:
        self.add(50, class_of(before) + before.boundary, class_of(after))
        self.add(51, shape_of(before) + 128 * before.boundary, shape_of(after))
        self.add(52, before.end_change + (before.uses > 0), class_of(after))
        self.add(53, mix(ending(before, 2), before.end_change), class_of(after))
        self.add(54, ending(before, 4), class_of(after))
        self.add(55, shape_of(before), class_of(after))
        return self.add(56, class_of(before), shape_of(after))

    cdef int add_whole(self, const Candidate* candidate) except -1 nogil:
        """All that is not a morpheme's alone."""
        cdef const Morph** morphs = self.of.morphs_of(candidate)
        cdef int count = candidate.count, index, first, unknown = 0
        cdef uint64_t memory = band(candidate.ranks[MEMORY] + 1), fst = band(candidate.ranks[FST] + 1)
        cdef uint64_t cuts = <uint64_t>min(candidate.measures[PATTERNS], 3.0), place
        cdef int[2] span
        for index in range(count):
            unknown += morphs[index].uses == 0
            if index:
                self.add_pair(morphs[index - 1], morphs[index])
            if count > 1:
                self.add(
                    60, mix(class_of(morphs[index - 1]), class_of(morphs[index])), class_of(morphs[index + 1])
                )
            for first in range(index):
                self.of.evidence.count_span(morphs + first, index + 1 - first, span)
                place = (first == 0) + 2 * (index == count - 1) + 4 * (index - first > 1)
                self.add(61, place + 8 * band(span[1]), band(max(span[0] - span[1], 0)))
        self.add(62, min(count, 6) + 8 * unknown, min(self.of.evidence.size, 24U) // 2)
        self.add(63, min(count, 6) + 8 * unknown, self.capitalised)
        self.add(64, memory + 8 * fst, cuts)
        return self.add(65, min(memory, 3ULL) + 4 * min(fst, 3ULL), min(count, 3) + 4 * unknown)
