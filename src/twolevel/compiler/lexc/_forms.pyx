# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Splits the forms of entries into symbols, by longest match."""

from cython.operator cimport dereference
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    ESCAPE = 37  # %
    ZERO = 48
    NO_CODE = -1


cdef class Splitter:
    cdef unordered_map[uint64_t, uint32_t] children  # (node << 32 | character) -> node
    cdef vector[int64_t] codes

    def __init__(self, dict codes):
        cdef uint64_t node, key
        self.codes.push_back(NO_CODE)
        for symbol, code in codes.items():
            node = 0
            for character in symbol:
                key = node << 32 | <uint64_t>ord(character)
                if not self.children.count(key):
                    self.children[key] = self.codes.size()
                    self.codes.push_back(NO_CODE)
                node = self.children[key]
            self.codes[node] = code

    def split(self, const uint32_t[::1] text):
        result = np.empty(text.shape[0], np.uint32)
        cdef uint32_t[::1] symbols = result
        cdef Py_ssize_t position = 0, count = 0
        with nogil:
            while position < text.shape[0]:
                position = self.read_symbol(&text[0], position, text.shape[0], &symbols[count])
                count += 1
        return result[:count]

    cdef Py_ssize_t read_symbol(
        self, const uint32_t* text, Py_ssize_t start, Py_ssize_t size, uint32_t* symbol
    ) noexcept nogil:
        cdef Py_ssize_t position = start, end = start
        cdef uint64_t node = 0
        cdef unordered_map[uint64_t, uint32_t].iterator child
        while position < size:
            if text[position] == ESCAPE and position + 1 < size:
                position += 1
            if end == start:
                symbol[0] = 0 if text[start] == ZERO else text[position]
                end = position + 1
            child = self.children.find(node << 32 | text[position])
            if child == self.children.end():
                break
            node = dereference(child).second
            position += 1
            if self.codes[node] != NO_CODE:
                symbol[0] = self.codes[node]
                end = position
        return end
