# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Walks a lexicon with all the rules in step. compose.py prepares and explains the arrays."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport stable_sort
from libcpp.vector cimport vector

from twolevel.fst.arcs cimport Arc

import numpy as np

from twolevel.fst.transducer import ARC

cdef enum:
    REJECT = -1
    UNTRIED = -2
    OTHER_PAIR = 0
    BUNDLE = 16

BUNDLE_SIZE = BUNDLE

cdef struct Move:
    int32_t pair
    int32_t target


@cython.final
cdef class Rows:
    """Numbers distinct rows of integers in the order in which they first come."""

    cdef size_t width
    cdef int32_t count
    cdef vector[int32_t] cells
    cdef vector[int32_t] slots

    def __cinit__(self, size_t width):
        self.width = width
        self.slots.assign(64, -1)

    cdef size_t memory(self) noexcept:
        return sizeof(int32_t) * (self.cells.size() + self.slots.size())

    cdef inline int32_t* row(self, int32_t number) noexcept nogil:
        return self.cells.data() + number * self.width

    cdef inline size_t find(self, const int32_t* row) noexcept nogil:
        cdef size_t column, slot, mask = self.slots.size() - 1
        cdef uint64_t code = 0
        cdef const int32_t* other
        for column in range(self.width):
            code = (code + <uint32_t>row[column]) * 0x9E3779B97F4A7C15ULL
            code ^= code >> 32
        slot = code & mask
        while self.slots[slot] >= 0:
            other = self.row(self.slots[slot])
            column = 0
            while column < self.width and other[column] == row[column]:
                column += 1
            if column == self.width:
                break
            slot = (slot + 1) & mask
        return slot

    cdef inline int32_t intern(self, const int32_t* row) except -1 nogil:
        cdef size_t column, slot = self.find(row)
        cdef int32_t number
        if self.slots[slot] >= 0:
            return self.slots[slot]
        for column in range(self.width):
            self.cells.push_back(row[column])
        self.slots[slot] = self.count
        self.count += 1
        if <size_t>self.count * 2 > self.slots.size():
            self.slots.assign(self.slots.size() * 2, -1)
            for number in range(self.count):
                self.slots[self.find(self.row(number))] = number
        return self.count - 1


@cython.final
cdef class ParallelRules:
    """The product of the rule tables, built only as far as it is visited.

    A joint state is a row of bundle states, and a bundle state is its bundle's number and the
    states of its tables. Bundles have few states, so their steps are nearly always cached.
    """

    cdef const int32_t[::1] cells
    cdef const int32_t[:, ::1] class_of
    cdef const int32_t[:, ::1] bundle_class_of
    cdef vector[int32_t] bundle_class_count
    cdef Rows bundle_states, joint_states, questions
    cdef vector[size_t] first_step
    cdef vector[int32_t] steps
    cdef vector[size_t] first_move
    cdef vector[Move] moves
    cdef vector[int32_t] scratch

    def __init__(self, cells, starts, class_of, bundle_class_of):
        cdef int32_t[BUNDLE + 1] row
        self.cells = cells
        self.class_of = class_of
        self.bundle_class_of = bundle_class_of
        self.bundle_class_count = (bundle_class_of.max(axis=0) + 1).tolist()
        self.bundle_states = Rows(BUNDLE + 1)
        self.joint_states = Rows(self.bundle_class_count.size())
        self.questions = Rows(2)
        self.first_move.push_back(0)
        for bundle in range(self.bundle_class_count.size()):
            row = [*starts[bundle * BUNDLE:(bundle + 1) * BUNDLE], bundle]
            self.scratch.push_back(self.bundle_state(row))
        self.joint_states.intern(self.scratch.data())

    cdef size_t memory(self) noexcept:
        return (
            self.bundle_states.memory() + self.joint_states.memory() + self.questions.memory()
            + sizeof(size_t) * (self.first_step.size() + self.first_move.size())
            + sizeof(int32_t) * self.steps.size() + sizeof(Move) * self.moves.size()
        )

    cdef int32_t bundle_state(self, const int32_t* row) except -1 nogil:
        cdef int32_t state = self.bundle_states.intern(row)
        if <size_t>state == self.first_step.size():
            self.first_step.push_back(self.steps.size())
            self.steps.resize(self.steps.size() + self.bundle_class_count[row[BUNDLE]], UNTRIED)
        return state

    cdef int32_t step_bundle(self, int32_t state, int32_t pair) except -3 nogil:
        cdef int32_t[BUNDLE + 1] row
        cdef int table
        memcpy(row, self.bundle_states.row(state), sizeof(row))
        for table in range(BUNDLE):
            row[table] = self.cells[row[table] + self.class_of[pair, row[BUNDLE] * BUNDLE + table]]
            if row[table] == REJECT:
                return REJECT
        return self.bundle_state(row)

    cdef int32_t step(self, int32_t joint, int32_t pair) except -3 nogil:
        cdef size_t bundle, place
        cdef int32_t state, target
        for bundle in range(self.scratch.size()):
            state = self.joint_states.row(joint)[bundle]
            place = self.first_step[state] + self.bundle_class_of[pair, bundle]
            target = self.steps[place]
            if target == UNTRIED:
                target = self.step_bundle(state, pair)
                self.steps[place] = target
            if target == REJECT:
                return REJECT
            self.scratch[bundle] = target
        return self.joint_states.intern(self.scratch.data())

    cdef int32_t ask(self, int32_t joint, int32_t first_pair, int32_t end_pair) except -1 nogil:
        """Find which pairs of one lexical symbol may come next; index `first_move` with this."""
        cdef int32_t[2] row = [joint, first_pair]
        cdef int32_t pair, question = self.questions.intern(row)
        cdef Move move
        if <size_t>question + 1 == self.first_move.size():
            for pair in range(first_pair, end_pair):
                move.pair = pair
                move.target = self.step(joint, pair)
                if move.target != REJECT:
                    self.moves.push_back(move)
            self.first_move.push_back(self.moves.size())
        return question

    cdef bint is_final(self, int32_t joint) noexcept nogil:
        cdef size_t bundle
        cdef int table
        cdef const int32_t* row
        for bundle in range(self.scratch.size()):
            row = self.bundle_states.row(self.joint_states.row(joint)[bundle])
            for table in range(BUNDLE):
                if not self.cells[row[table] - 1]:
                    return False
        return True


