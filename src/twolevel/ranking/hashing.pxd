# Trained rankers are stored under these hashes, so they are part of the model file's format.

from libc.stdint cimport uint32_t, uint64_t

cdef extern from *:
    """
    #define TWOLEVEL_LETTER_BASE 0x9E3779B97F4A7C15ULL
    """
    const uint64_t LETTER_BASE "TWOLEVEL_LETTER_BASE"

cdef extern from "Python.h":
    Py_UCS4 Py_UNICODE_TOLOWER(Py_UCS4) noexcept nogil


cdef inline uint64_t mix(uint64_t one, uint64_t other) noexcept nogil:
    cdef uint64_t mixed = (one ^ one >> 32) * 0xD6E8FEB86659FD93ULL + other + 1
    mixed = (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL
    return mixed ^ mixed >> 32


cdef inline uint32_t lowered(uint32_t letter) noexcept nogil:
    if letter < 128:
        return letter + 32 if 65 <= letter <= 90 else letter
    return <uint32_t>Py_UNICODE_TOLOWER(<Py_UCS4>letter)


cdef inline uint64_t spelling_hash(const uint32_t* letters, size_t count) noexcept nogil:
    """A polynomial, so that the hashes of two strings give the hash of both in a row."""
    cdef uint64_t result = 0
    cdef size_t index
    for index in range(count):
        result = result * LETTER_BASE + lowered(letters[index])
    return result


cdef inline uint64_t text_hash(str text):
    cdef uint64_t result = 0
    cdef Py_UCS4 letter
    for letter in text:
        result = result * LETTER_BASE + lowered(<uint32_t>letter)
    return result
