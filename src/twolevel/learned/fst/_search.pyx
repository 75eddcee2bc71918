# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The cheapest paths through a learned grammar, cut where they print a boundary."""

from libc.math cimport INFINITY
from libc.stdint cimport SIZE_MAX, uint32_t
from libcpp.algorithm cimport pop_heap, push_heap, reverse
from libcpp.string cimport string
from libcpp.vector cimport vector

from twolevel.analysis._paths cimport LETTER, MARK, Path, PathSearch, Speller, Step
from twolevel.fst._lattice cimport START, Lattice
from twolevel.fst._machine cimport COPY, MILLION
from twolevel.fst.arcs cimport Arc
from twolevel.fst.numbering cimport paired
from twolevel.learned._proposals cimport Proposals, Words

# Paths may be twice this much dearer than the best one.
cdef double BEAM = 10.0
cdef float WHOLE_COST = 1e4

cdef struct Waiting:
    uint32_t position
    float weight
    uint32_t node


cdef bint later(const Waiting& one, const Waiting& other) noexcept nogil:
    if one.position != other.position:
        return one.position > other.position
    return one.weight > other.weight or (one.weight == other.weight and one.node > other.node)


cdef class BeamLattice(Lattice):
    """Leaves out the nodes that cost `width` more to reach than the best one at their letter.

    An unknown root may end anywhere and lose any ending, so most of a whole lattice is unlikely.
    """

    cdef float width
    cdef size_t most_nodes  # For each letter.
    cdef float weight_so_far
    cdef vector[float] node_weights
    cdef vector[float] best_weights
    cdef vector[Waiting] waiting

    cdef int explore(self) except -1 nogil:
        """Letter by letter, the cheapest node first. It leaves the measuring to `build`."""
        cdef Waiting first = Waiting(0, 0, START)
        cdef size_t position = 0, count = 0
        self.node_weights.assign(self.nodes.size(), 0)
        self.best_weights.assign(self.query.tokens.size(), INFINITY)
        self.waiting.assign(1, first)
        while not self.waiting.empty():
            pop_heap(self.waiting.begin(), self.waiting.end(), later)
            first = self.waiting.back()
            self.waiting.pop_back()
            if first.position != position:
                position, count = first.position, 0
            if count == self.most_nodes or self.nodes[first.node].expanded:
                continue
            if self.is_near(first.position, first.weight):
                count += 1
                self.weight_so_far = first.weight
                self.expand(first.node)
                self.order.push_back(paired(first.position, first.node))
        reverse(self.order.begin(), self.order.end())
        return True

    cdef inline bint is_near(self, uint32_t position, float weight) noexcept nogil:
        return not weight > self.best_weights[position] + self.width

    cdef int add_edge(self, const Arc* arc, uint32_t start, uint32_t to, int flags) except -1 nogil:
        cdef float weight = self.weight_so_far + arc.weight
        cdef size_t count = self.edges.size()
        if self.is_near(to, weight):
            Lattice.add_edge(self, arc, start, to, flags)
        if self.edges.size() == count:
            return 0
        cdef uint32_t target = self.edges.back().target
        if target == self.node_weights.size():
            self.node_weights.push_back(INFINITY)
        if weight < self.node_weights[target]:
            self.node_weights[target] = weight
            self.best_weights[to] = min(self.best_weights[to], weight)
            self.waiting.push_back(Waiting(to, weight, target))
            push_heap(self.waiting.begin(), self.waiting.end(), later)
        return 0


cdef class CutSearch(PathSearch):
    """The working memory of one call. The symbols in `boundaries` have the role of marks."""

    cdef vector[uint32_t] boundaries
    cdef Proposals found
    cdef bint guess
    cdef BeamLattice pruned
    cdef float width
    cdef size_t most_nodes

    def __init__(self, Speller speller not None, bint guess, boundaries, limits):
        super().__init__(speller, guess)
        self.lattice = self.pruned = BeamLattice(speller.machine)
        self.width, self.most_nodes = limits
        self.boundaries = boundaries
        self.guess = guess
        self.tells_marks_apart = True

    def propose(self, Words words not None, size_t wanted):
        cdef size_t index, size, first
        cdef const uint32_t* letters
        cdef string text
        self.found = Proposals()
        with nogil:
            for index in range(words.starts.size() - 1):
                letters = words.letters.data() + words.starts[index]
                size = words.starts[index + 1] - words.starts[index]
                if size and wanted:
                    encode(letters, size, text)
                    first = self.found.proposals.size()
                    self.pruned.width, self.pruned.most_nodes = self.width, self.most_nodes
                    self.search(text.data(), text.size(), wanted, BEAM)
                    if self.paths.empty():
                        self.pruned.width, self.pruned.most_nodes = INFINITY, SIZE_MAX
                        self.search(text.data(), text.size(), wanted, BEAM)
                    # A list may leave whole what the grammar is sure to be a compound.
                    if self.guess and not self.has_whole(first):
                        self.found.add_piece(size, letters, size, 0)
                        self.found.end_proposal(WHOLE_COST)
                self.found.end_word()
        return self.found

    cdef bint has_whole(self, size_t first) noexcept nogil:
        cdef size_t index
        for index in range(first, self.found.proposals.size()):
            if self.found.proposals[index].end_piece == self.found.proposals[index].first_piece + 1:
                return True
        return False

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
