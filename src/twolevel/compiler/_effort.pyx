# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Counts the steps that OpenFst would take, without making the result, and stops at a limit."""

cimport cython
from libc.math cimport INFINITY, floorf
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

cdef enum:
    STATE_BYTES = 12
    ARC_BYTES = 16

# For an arc, the key is its label and its target. For a member of a subset, it is the state.
cdef struct Weighted:
    uint64_t key
    float weight


cdef bint before(const Weighted& first, const Weighted& second) noexcept nogil:
    return first.key < second.key or (first.key == second.key and first.weight < second.weight)


cdef inline uint64_t joined(uint32_t high, uint32_t low) noexcept nogil:
    return <uint64_t>high << 32 | low


@cython.final
cdef class Subsets:
    """Distinct sets of weighted states, in the order in which they first come."""

    cdef vector[Weighted] members
    cdef vector[uint32_t] slots
    cdef vector[size_t] first
    cdef vector[uint64_t] codes

    def __cinit__(self):
        self.first.push_back(0)
        self.slots.assign(64, 0)

    cdef int close(self, float step) except -1 nogil:
        """Keep the sorted members added since the last call, unless they are a known set."""
        cdef size_t begin = self.first.back(), end = self.members.size(), index, slot
        cdef uint64_t code = 0
        cdef uint32_t bits
        cdef float least = INFINITY, rest
        for index in range(begin, end):
            least = min(least, self.members[index].weight)
        for index in range(begin, end):
            rest = floorf((self.members[index].weight - least) / step + <float>0.5) * step
            self.members[index].weight = rest
            memcpy(&bits, &rest, sizeof(bits))
            code = (code + joined(bits, self.members[index].key) + 1) * 0x9E3779B97F4A7C15ULL
            code ^= code >> 32
        # Sets are told apart by their codes alone: a clash only makes the count a little low.
        slot = self.find(code)
        if self.slots[slot]:
            self.members.resize(begin)
            return 0
        self.first.push_back(end)
        self.codes.push_back(code)
        self.slots[slot] = self.codes.size()
        if self.codes.size() * 2 > self.slots.size():
            self.slots.assign(self.slots.size() * 2, 0)
            for index in range(self.codes.size()):
                self.slots[self.find(self.codes[index])] = index + 1
        return 0

    cdef inline size_t find(self, uint64_t code) noexcept nogil:
        cdef size_t mask = self.slots.size() - 1, slot = code & mask
        while self.slots[slot] and self.codes[self.slots[slot] - 1] != code:
            slot = (slot + 1) & mask
        return slot


