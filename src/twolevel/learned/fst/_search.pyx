# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The cheapest paths through a learned grammar, cut where they print a boundary."""

from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from twolevel.analysis._paths cimport LETTER, MARK, Path, PathSearch, Speller, Step
from twolevel.fst._machine cimport COPY, MILLION
from twolevel.learned._proposals cimport Proposals, Words

# Paths may be twice this much dearer than the best one.
cdef double BEAM = 10.0
cdef float UNREADABLE_COST = 100.0


cdef class CutSearch(PathSearch):
    """The working memory of one call. The symbols in `boundaries` have the role of marks."""

    cdef vector[uint32_t] boundaries
    cdef Proposals found
    cdef bint guess

    def __init__(self, Speller speller not None, bint guess, boundaries):
        super().__init__(speller, guess)
        self.boundaries = boundaries
        self.guess = guess
        self.tells_marks_apart = True

    def propose(self, Words words not None, size_t wanted):
        cdef size_t index, size
        cdef const uint32_t* letters
        cdef string text
        self.found = Proposals()
        with nogil:
            for index in range(words.starts.size() - 1):
                letters = words.letters.data() + words.starts[index]
                size = words.starts[index + 1] - words.starts[index]
                if size and wanted:
                    encode(letters, size, text)
                    self.search(text.data(), text.size(), wanted, BEAM)
                    if self.guess and self.paths.empty():
                        self.found.add_piece(size, letters, size, 0)
                        self.found.end_proposal(UNREADABLE_COST)
                self.found.end_word()
        return self.found

    cdef int add_path(self, int last_step, double weight) except -1 nogil:
        """Propose the path, unless one of its morphemes has no form or no surface."""
        cdef size_t piece_count = self.found.pieces.size(), letter_count = self.found.forms.size()
        self.trail.clear()
        while last_step >= 0:
            self.trail.push_back(last_step)
            last_step = self.steps[last_step].previous
        if self.add_pieces():
            self.paths.push_back(Path(weight / MILLION, 0, 0, 0, 0, 0))
            return self.found.end_proposal(weight / MILLION)
        self.found.pieces.resize(piece_count)
        self.found.forms.resize(letter_count)
        return 0

    cdef int add_pieces(self) except -1 nogil:
        cdef const Step* step
        cdef uint32_t start = 0, end, place
        self.text.clear()
        while not self.trail.empty():
            step = &self.steps[self.trail.back()]
            self.trail.pop_back()
            if step.output >= COPY:
                self.text.push_back(self.word[self.token_starts[step.output - COPY]])
            elif self.speller.roles[step.output] == LETTER:
                for place in range(
                    self.speller.letter_starts[step.output],
                    self.speller.letter_starts[step.output + 1],
                ):
                    self.text.push_back(self.speller.letters[place])
            elif self.speller.roles[step.output] == MARK:
                end = self.token_starts[step.position]
                if not self.add_piece(start, end, self.type_of(step.output)):
                    return False
                start = end
        return self.add_piece(start, self.word.size(), 0)

    cdef int add_piece(self, uint32_t start, uint32_t end, uint32_t boundary) except -1 nogil:
        if end <= start or self.text.empty():
            return False
        self.found.add_piece(end, self.text.data(), self.text.size(), boundary)
        self.text.clear()
        return True

    cdef uint32_t type_of(self, uint32_t symbol) noexcept nogil:
        cdef size_t index
        for index in range(self.boundaries.size()):
            if self.boundaries[index] == symbol:
                return index
        return 0


cdef int encode(const uint32_t* letters, size_t size, string& text) except -1 nogil:
    """As UTF-8."""
    cdef size_t index
    cdef uint32_t letter
    cdef int more
    text.clear()
    for index in range(size):
        letter = letters[index]
        more = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000)
        text.push_back(<char>((0xFF80 >> more) | (letter >> 6 * more) if more else letter))
        while more:
            more -= 1
            text.push_back(<char>(0x80 | ((letter >> 6 * more) & 0x3F)))
    return 0
