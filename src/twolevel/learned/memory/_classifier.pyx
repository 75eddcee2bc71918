# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Classifies a window of letters by the votes of its nearest neighbours in several trees."""

from libc.math cimport expf, logf

from twolevel.learned.prefetch cimport prefetch

cdef struct Walk:
    uint32_t node
    int level

cdef enum:
    MOST_TREES = 8
    LAST_VOTE = 256
    # The cost, in eighths of a nat, of a class that has no vote in a tree.
    NO_VOTE = 72

# The trees share their instances, so together they count as only this many witnesses.
cdef float WITNESSES = 1.2


cdef class Classifier:
    """The trees must have been checked, as `tables.read_trees` does."""

    def __init__(self, trees):
        cdef const int8_t[::1] offsets
        cdef const uint16_t[::1] letters
        cdef const uint32_t[::1] children, ballots, votes
        self.arrays = list(trees)
        for offsets, letters, children, ballots, votes in self.arrays:
            self.trees.push_back(
                Tree(&offsets[0], len(offsets), &letters[0], &children[0], &ballots[0], &votes[0])
            )

    cdef void classify(
        self, const uint16_t* text, int size, int focus, Verdict* verdict
    ) noexcept nogil:
        """`text` is one word, with an EDGE at each end."""
        cdef const Tree* tree
        cdef size_t index, trees = min(self.trees.size(), <size_t>MOST_TREES)
        cdef Walk walks[MOST_TREES]
        cdef const uint32_t* votes[MOST_TREES]
        cdef bint moving = True
        verdict.size = 1
        verdict.choices[0] = Choice(0, 0)
        verdict.left = verdict.right = 0
        # The trees are descended in step, so that their cache misses overlap.
        for index in range(trees):
            walks[index] = Walk(0, 0)
        while moving:
            moving = False
            for index in range(trees):
                moving |= descend(&self.trees[index], &walks[index], text, size, focus, verdict)
        for index in range(trees):
            tree = &self.trees[index]
            votes[index] = tree.votes + tree.ballots[walks[index].node]
            prefetch(votes[index])
        for index in range(trees):
            count(votes[index], verdict)
        normalise(verdict, WITNESSES / (8 * self.trees.size()))

    def costs(self, const uint16_t[::1] text, int focus):
        """Each likely class of one window, with its negative log probability."""
        cdef Verdict verdict
        self.classify(&text[0], len(text), focus, &verdict)
        return {choice.label: choice.cost for choice in verdict.choices[:verdict.size]}


cdef inline bint descend(
    const Tree* tree, Walk* walk, const uint16_t* text, int size, int focus, Verdict* verdict
) noexcept nogil:
    """One step towards the windows that agree with this one on the most features, taken in order."""
    cdef uint32_t child, span, half
    cdef int level = walk.level, offset
    cdef uint16_t letter
    while level < tree.depth and not 0 <= focus + tree.offsets[level] < size:
        level += 1
    walk.level = tree.depth
    if level == tree.depth:
        return False
    child = tree.children[walk.node]
    span = tree.children[walk.node + 1] - child
    if not span:
        return False
    offset = tree.offsets[level]
    verdict.left = min(verdict.left, offset)
    verdict.right = max(verdict.right, offset)
    letter = text[focus + offset]
    prefetch(tree.children + child + (span >> 1))
    while span > 1:
        half = span >> 1
        child += half * (tree.letters[child + half] <= letter)
        span -= half
    if tree.letters[child] != letter:
        return False
    prefetch(tree.ballots + child)
    walk.node, walk.level = child, level + 1
    return True


cdef inline void count(const uint32_t* vote, Verdict* verdict) noexcept nogil:
    cdef int place
    while True:
        place = 0
        while place < verdict.size and verdict.choices[place].label != vote[0] >> 9:
            place += 1
        if place == MOST_CHOICES:
            return
        if place == verdict.size:
            verdict.choices[place] = Choice(vote[0] >> 9, 0)
            verdict.size += 1
        verdict.choices[place].cost += <int>(vote[0] & 255) - <int>NO_VOTE
        if vote[0] & LAST_VOTE:
            return
        vote += 1


cdef inline void normalise(Verdict* verdict, float scale) noexcept nogil:
    cdef float least = verdict.choices[0].cost, total = 0
    cdef int place
    if verdict.size == 1:
        verdict.choices[0].cost = 0
        return
    for place in range(1, verdict.size):
        least = min(least, verdict.choices[place].cost)
    for place in range(verdict.size):
        verdict.choices[place].cost = (verdict.choices[place].cost - least) * scale
        total += expf(-verdict.choices[place].cost)
    total = logf(total)
    for place in range(verdict.size):
        verdict.choices[place].cost += total
