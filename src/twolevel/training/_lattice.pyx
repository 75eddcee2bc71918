# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The lattice of all ways to align a word's letters with its phones."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    SHAPES = 4

# A chunk's letters and phones: 1:0, 1:1, 1:2 and 2:1.
cdef int[SHAPES] LETTERS = [1, 1, 1, 2]
cdef int[SHAPES] PHONES = [0, 1, 2, 1]


cdef class Lattices:
    """`rows[i, k]` numbers the k letters that end with letter i; `columns` does so for phones."""

    cdef const int32_t[:, ::1] rows
    cdef const int32_t[:, ::1] columns
    cdef const int64_t[::1] letter_starts
    cdef const int64_t[::1] phone_starts

    def __init__(self, rows, letter_starts, columns, phone_starts):
        self.rows = rows
        self.letter_starts = letter_starts
        self.columns = columns
        self.phone_starts = phone_starts

    cdef inline Py_ssize_t cell(
        self, Py_ssize_t word, int i, int j, int shape, Py_ssize_t stride
    ) noexcept nogil:
        """The table's cell for the chunk that ends after i letters and j phones, or -1."""
        if i < LETTERS[shape] or j < PHONES[shape]:
            return -1
        cdef Py_ssize_t row = self.rows[self.letter_starts[word] + i - 1, LETTERS[shape]]
        if not PHONES[shape]:
            return row * stride
        return row * stride + self.columns[self.phone_starts[word] + j - 1, PHONES[shape]]

    def expected_counts(self, const double[:, ::1] table):
        """How often each chunk is used, by the forward-backward algorithm."""
        result = np.zeros_like(table)
        cdef double[::1] counts = result.reshape(-1)
        cdef const double* scores = &table[0, 0]
        cdef vector[double] forward, backward
        cdef Py_ssize_t word, cell
        cdef int height, width, i, j, shape, here, before
        cdef double flow
        with nogil:
            for word in range(self.letter_starts.shape[0] - 1):
                height = self.letter_starts[word + 1] - self.letter_starts[word] + 1
                width = self.phone_starts[word + 1] - self.phone_starts[word] + 1
                forward.assign(height * width, 0)
                backward.assign(height * width, 0)
                forward[0] = 1
                for i in range(1, height):
                    for j in range(width):
                        here = i * width + j
                        for shape in range(SHAPES):
                            cell = self.cell(word, i, j, shape, table.shape[1])
                            if cell >= 0:
                                before = here - LETTERS[shape] * width - PHONES[shape]
                                forward[here] += forward[before] * scores[cell]
                if forward.back() < 1e-300:
                    continue
                backward[height * width - 1] = 1 / forward.back()
                for i in range(height - 1, 0, -1):
                    for j in range(width):
                        here = i * width + j
                        if not backward[here] or not forward[here]:
                            continue
                        for shape in range(SHAPES):
                            cell = self.cell(word, i, j, shape, table.shape[1])
                            if cell >= 0:
                                before = here - LETTERS[shape] * width - PHONES[shape]
                                flow = backward[here] * scores[cell]
                                backward[before] += flow
                                counts[cell] += forward[before] * flow
        return result

    def best_paths(self, const double[:, ::1] table):
        """For each letter that ends a chunk: its letters, its phones, and where they end.

        Other letters, and all those of a word that cannot be aligned, get zeros.
        """
        result = np.zeros((self.rows.shape[0], 3), np.int64)
        cdef int64_t[:, ::1] chunks = result
        cdef const double* scores = &table[0, 0]
        cdef vector[double] best
        cdef vector[uint8_t] shapes
        cdef Py_ssize_t word, cell, letter
        cdef int height, width, i, j, shape, here
        cdef double score
        with nogil:
            for word in range(self.letter_starts.shape[0] - 1):
                height = self.letter_starts[word + 1] - self.letter_starts[word] + 1
                width = self.phone_starts[word + 1] - self.phone_starts[word] + 1
                best.assign(height * width, 0)
                shapes.assign(height * width, 0)
                best[0] = 1
                for i in range(1, height):
                    for j in range(width):
                        here = i * width + j
                        for shape in range(SHAPES):
                            cell = self.cell(word, i, j, shape, table.shape[1])
                            if cell < 0:
                                continue
                            score = scores[cell]
                            score *= best[here - LETTERS[shape] * width - PHONES[shape]]
                            # Rounding must not decide between equal paths.
                            if score > best[here] * (1 + 1e-9):
                                best[here] = score
                                shapes[here] = shape
                i = height - 1 if best.back() else 0
                j = width - 1
                while i:
                    shape = shapes[i * width + j]
                    letter = self.letter_starts[word] + i - 1
                    chunks[letter, 0] = LETTERS[shape]
                    chunks[letter, 1] = PHONES[shape]
                    chunks[letter, 2] = self.phone_starts[word] + j
                    i -= LETTERS[shape]
                    j -= PHONES[shape]
        return result