cdef bint by_lower(const Arc& first, const Arc& second) noexcept nogil:
    return first.lower < second.lower


@cython.final
cdef class Composer:
    """A state of the result is a lexicon state, a joint state, and whether it just inserted.

    After an insertion no silent arc is taken, so that each word has one alignment and not many.
    """

    cdef const uint32_t[::1] lexicon_first_arc
    cdef const Arc[::1] lexicon_arcs
    cdef const float[::1] lexicon_final_weights
    cdef const int32_t[:, ::1] pair_ranges
    cdef const uint16_t[::1] surfaces
    cdef int32_t first_insertion, end_insertion
    cdef ParallelRules rules
    cdef Rows states
    cdef vector[uint32_t] first_arc
    cdef vector[Arc] arcs
    cdef vector[float] final_weights

    def __init__(self, lexicon, uint32_t start, rules, pair_ranges, insertions, surfaces):
        self.lexicon_first_arc = lexicon.first_arc
        self.lexicon_arcs = lexicon.arcs
        self.lexicon_final_weights = lexicon.final_weights
        self.rules = rules
        self.pair_ranges = pair_ranges
        self.first_insertion, self.end_insertion = insertions
        self.surfaces = surfaces
        self.states = Rows(2)
        cdef int32_t[2] row = [<int32_t>start, 0]
        self.states.intern(row)
        self.first_arc.push_back(0)

    @property
    def size(self):
        return self.states.count + self.arcs.size()

    @property
    def memory(self):
        """The bytes in use."""
        own = sizeof(Arc) * self.arcs.size() + 8 * self.final_weights.size()
        return own + self.states.memory() + self.rules.memory()

    @property
    def states_done(self):
        return self.final_weights.size()

    def advance(self, size_t work):
        """Add about `work` states and arcs. Returns whether there is more to do."""
        cdef size_t limit = self.final_weights.size() + self.arcs.size() + work
        with nogil:
            while self.final_weights.size() < <size_t>self.states.count:
                if self.final_weights.size() + self.arcs.size() >= limit:
                    break
                self.expand(self.final_weights.size())
        return self.final_weights.size() < <size_t>self.states.count

    cdef int expand(self, int32_t state) except -1 nogil:
        cdef int32_t place = self.states.row(state)[0]
        cdef int32_t joint = self.states.row(state)[1] >> 1
        cdef bint just_inserted = self.states.row(state)[1] & 1
        cdef float final_weight = self.lexicon_final_weights[place]
        cdef bint may_insert = final_weight < INFINITY
        cdef uint32_t index
        cdef int32_t first_pair, end_pair
        cdef Arc arc
        for index in range(self.lexicon_first_arc[place], self.lexicon_first_arc[place + 1]):
            arc = self.lexicon_arcs[index]
            first_pair, end_pair = self.pair_ranges[arc.lower, 0], self.pair_ranges[arc.lower, 1]
            if first_pair < 0:
                if not just_inserted:
                    self.add_arc(arc, joint, False)
            elif first_pair < end_pair:
                may_insert = True
                self.add_moves(arc, self.rules.ask(joint, first_pair, end_pair), False)
        if may_insert and self.first_insertion < self.end_insertion:
            arc = Arc(0, 0, place, 0)
            self.add_moves(
                arc, self.rules.ask(joint, self.first_insertion, self.end_insertion), True
            )
        if final_weight < INFINITY and not self.rules.is_final(joint):
            final_weight = INFINITY
        self.final_weights.push_back(final_weight)
        self.first_arc.push_back(self.arcs.size())
        return 0

    cdef inline int add_moves(self, Arc arc, int32_t question, bint inserts) except -1 nogil:
        cdef size_t index
        cdef Move move
        for index in range(self.rules.first_move[question], self.rules.first_move[question + 1]):
            move = self.rules.moves[index]
            if move.pair != OTHER_PAIR:
                arc.lower = self.surfaces[move.pair]
            self.add_arc(arc, move.target, inserts)
        return 0

    cdef inline int add_arc(self, Arc arc, int32_t joint, bint inserts) except -1 nogil:
        cdef int32_t[2] row = [<int32_t>arc.target, joint << 1 | inserts]
        arc.target = self.states.intern(row)
        self.arcs.push_back(arc)
        return 0

    def finish(self):
        """The first arcs, arcs and final weights, without the states that lead nowhere."""
        cdef vector[uint8_t] useful
        self.states = self.rules = None  # Their memory is needed now.
        with nogil:
            self.mark_useful(useful)
            self.keep(useful)
        first_arc = np.array(<uint32_t[:self.first_arc.size()]>self.first_arc.data())
        final_weights = np.array(<float[:self.final_weights.size()]>self.final_weights.data())
        arcs = np.empty(self.arcs.size(), ARC)
        cdef Arc[::1] copy = arcs
        if self.arcs.size():
            memcpy(&copy[0], self.arcs.data(), self.arcs.size() * sizeof(Arc))
        return first_arc, arcs, final_weights

    cdef int mark_useful(self, vector[uint8_t]& useful) except -1 nogil:
        cdef uint32_t state, index, source, count = self.final_weights.size()
        cdef vector[uint32_t] first_source, sources, pending
        first_source.resize(count + 1, 0)
        sources.resize(self.arcs.size())
        useful.resize(count, False)
        for index in range(self.arcs.size()):
            first_source[self.arcs[index].target] += 1
        for state in range(count):
            first_source[state + 1] += first_source[state]
        for state in range(count):
            for index in range(self.first_arc[state], self.first_arc[state + 1]):
                first_source[self.arcs[index].target] -= 1
                sources[first_source[self.arcs[index].target]] = state
            if self.final_weights[state] < INFINITY:
                useful[state] = True
                pending.push_back(state)
        while not pending.empty():
            state = pending.back()
            pending.pop_back()
            for index in range(first_source[state], first_source[state + 1]):
                source = sources[index]
                if not useful[source]:
                    useful[source] = True
                    pending.push_back(source)
        return 0

    cdef int keep(self, const vector[uint8_t]& useful) except -1 nogil:
        """Close up the arrays in place. The start stays, even if no word is left."""
        cdef uint32_t state, index, first, end = 0, states = 0, arcs = 0
        cdef vector[uint32_t] numbers
        cdef Arc arc
        numbers.resize(useful.size())
        for state in range(useful.size()):
            numbers[state] = states
            if useful[state] or state == 0:
                states += 1
        for state in range(useful.size()):
            first, end = end, self.first_arc[state + 1]
            if not useful[state] and state != 0:
                continue
            for index in range(first, end):
                arc = self.arcs[index]
                if useful[arc.target]:
                    arc.target = numbers[arc.target]
                    self.arcs[arcs] = arc
                    arcs += 1
            first = self.first_arc[numbers[state]]
            if arcs - first > 1:
                stable_sort(self.arcs.begin() + first, self.arcs.begin() + arcs, by_lower)
            self.first_arc[numbers[state] + 1] = arcs
            self.final_weights[numbers[state]] = self.final_weights[state]
        self.first_arc.resize(states + 1)
        self.final_weights.resize(states)
        self.arcs.resize(arcs)
        return 0
