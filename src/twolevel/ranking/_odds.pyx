# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Smoothed probabilities, as costs. The PCFG and the n-grams all use this one scheme.

An outcome costs a base amount, plus a correction for each ever longer context that has been seen.
While `count` is not 0, every question is also counted as an event, which is how they are trained.
"""

from twolevel.fst.numbering cimport number, reset
from twolevel.ranking._table cimport (
    MEMO_SLOTS, MISSING, as_weight, find, memo_slot, remembered, remembers
)
from twolevel.ranking.hashing cimport lowered, mix

cdef enum:
    LETTERS = 1  # Contexts begin with a number of their own; see also _chart.pyx.


cdef class Odds:
    def __init__(self, Table table not None):
        self.table = table
        self.memo.resize(MEMO_SLOTS)
        reset(&self.numbers, 16)

    cdef float first(self, uint64_t context, uint64_t outcome, float base_cost) except? -1 nogil:
        self.last_key = 0
        return base_cost + self.correction(context, outcome, base_cost)

    cdef float refine(self, uint64_t context, uint64_t outcome) except? -1 nogil:
        """What a longer context adds to the cost of the outcome that was last asked about."""
        return self.correction(context, outcome, 0)

    cdef float correction(self, uint64_t context, uint64_t outcome, float base_cost) except? -1 nogil:
        cdef Event event
        cdef size_t index
        cdef uint64_t key = mix(context, outcome)
        cdef uint64_t* slot = memo_slot(self.memo, key)
        cdef int value
        if self.count:
            index = number(&self.numbers, key, 0)
            if index == self.events.size():
                event.key, event.context, event.backoff = key, context, self.last_key
                event.base_cost, event.count = base_cost, 0
                self.events.push_back(event)
            self.events[index].count += self.count
        self.last_key = key
        if not remembers(slot[0], key):
            value = find(self.table, key)
            slot[0] = remembered(key, find(self.table, context) if value == MISSING else value)
        return as_weight(slot[0] & 0xFFFF)

    cdef float spelling(self, const uint32_t* letters, size_t count) except? -1 nogil:
        """A root's cost by a model of letters with three of context."""
        cdef uint64_t last = 0, last_two = 0, last_three = 0, letter
        cdef float cost = 0
        cdef size_t index
        for index in range(count + 1):
            letter = lowered(letters[index]) if index < count else 0
            cost += self.first(mix(LETTERS, last), letter, 3.5)
            cost += self.refine(mix(LETTERS + 1, last_two), letter)
            cost += self.refine(mix(LETTERS + 2, last_three), letter)
            last, last_two, last_three = letter, last << 21 | letter, last_two << 21 | letter
        return cost

    def count_spellings(self, roots):
        cdef vector[uint32_t] letters
        self.count = 1
        for root in roots:
            letters = [ord(letter) for letter in root]
            self.spelling(letters.data(), letters.size())
        self.count = 0

    def take_events(self):
        """The bytes of the events counted since the last call."""
        taken = (<char*>self.events.data())[: self.events.size() * sizeof(Event)]
        self.events.clear()
        reset(&self.numbers, 16)
        return taken
