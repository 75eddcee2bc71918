# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Lookup of one input at a time. A Search holds the scratch space of one thread.

Nearly every input has few paths, and simply walking them all is fastest. A walk that goes on
for too long is given up for a search of the input's lattice.
"""

cimport cython
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport sort, unique

from twolevel.fst._best_first cimport find_cheapest
from twolevel.fst._machine cimport (
    BLOCKED, Flag, Result, SilentArc, State, Token, admits, apply_flag, first_match, millionths,
    output_of, text_of
)

cdef enum:
    STEPS_FOR_ALL = 10000
    STEPS_FOR_BEST = 2000
    # So many silent arcs in a row are almost surely a loop.
    MAX_SILENT_RUN = 100
    # Only huge symbols give this much in so few steps.
    MAX_WALKED_TEXT = 1 << 24


@cython.final
cdef class Search:
    def __init__(self, Machine machine not None, size_t n, bint guess):
        self.machine = machine
        self.lattice = Lattice(machine)
        self.query.wanted = n
        self.query.refused = -1 if guess else machine.guess_mark
        # A step adds one output at most.
        self.outputs.resize(STEPS_FOR_ALL + 1)

    cdef int run(self, const char* text, size_t size) except -1 nogil:
        """Leave the results of `text` in `ranked`, until the next run."""
        self.query.results.clear()
        self.query.text.clear()
        self.query.cut = False
        if self.machine.tokenise(text, size, self.query.tokens) and not self.walk():
            self.query.results.clear()
            self.query.text.clear()
            self.lattice.build(&self.query)
            find_cheapest(self.lattice, &self.query)
        return self.rank()

    cdef int walk(self) except -1 nogil:
        """Follow every path, depth first. Returns whether that ended within its steps."""
        cdef const State* states = self.machine.states.data()
        cdef const Arc* arcs = self.machine.arcs
        cdef const SilentArc* silent_arcs = self.machine.silent_arcs.data()
        cdef const Token* tokens = self.query.tokens.data()
        cdef uint32_t length = self.query.tokens.size() - 1
        cdef const float* final_weights = self.machine.final_weights
        cdef size_t flag_words = self.machine.flag_words
        cdef int refused = self.query.refused
        cdef Py_ssize_t steps = STEPS_FOR_BEST if self.query.wanted else STEPS_FOR_ALL
        cdef const State* state = states
        cdef const Token* token
        cdef const Arc* arc
        cdef const Arc* end
        cdef const SilentArc* silent
        cdef const Flag* flag
        cdef Branch* top
        cdef size_t needed, waiting = 0, capacity = self.branches.size()
        cdef double weight = 0
        cdef uint32_t position = 0, depth = 0, run = 0
        cdef int flags = 0, next_flags
        self.flag_pool.clear()
        self.flag_pool.resize(flag_words)
        while True:
            token = tokens + position
            # Twice, since a damaged model's unsorted arcs could match as silent and as reading.
            needed = waiting + 2 * <size_t>(state[1].first_arc - state.first_arc)
            if needed >= capacity:
                capacity = 2 * needed + 1
                self.branches.resize(capacity)
            top = self.branches.data() + waiting

            silent = silent_arcs + state.first_silent
            while silent < silent_arcs + state[1].first_silent:
                if admits(&silent.ahead, token) and silent.arc.lower != refused:
                    next_flags = flags
                    flag = &self.machine.flags[silent.arc.lower]
                    if flag.operator:
                        next_flags = apply_flag(flag, self.flag_pool, flags, flag_words)
                    if next_flags != BLOCKED and silent.arc.upper != refused:
                        top[0] = Branch(&silent.arc, weight, position, depth, next_flags, run + 1)
                        top += 1
                silent += 1
            if not state.direct & token.ahead.first:
                pass
            elif position == length:
                if not self.add_result(depth, weight + millionths(final_weights[state - states])):
                    return False
                steps -= depth // 4
            else:
                end = arcs + state[1].first_arc
                arc = first_match(arcs + state.first_arc, end, token.first_symbol)
                while arc < end and arc.lower <= token.last_symbol:
                    if admits(&states[arc.target].ahead, token + 1) and arc.upper != refused:
                        top[0] = Branch(arc, weight, position + 1, depth, flags, 0)
                        top += 1
                    arc += 1

            steps -= top - self.branches.data() - waiting
            if top == self.branches.data():
                return True
            top -= 1
            if steps < 0 or top.silent_run > MAX_SILENT_RUN:
                return False
            waiting = top - self.branches.data()
            arc, position, flags, run = top.arc, top.position, top.flags, top.silent_run
            state, weight = states + arc.target, top.weight + millionths(arc.weight)
            self.outputs[top.depth] = output_of(arc, position - 1)
            depth = top.depth + (arc.upper != 0)

    cdef int add_result(self, size_t depth, double weight) except -1 nogil:
        """Returns whether there was room for it."""
        cdef Result result = Result(weight, self.query.text.size(), 0)
        cdef size_t index
        cdef uint32_t size
        cdef const char* text
        cdef char* end
        for index in range(depth):
            text_of(self.machine, &self.query, self.outputs[index], &size)
            result.size += size
        if result.start + result.size > MAX_WALKED_TEXT:
            return False
        self.query.text.resize(result.start + result.size)
        end = self.query.text.data() + result.start
        for index in range(depth):
            text = text_of(self.machine, &self.query, self.outputs[index], &size)
            if size == 1:
                end[0] = text[0]
            elif size == 2:
                end[0], end[1] = text[0], text[1]
            elif size:
                memcpy(end, text, size)
            end += size
        self.query.results.push_back(result)
        return True

    cdef int rank(self) except -1 nogil:
        cdef const Result* result
        cdef const char* text
        cdef size_t index
        self.ranked.clear()
        self.query.text.push_back(0)  # Even empty results then point at something.
        for index in range(self.query.results.size()):
            result = &self.query.results[index]
            text = &self.query.text[result.start]
            self.ranked.push_back(Ranked(result.weight, text, result.size))
        if self.ranked.size() > 1:
            sort(self.ranked.begin(), self.ranked.end(), by_text)
            self.ranked.erase(
                unique(self.ranked.begin(), self.ranked.end(), same_text), self.ranked.end()
            )
            for index in range(1, self.ranked.size()):
                if self.ranked[index].weight < self.ranked[index - 1].weight:
                    sort(self.ranked.begin(), self.ranked.end(), by_weight)
                    break
            if 0 < self.query.wanted < self.ranked.size():
                self.ranked.resize(self.query.wanted)
        return 0


cdef inline int compare_text(const Ranked& one, const Ranked& other) noexcept nogil:
    if one.size != other.size:
        return -1 if one.size < other.size else 1
    return memcmp(one.text, other.text, one.size)


cdef bint same_text(const Ranked& one, const Ranked& other) noexcept nogil:
    return compare_text(one, other) == 0


cdef bint by_text(const Ranked& one, const Ranked& other) noexcept nogil:
    cdef int order = compare_text(one, other)
    return order < 0 if order else one.weight < other.weight


cdef bint by_weight(const Ranked& one, const Ranked& other) noexcept nogil:
    return one.weight < other.weight if one.weight != other.weight else compare_text(one, other) < 0
