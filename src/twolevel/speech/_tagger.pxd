from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector


cdef class Labels:
    cdef readonly tuple sounds
    cdef uint8_t is_phone[256]
    cdef int32_t phone_numbers[256][4]  # By symbol and stress level; 0 if no label has the phone.
    cdef int32_t phone_count
    cdef vector[int32_t] by_phones  # By the numbers of two phones; -1 if there is no such label.
    cdef vector[int32_t] primaries
    cdef int32_t silent


cdef class Tables:
    cdef Labels labels
    cdef const float[:, ::1] rows
    cdef const int64_t[::1] starts
    cdef const int64_t[::1] lengths

    cdef float score(self, Py_ssize_t word, const uint8_t* sounds, Py_ssize_t size) noexcept nogil
    cdef int check(self, Py_ssize_t word) except -1
