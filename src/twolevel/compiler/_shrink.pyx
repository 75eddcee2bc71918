# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Cheap passes that leave OpenFst less to do. None changes a path or its weight."""

cimport cython
from libc.math cimport INFINITY, rint
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport sort
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from twolevel.fst.arcs cimport Arc
from twolevel.fst.numbering cimport Numbering, number, reset

import numpy as np

from twolevel.fst.transducer import ARC

cdef enum:
    # Past this much work, the states are left for OpenFst to merge.
    MAX_VISITS_PER_ARC = 100
    NONE = -1


cdef inline uint64_t mixed(uint64_t code) noexcept nogil:
    code = (code ^ code >> 32) * 0x9E3779B97F4A7C15ULL
    code = (code ^ code >> 29) * 0xBF58476D1CE4E5B9ULL
    return code ^ code >> 32


cdef inline uint64_t bits(float weight) noexcept nogil:
    cdef uint32_t word
    memcpy(&word, &weight, sizeof(word))
    return word


cdef bint in_order(const Arc& first, const Arc& second) noexcept nogil:
    if first.lower != second.lower:
        return first.lower < second.lower
    if first.upper != second.upper:
        return first.upper < second.upper
    if first.target != second.target:
        return first.target < second.target
    return first.weight < second.weight