@cython.final
cdef class Shape:
    """The arcs of a machine, sorted by label and target.

    `body` is OpenFst's vector format without the header. The label is the input, or the output.
    """

    cdef vector[size_t] first
    cdef vector[Weighted] arcs
    cdef uint32_t start, count

    def __init__(self, const uint8_t[::1] body, uint32_t count, uint32_t start, bint output):
        cdef size_t place = 0, size = body.shape[0]
        cdef int64_t arc_count
        cdef uint32_t[4] arc
        cdef Weighted kept
        cdef uint32_t state
        self.start, self.count = start, count
        self.arcs.reserve(size // ARC_BYTES)
        self.first.push_back(0)
        with nogil:
            for state in range(count):
                if size - place < STATE_BYTES:
                    raise ValueError("a state is cut short")
                memcpy(&arc_count, &body[place + 4], sizeof(arc_count))
                place += STATE_BYTES
                if <uint64_t>arc_count > (size - place) // ARC_BYTES:
                    raise ValueError("an arc is cut short")
                for _ in range(arc_count):
                    memcpy(arc, &body[place], ARC_BYTES)
                    place += ARC_BYTES
                    if arc[3] >= count:
                        raise ValueError("an arc leads nowhere")
                    kept.key = joined(arc[1] if output else arc[0], arc[3])
                    memcpy(&kept.weight, &arc[2], sizeof(float))
                    self.arcs.push_back(kept)
                sort(self.arcs.begin() + self.first.back(), self.arcs.end(), before)
                self.first.push_back(self.arcs.size())
        if start >= count:
            raise ValueError("there is no start")

    @property
    def size(self):
        return self.count + self.arcs.size()

    def closure_steps(self, size_t limit):
        """The arcs met in the epsilon closure of the start and of each target of a symbol."""
        cdef vector[uint8_t] entered
        cdef vector[uint32_t] seen_from, pending
        cdef size_t steps = 0, index
        cdef uint32_t origin, state, target
        with nogil:
            entered.resize(self.count, False)
            seen_from.resize(self.count, self.count)
            entered[self.start] = True
            for index in range(self.arcs.size()):
                if self.arcs[index].key >> 32:
                    entered[<uint32_t>self.arcs[index].key] = True
            for origin in range(self.count):
                if entered[origin]:
                    seen_from[origin] = origin
                    pending.push_back(origin)
                while not pending.empty() and steps <= limit:
                    state = pending.back()
                    pending.pop_back()
                    steps += self.first[state + 1] - self.first[state]
                    for index in range(self.first[state], self.first[state + 1]):
                        if self.arcs[index].key >> 32:
                            break
                        target = <uint32_t>self.arcs[index].key
                        if seen_from[target] != origin:
                            seen_from[target] = origin
                            pending.push_back(target)
        return steps

    def subset_steps(self, size_t state_limit, size_t limit, float weight_step):
        """The states that determinising makes, and the arcs that it follows to make them."""
        cdef Subsets subsets = Subsets()
        cdef vector[Weighted] moves
        cdef size_t steps = 0, done = 0, member, index
        cdef Weighted state, move
        with nogil:
            subsets.members.push_back(Weighted(self.start, 0))
            subsets.close(weight_step)
            while done < subsets.codes.size() < state_limit and steps <= limit:
                moves.clear()
                for member in range(subsets.first[done], subsets.first[done + 1]):
                    state = subsets.members[member]
                    for index in range(self.first[state.key], self.first[state.key + 1]):
                        move = self.arcs[index]
                        move.weight += state.weight
                        moves.push_back(move)
                if subsets.first[done + 1] - subsets.first[done] > 1:
                    sort(moves.begin(), moves.end(), before)
                for index in range(moves.size()):
                    move = moves[index]
                    if index == 0 or move.key != moves[index - 1].key:
                        subsets.members.push_back(Weighted(<uint32_t>move.key, move.weight))
                    if index + 1 == moves.size() or (moves[index + 1].key ^ move.key) >> 32:
                        subsets.close(weight_step)
                steps += moves.size()
                done += 1
        return subsets.codes.size(), steps

    def product_steps(self, Shape other, size_t limit):
        """The pairs of states, and their arcs, where the labels agree or one is an epsilon."""
        cdef unordered_set[uint64_t] seen
        cdef vector[uint64_t] pending
        cdef size_t steps = 0, own, theirs, index, end
        cdef uint64_t pair, label
        cdef uint32_t here, there, target
        with nogil:
            pending.push_back(joined(self.start, other.start))
            while not pending.empty() and steps <= limit:
                pair = pending.back()
                pending.pop_back()
                steps += 1
                if not seen.insert(pair).second:
                    continue
                here, there = pair >> 32, <uint32_t>pair
                theirs, end = other.first[there], other.first[there + 1]
                while theirs < end and not other.arcs[theirs].key >> 32:
                    pending.push_back(joined(here, <uint32_t>other.arcs[theirs].key))
                    theirs += 1
                for own in range(self.first[here], self.first[here + 1]):
                    label, target = self.arcs[own].key >> 32, <uint32_t>self.arcs[own].key
                    if not label:
                        pending.push_back(joined(target, there))
                        continue
                    while theirs < end and other.arcs[theirs].key >> 32 < label:
                        theirs += 1
                    index = theirs
                    while index < end and other.arcs[index].key >> 32 == label:
                        pending.push_back(joined(target, <uint32_t>other.arcs[index].key))
                        index += 1
                    if steps + pending.size() > limit:
                        steps += pending.size()
                        break
        return steps
