# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Finds the patterns in words, with a trie."""

from cython.operator cimport dereference
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from twolevel.learned._proposals cimport Proposals, Words

cdef enum:
    EDGE = 46  # A full stop.
    TYPES = 16

cdef struct Vote:
    uint32_t next  # Another vote of the same string, or 0.
    uint8_t gap
    uint8_t value


cdef inline uint64_t arc(uint64_t node, uint32_t letter) noexcept nogil:
    return node << 21 | letter


cdef class Matcher:
    """Takes the columns of a `Table`, which has checked them."""

    cdef unordered_map[uint64_t, uint32_t] children
    cdef vector[uint32_t] first_votes  # By node.
    cdef vector[Vote] votes

    def __init__(
        self,
        const uint8_t[::1] shared,
        const uint8_t[::1] added,
        const uint8_t[::1] gaps,
        const uint8_t[::1] votes,
        str letters,
    ):
        cdef vector[uint32_t] path
        cdef Py_ssize_t row, start = 0
        cdef Py_UCS4 letter
        self.children.reserve(len(letters))
        self.first_votes.resize(len(letters) + 1)
        self.votes.resize(1)
        for row in range(shared.shape[0]):
            path.resize(shared[row] + 1)
            for _ in range(added[row]):
                letter = letters[start]
                start += 1
                self.children[arc(path.back(), <uint32_t>letter)] = start
                path.push_back(start)
            self.votes.push_back(Vote(self.first_votes[path.back()], gaps[row], votes[row]))
            self.first_votes[path.back()] = row + 1

    def cut(self, Words words not None):
        cdef Proposals result = Proposals()
        cdef vector[uint32_t] text
        cdef vector[uint8_t] best
        cdef size_t word, size, start, end
        with nogil:
            for word in range(words.starts.size() - 1):
                size = words.starts[word + 1] - words.starts[word]
                if size:
                    text.assign(size + 2, EDGE)
                    for end in range(size):
                        text[end + 1] = words.letters[words.starts[word] + end]
                    best.assign(size + 3, 0)
                    self.vote(text, best.data())
                    start = 0
                    for end in range(1, size):
                        if best[end + 1] // TYPES % 2:
                            result.add_piece(
                                end, &text[start + 1], end - start, best[end + 1] % TYPES
                            )
                            start = end
                    result.add_piece(size, &text[start + 1], size - start, 0)
                    result.end_proposal(0)
                result.end_word()
        return result

    cdef void vote(self, const vector[uint32_t]& text, uint8_t* best) noexcept nogil:
        """Raises `best` to the highest vote on the gap before each letter."""
        cdef unordered_map[uint64_t, uint32_t].iterator child
        cdef size_t start, place
        cdef uint32_t node, number
        cdef Vote vote
        for start in range(text.size()):
            node = 0
            for place in range(start, text.size()):
                child = self.children.find(arc(node, text[place]))
                if child == self.children.end():
                    break
                node = dereference(child).second
                number = self.first_votes[node]
                while number:
                    vote = self.votes[number]
                    best[start + vote.gap] = max(best[start + vote.gap], vote.value)
                    number = vote.next