@cython.final
cdef class Shrinker:
    """Pushes weights toward the start and merges states. No loop may have a negative weight."""

    cdef const uint32_t[::1] first_arc
    cdef const Arc[::1] arcs
    cdef const float[::1] final_weights
    cdef double step
    cdef uint32_t count
    cdef vector[uint32_t] first_source, sources
    cdef vector[double] distances  # The least weight from each state to the end.
    cdef vector[uint32_t] classes

    def __init__(self, transducer, double step):
        self.first_arc = transducer.first_arc
        self.arcs = transducer.arcs
        self.final_weights = transducer.final_weights
        self.count = transducer.state_count
        self.step = step
        with nogil:
            self.find_distances()
            self.separate_all()

    cdef int find_distances(self) except -1 nogil:
        cdef uint32_t state, index, place
        cdef vector[float] weights
        cdef priority_queue[pair[double, uint32_t]] nearest
        cdef double distance, offer
        self.first_source.resize(self.count + 1, 0)
        self.sources.resize(self.arcs.shape[0])
        weights.resize(self.arcs.shape[0])
        for index in range(self.arcs.shape[0]):
            self.first_source[self.arcs[index].target] += 1
        for state in range(self.count):
            self.first_source[state + 1] += self.first_source[state]
        self.distances.resize(self.count)
        for state in range(self.count):
            for index in range(self.first_arc[state], self.first_arc[state + 1]):
                place = self.first_source[self.arcs[index].target] - 1
                self.first_source[self.arcs[index].target] = place
                self.sources[place], weights[place] = state, self.arcs[index].weight
            self.distances[state] = self.final_weights[state]
            if self.final_weights[state] < INFINITY:
                nearest.push(pair[double, uint32_t](-self.distances[state], state))
        while not nearest.empty():
            distance, state = -nearest.top().first, nearest.top().second
            nearest.pop()
            if distance > self.distances[state]:
                continue
            for index in range(self.first_source[state], self.first_source[state + 1]):
                offer = distance + weights[index]
                if offer < self.distances[self.sources[index]]:
                    self.distances[self.sources[index]] = offer
                    nearest.push(pair[double, uint32_t](-offer, self.sources[index]))
        return 0

    cdef inline float rounded(self, double weight) noexcept nogil:
        return rint(weight / self.step) * self.step + 0.0  # The sum turns -0 into 0.

    cdef inline float pushed(self, const Arc* arc, double paid) noexcept nogil:
        cdef double weight = arc.weight + self.distances[arc.target] - paid
        return self.rounded(weight) if weight else 0

    cdef int separate_all(self) except -1 nogil:
        cdef uint32_t state
        self.classes.resize(self.count)
        for state in range(self.count):
            self.classes[state] = state
        return 0

    cdef uint64_t signature(self, uint32_t state) noexcept nogil:
        """A hash of the final weight and the arcs, in any order, with classes for targets."""
        cdef double paid = self.distances[state]
        cdef uint64_t kind, code = mixed(bits(self.rounded(self.final_weights[state] - paid)))
        cdef uint32_t index
        cdef const Arc* arc
        for index in range(self.first_arc[state], self.first_arc[state + 1]):
            arc = &self.arcs[index]
            if self.distances[arc.target] < INFINITY:
                kind = bits(self.pushed(arc, paid)) << 32 | <uint64_t>arc.upper << 16 | arc.lower
                code += mixed(mixed(kind + 1) + self.classes[arc.target])
        return code

    def merge(self):
        """Put states that have the same arcs, into the same classes, in one class."""
        with nogil:
            if not (self.refine() and self.classes_are_sound()):
                self.separate_all()

    cdef int refine(self) except -1 nogil:
        """Split one class until nothing changes. A state is due when a target has changed class."""
        cdef vector[uint32_t] due, moved, sizes, groups, group_sizes, group_classes
        cdef vector[int] heirs
        cdef vector[uint8_t] is_due
        cdef Numbering numbering
        cdef uint32_t state, index, group, old, source
        cdef size_t visits = 0, budget = MAX_VISITS_PER_ARC * (self.sources.size() + self.count)
        self.classes.assign(self.count, 0)
        is_due.resize(self.count, False)
        for state in range(self.count):
            if self.distances[state] < INFINITY:
                due.push_back(state)
        sizes.push_back(due.size())
        while not due.empty():
            if visits > budget:
                return False
            reset(&numbering, 64)
            groups.clear()
            group_sizes.clear()
            group_classes.clear()
            moved.clear()
            for state in due:
                is_due[state] = False
                visits += 1 + self.first_arc[state + 1] - self.first_arc[state]
                old = self.classes[state]
                group = number(&numbering, self.signature(state), old)
                if group == group_sizes.size():
                    group_sizes.push_back(0)
                    group_classes.push_back(old)
                groups.push_back(group)
                group_sizes[group] += 1
                sizes[old] -= 1
            # Where a whole class was due, its largest group keeps the number, and wakes nobody.
            heirs.resize(sizes.size(), NONE)
            for group in range(group_sizes.size()):
                old = group_classes[group]
                if not sizes[old] and (
                    heirs[old] == NONE or group_sizes[group] > group_sizes[heirs[old]]
                ):
                    heirs[old] = group
            for group in range(group_sizes.size()):
                old = group_classes[group]
                if heirs[old] == <int>group:
                    heirs[old], sizes[old] = NONE, group_sizes[group]
                else:
                    group_classes[group] = sizes.size()
                    sizes.push_back(group_sizes[group])
            for index in range(due.size()):
                if self.classes[due[index]] != group_classes[groups[index]]:
                    self.classes[due[index]] = group_classes[groups[index]]
                    moved.push_back(due[index])
            due.clear()
            for state in moved:
                visits += self.first_source[state + 1] - self.first_source[state]
                for index in range(self.first_source[state], self.first_source[state + 1]):
                    source = self.sources[index]
                    if not is_due[source] and sizes[self.classes[source]] > 1:
                        is_due[source] = True
                        due.push_back(source)
            sort(due.begin(), due.end())
        return True

    cdef int describe(self, uint32_t state, double paid, vector[Arc]& arcs) except -1 nogil:
        """List its live arcs in order, with classes for targets, and its final weight last."""
        cdef uint32_t index
        cdef const Arc* arc
        arcs.clear()
        for index in range(self.first_arc[state], self.first_arc[state + 1]):
            arc = &self.arcs[index]
            if self.distances[arc.target] < INFINITY:
                arcs.push_back(
                    Arc(arc.upper, arc.lower, self.classes[arc.target], self.pushed(arc, paid))
                )
        sort(arcs.begin(), arcs.end(), in_order)
        arcs.push_back(Arc(0, 0, 0, self.rounded(self.final_weights[state] - paid)))
        return 0

    cdef int classes_are_sound(self) except -1 nogil:
        """Rename each class after its first state, and rule out a collision of hashes."""
        cdef vector[int] firsts
        cdef vector[Arc] own, model
        cdef uint32_t state, first
        firsts.resize(self.count + 1, NONE)
        for state in range(self.count):
            if self.distances[state] < INFINITY:
                if firsts[self.classes[state]] == NONE:
                    firsts[self.classes[state]] = state
                self.classes[state] = firsts[self.classes[state]]
        for state in range(self.count):
            first = self.classes[state]
            if first != state and self.distances[state] < INFINITY:
                self.describe(state, self.distances[state], own)
                self.describe(first, self.distances[first], model)
                if own.size() != model.size() or memcmp(
                    own.data(), model.data(), own.size() * sizeof(Arc)
                ):
                    return False
        return True

    def finish(self):
        """The first arcs, arcs and final weights of the classes that lie on a path."""
        cdef vector[uint32_t] order, first_arc
        cdef vector[int] numbers
        cdef vector[Arc] arcs, own
        cdef vector[float] final_weights
        cdef size_t done = 0
        cdef Arc arc
        with nogil:
            numbers.resize(self.count, NONE)
            order.push_back(0)
            # The start's arcs carry the least weight, so an arc back to it needs a copy without.
            if self.distances[0] == 0:
                numbers[0] = 0
            first_arc.push_back(0)
            while done < order.size():
                self.describe(order[done], self.distances[order[done]] if done else 0, own)
                final_weights.push_back(own.back().weight)
                own.pop_back()
                for arc in own:
                    if numbers[arc.target] == NONE:
                        numbers[arc.target] = order.size()
                        order.push_back(arc.target)
                    arc.target = numbers[arc.target]
                    arcs.push_back(arc)
                first_arc.push_back(arcs.size())
                done += 1
        result = np.empty(arcs.size(), ARC)
        cdef Arc[::1] copy = result
        if arcs.size():
            memcpy(&copy[0], arcs.data(), arcs.size() * sizeof(Arc))
        return (
            np.array(<uint32_t[:first_arc.size()]>first_arc.data()),
            result,
            np.array(<float[:final_weights.size()]>final_weights.data()),
        )
