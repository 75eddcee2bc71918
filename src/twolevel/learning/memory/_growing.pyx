# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Sorts windows into a trie, and gives each node the smoothed votes of the windows below it."""

cimport cython
from libc.math cimport log
from libc.stdint cimport int8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.deque cimport deque
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    EDGE = 0
    MOST_VOTES = 8
    LAST_VOTE = 256

cdef double LEAST_SHARE = 3e-4

cdef struct Node:
    uint32_t number
    uint32_t start  # Its windows, in Grower.windows.
    uint32_t end
    int level  # The next feature to test.
    bint left_ended
    bint right_ended
    int size
    uint32_t labels[MOST_VOTES]
    float shares[MOST_VOTES]


def grow(text, labels, weights, focuses, offsets, double smoothing, double least_gain):
    """The letters, children, ballots and votes of a `Tree`.

    `text` has an EDGE on both sides of each word, and `labels` and `weights` run beside it. On
    either side of the focus, `offsets` must move outwards one letter at a time. `smoothing` is how
    many windows a parent's votes count as, for each class in the child. A node is left out where it
    could not save its windows `least_gain` nats.
    """
    cdef Grower grower = Grower()
    grower.text, grower.labels, grower.weights, grower.offsets = text, labels, weights, offsets
    grower.windows = focuses.astype(np.uint64)
    grower.smoothing, grower.least_gain = smoothing, least_gain
    grower.counts.resize(labels.max() + 1)
    with nogil:
        grower.run()
    return (
        as_array(grower.letters).astype(np.uint16),
        as_array(grower.children),
        as_array(grower.ballots),
        as_array(grower.votes),
    )


cdef as_array(vector[uint32_t]& values):
    cdef uint32_t[::1] copy = np.empty(values.size(), np.uint32)
    memcpy(&copy[0], values.data(), 4 * values.size())
    return copy.base


@cython.final
cdef class Grower:
    cdef const uint16_t[::1] text
    cdef const uint32_t[::1] labels
    cdef const float[::1] weights
    cdef const int8_t[::1] offsets
    cdef uint64_t[::1] windows  # The letter last tested, above 32 bits of focus.
    cdef double smoothing, least_gain
    cdef deque[Node] waiting
    cdef vector[uint32_t] letters, children, ballots, votes
    cdef unordered_map[string, uint32_t] known_ballots
    cdef vector[double] counts
    cdef vector[uint32_t] present
    cdef vector[pair[double, uint32_t]] ranked

    cdef int run(self) except -1 nogil:
        cdef Node node
        node.start, node.end, node.level, node.size = 0, self.windows.shape[0], 0, 0
        node.left_ended = node.right_ended = False
        self.add(node, EDGE)
        while not self.waiting.empty():
            node = self.waiting.front()
            self.waiting.pop_front()
            self.children.resize(node.number + 1, self.letters.size())
            self.split(node)
        self.children.resize(self.letters.size() + 1, self.letters.size())
        return 0

    cdef int split(self, Node node) except -1 nogil:
        cdef uint32_t index, focus, end = node.end
        cdef uint64_t letter
        cdef int offset
        cdef Node child
        while True:
            if node.level == self.offsets.shape[0]:
                return 0
            offset = self.offsets[node.level]
            node.level += 1
            if not (offset < 0 and node.left_ended or offset > 0 and node.right_ended):
                break
        for index in range(node.start, end):
            focus = <uint32_t>self.windows[index]
            self.windows[index] = <uint64_t>self.text[<Py_ssize_t>focus + offset] << 32 | focus
        sort(&self.windows[0] + node.start, &self.windows[0] + end)
        index = node.start
        while index < end:
            child, letter = node, self.windows[index] >> 32
            child.start = index
            while index < end and self.windows[index] >> 32 == letter:
                index += 1
            child.end = index
            child.left_ended |= letter == EDGE and offset < 0
            child.right_ended |= letter == EDGE and offset > 0
            self.add(child, letter)
        return 0

    cdef int add(self, Node node, uint32_t letter) except -1 nogil:
        """`node` comes with its parent's votes."""
        cdef double total = self.tally(&node)
        cdef double loss_before = self.loss(&node), loss
        cdef uint32_t label
        self.smooth(&node, total)
        loss = self.loss(&node)
        for label in self.present:
            self.counts[label] = 0
        if loss_before < self.least_gain and not self.letters.empty():
            return 0
        node.number = self.letters.size()
        self.letters.push_back(letter)
        self.ballots.push_back(self.ballot(&node))
        if loss >= self.least_gain:
            self.waiting.push_back(node)
        return 0

    cdef double tally(self, const Node* node) except -1 nogil:
        cdef uint32_t index, focus
        cdef double total = 0
        self.present.clear()
        for index in range(node.start, node.end):
            focus = <uint32_t>self.windows[index]
            if not self.counts[self.labels[focus]]:
                self.present.push_back(self.labels[focus])
            self.counts[self.labels[focus]] += self.weights[focus]
            total += self.weights[focus]
        return total

    cdef double loss(self, const Node* node) noexcept nogil:
        cdef double loss = 0
        cdef uint32_t label
        for label in self.present:
            loss -= self.counts[label] * log(max(share_of(node, label), LEAST_SHARE))
        return loss

    cdef int smooth(self, Node* node, double total) except -1 nogil:
        cdef double prior = self.smoothing * self.present.size() if node.size else 0
        cdef double share
        cdef uint32_t label
        cdef int place
        self.ranked.clear()
        for label in self.present:
            share = self.counts[label] + prior * share_of(node, label)
            self.ranked.push_back(pair[double, uint32_t](-share, label))
        for place in range(node.size):
            if not self.counts[node.labels[place]]:
                share = prior * node.shares[place]
                self.ranked.push_back(pair[double, uint32_t](-share, node.labels[place]))
        sort(self.ranked.begin(), self.ranked.end())
        node.size = 0
        for place in range(min(<int>self.ranked.size(), <int>MOST_VOTES)):
            share = -self.ranked[place].first / (total + prior)
            if place == 0 or share > LEAST_SHARE:
                node.labels[place], node.shares[place] = self.ranked[place].second, share
                node.size += 1
        if not node.size:
            node.labels[0], node.shares[0], node.size = 0, 1, 1
        return 0

    cdef int ballot(self, const Node* node) except -1 nogil:
        """Where the node's votes start. Nodes with the same votes share them."""
        cdef uint32_t[MOST_VOTES] votes
        cdef int place
        cdef string key
        for place in range(node.size):
            votes[place] = node.labels[place] << 9 | <uint32_t>(0.5 - 8 * log(node.shares[place]))
        votes[node.size - 1] |= LAST_VOTE
        key.assign(<const char*>votes, 4 * node.size)
        if not self.known_ballots.count(key):
            self.known_ballots[key] = self.votes.size()
            for place in range(node.size):
                self.votes.push_back(votes[place])
        return self.known_ballots[key]


cdef inline double share_of(const Node* node, uint32_t label) noexcept nogil:
    cdef int place
    for place in range(node.size):
        if node.labels[place] == label:
            return node.shares[place]
    return 0
