# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Runs a sound string through a cascade of rule transducers. rewriting.py has the layout."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef enum:
    COPY = -1
    NOTHING = -2
    MAX_LENGTH = 4096

cdef struct Step:
    int32_t state
    int32_t position
    int32_t written  # The length of the output before this step.
    int32_t output


cdef class Rewriter:
    """The arrays must have been checked."""

    cdef const int32_t[:, ::1] rules
    cdef const uint8_t[:, ::1] classes
    cdef const uint8_t[::1] finals
    cdef const uint32_t[::1] cells
    cdef const int32_t[:, ::1] arcs

    def __init__(self, rules, classes, finals, cells, arcs):
        self.rules = rules
        self.classes = classes
        self.finals = finals
        self.cells = cells
        self.arcs = arcs

    def apply(self, bytes sounds not None):
        cdef string text = sounds, result
        cdef vector[Step] stack
        cdef vector[uint8_t] seen
        cdef Py_ssize_t rule
        with nogil:
            for rule in range(self.rules.shape[0]):
                if text.size() > MAX_LENGTH:
                    break
                if self.may_apply(rule, text) and self.rewrite(rule, text, result, stack, seen):
                    text.swap(result)
        return <bytes>text if text.size() <= MAX_LENGTH else None

    cdef bint may_apply(self, Py_ssize_t rule, const string& text) noexcept nogil:
        cdef size_t position
        for position in range(text.size()):
            if self.classes[rule, <uint8_t>text[position]] <= self.rules[rule, 2]:
                return True
        return False

    cdef int rewrite(
        self, Py_ssize_t rule, const string& text, string& result,
        vector[Step]& stack, vector[uint8_t]& seen,
    ) except -1 nogil:
        """Search depth first for the path that reads the text; a rule has just one."""
        cdef size_t states = self.rules[rule, 0], columns = self.rules[rule, 1]
        cdef size_t first_state = self.rules[rule, 3], first_cell = self.rules[rule, 4]
        cdef int32_t length = text.size(), output
        cdef size_t cell
        cdef uint32_t arc
        cdef uint8_t symbol
        cdef Step step
        seen.assign(states * (length + 1), 0)
        stack.clear()
        stack.push_back(Step(0, 0, 0, NOTHING))
        while not stack.empty():
            step = stack.back()
            stack.pop_back()
            if seen[step.position * states + step.state]:
                continue
            seen[step.position * states + step.state] = 1
            result.resize(step.written)
            if step.output != NOTHING:
                result.push_back(<char>step.output)
            if step.position == length and self.finals[first_state + step.state]:
                return 1
            cell = first_cell + step.state * columns
            for arc in range(self.cells[cell], self.cells[cell + 1]):
                output = self.arcs[arc, 0]
                stack.push_back(Step(self.arcs[arc, 1], step.position, result.size(), output))
            if step.position == length:
                continue
            symbol = text[step.position]
            cell += self.classes[rule, symbol]
            for arc in range(self.cells[cell], self.cells[cell + 1]):
                output = symbol if self.arcs[arc, 0] == COPY else self.arcs[arc, 0]
                stack.push_back(Step(self.arcs[arc, 1], step.position + 1, result.size(), output))
        return 0
