# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Hash tables that are read straight from the model file: 16 bits of fingerprint, 16 of value."""

import numpy as np

from twolevel.ranking.hashing cimport mix, text_hash


cdef class Table:
    """The first layer that has a key answers for it."""

    def __init__(self, layers):
        cdef const uint32_t[::1] slots
        cdef Layer layer
        self.arrays = []
        for array in layers:
            slots = array
            # The first number counts the home slots. An empty slot at the end stops every probe.
            if slots.shape[0] < 3 or slots[0] > slots.shape[0] - 2 or slots[slots.shape[0] - 1]:
                raise ValueError("a hash table is malformed")
            layer.slots, layer.homes = &slots[1], slots[0]
            self.arrays.append(slots)
            self.layers.push_back(layer)

    def value(self, uint64_t key):
        """The value of a key, or -1."""
        return find(self, key)

    def values(self, const uint64_t[::1] keys):
        found = np.empty(keys.shape[0], np.int32)
        cdef int[::1] view = found
        cdef Py_ssize_t index
        for index in range(keys.shape[0]):
            view[index] = find(self, keys[index])
        return found


def word_key(str word not None):
    return mix(text_hash(word), 0)


def structure_of(parts):
    cdef uint64_t combined = 0
    if not parts:
        return IS_UNDERIVED
    for part in parts:
        combined = mix(combined, text_hash(part))
    return IS_ROOT if len(parts) == 1 else structure_code(combined)
