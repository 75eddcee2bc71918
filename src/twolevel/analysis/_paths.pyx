# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A word's cheapest distinct analyses, each cut into morphemes.

The lattice knows every node's best way to the end, so this best-first search never backs up.
"""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.math cimport INFINITY
from libcpp.algorithm cimport pop_heap, push_heap

from twolevel.fst._lattice cimport END, START, Edge, Node
from twolevel.fst._machine cimport COPY, MILLION, Token
from twolevel.fst.numbering cimport number, reset

cdef enum:
    MAX_STEPS = 200000


cdef bint dearer(const Branch& one, const Branch& other) noexcept nogil:
    if one.estimate != other.estimate:
        return one.estimate > other.estimate
    return one.step > other.step or (one.step == other.step and one.edge > other.edge)


cdef inline bint is_complex(const Path* path, const Leaf* leaves) noexcept nogil:
    """Whether a second morpheme has a spelling in the analysis, as an inflection has not."""
    cdef const Leaf* second = leaves + path.first_leaf + 1
    return path.end_leaf - path.first_leaf > 1 and second.form_end > second.form_start


cdef class Speller:
    """A machine, with what each of its output symbols is and prints. Threads may share one."""

    def __init__(self, Machine machine not None, symbols, roles):
        self.machine = machine
        self.letter_starts.push_back(0)
        for symbol, role in zip(symbols, roles, strict=True):
            self.roles.push_back(role)
            if role in (LETTER, SEPARATOR, TAG):
                for letter in symbol:
                    self.letters.push_back(ord(letter))
            self.letter_starts.push_back(self.letters.size())


cdef class PathSearch:
    """The working memory of one thread."""

    def __init__(self, Speller speller not None, bint guess):
        self.speller = speller
        self.lattice = Lattice(speller.machine)
        self.query.refused = -1 if guess else speller.machine.guess_mark

    def marked_paths(self, bytes word not None, size_t wanted, double beam):
        """The best paths, of which two that differ only in their marks are both kept."""
        cdef size_t index
        self.tells_marks_apart = True
        self.search(word, len(word), wanted, beam)
        return [self.describe(&self.paths[index]) for index in range(self.paths.size())]

    cdef int search(self, const char* word, size_t size, size_t wanted, double beam) except -1 nogil:
        """Fill `paths` with at most `wanted`, none more than `beam` dearer than the first split one.

        A long word that is listed whole is so cheap that it would push all its splits out of the beam.
        """
        cdef Branch branch
        self.paths.clear()
        self.leaves.clear()
        self.text.clear()
        if not self.speller.machine.tokenise(word, size, self.query.tokens):
            return 0
        self.lattice.build(&self.query)
        branch.estimate = self.lattice.nodes[START].rest_weight
        if branch.estimate == INFINITY:
            return 0
        self.read_word()
        self.steps.clear()
        self.branches.clear()
        reset(&self.seen, 256)
        cdef double limit = branch.estimate + 2 * beam * MILLION
        cdef size_t found = 0
        branch.spelling, branch.step = 0, -1
        if not self.branch_from(START, &branch, limit):
            return 0
        while True:
            self.follow(branch, limit)
            if self.paths.size() > found and is_complex(&self.paths.back(), self.leaves.data()):
                limit = min(limit, branch.estimate + beam * MILLION)
            found = self.paths.size()
            if found >= wanted or self.branches.empty() or self.branches.front().estimate > limit:
                return 0
            pop_heap(self.branches.begin(), self.branches.end(), dearer)
            branch = self.branches.back()
            self.branches.pop_back()

    cdef int read_word(self) except -1 nogil:
        """Decode the tokens, which are well-formed UTF-8."""
        cdef size_t index, offset
        cdef const Token* token
        cdef uint8_t byte
        self.word.clear()
        self.token_starts.clear()
        for index in range(self.query.tokens.size() - 1):
            self.token_starts.push_back(self.word.size())
            token = &self.query.tokens[index]
            for offset in range(token.size):
                byte = token.text[offset]
                if byte < 0x80:
                    self.word.push_back(byte)
                elif byte >= 0xC0:
                    self.word.push_back(byte & (0x1F if byte < 0xE0 else 0x0F if byte < 0xF0 else 7))
                elif not self.word.empty():
                    self.word[self.word.size() - 1] = self.word.back() << 6 | byte & 0x3F
        self.token_starts.resize(self.query.tokens.size() + 1, self.word.size())
        return 0

    cdef int branch_from(self, uint32_t node, Branch* branch, double limit) except -1 nogil:
        """Point `branch` at the node's best edge and queue the others. Returns if there is one."""
        cdef const Node* nodes = self.lattice.nodes.data()
        cdef const Edge* edge
        cdef Branch other = branch[0]
        cdef double so_far = branch.estimate - nodes[node].rest_weight
        cdef bint found = False
        cdef uint32_t index
        for index in range(nodes[node].first_edge, nodes[node].end_edge):
            edge = &self.lattice.edges[index]
            other.estimate = (
                so_far + max(edge.weight, self.lattice.weight_floor) + nodes[edge.target].rest_weight
            )
            if other.estimate <= branch.estimate and not found:
                branch.edge, found = index, True
            elif other.estimate <= limit:
                other.edge = index
                self.branches.push_back(other)
                push_heap(self.branches.begin(), self.branches.end(), dearer)
        return found

    cdef int follow(self, Branch branch, double limit) except -1 nogil:
        """Take an edge, then the best edges to the end, unless a cheaper twin has been there."""
        cdef const Edge* edge
        cdef Step step
        cdef uint8_t role
        cdef int known
        while self.steps.size() < MAX_STEPS:
            edge = &self.lattice.edges[branch.edge]
            role = LETTER if edge.output >= COPY else self.speller.roles[edge.output]
            if role == LETTER or role == SEPARATOR or role == TAG or (
                self.keeps_guessed_twins if role == GUESS else role == MARK and self.tells_marks_apart
            ):
                branch.spelling = (branch.spelling + edge.output) * 0x100000001B3ULL
            elif role == BOUND_MARK and self.refuses_bound_stems:
                return 0
            elif role == MARK or role == BOUND_MARK or edge.target == END:
                known = self.seen.count
                if number(&self.seen, branch.spelling, edge.target) < known:
                    return 0
            if edge.target == END:
                return self.add_path(branch.step, branch.estimate)
            step.previous, step.output = branch.step, edge.output
            step.position = self.lattice.nodes[edge.target].position
            branch.step = self.steps.size()
            self.steps.push_back(step)
            if not self.branch_from(edge.target, &branch, limit):
                return 0
        self.branches.clear()
        return 0

    cdef int add_path(self, int last_step, double weight) except -1 nogil:
        cdef Path path
        cdef Leaf leaf
        cdef const Step* step
        cdef uint32_t position, letter
        cdef uint8_t role
        cdef bint has_form = False, has_tags = False
        self.trail.clear()
        while last_step >= 0:
            self.trail.push_back(last_step)
            last_step = self.steps[last_step].previous
        path.weight = weight / MILLION
        path.first_leaf, path.text_start = self.leaves.size(), self.text.size()
        leaf.start, leaf.guessed = 0, False
        while not self.trail.empty():
            step = &self.steps[self.trail.back()]
            self.trail.pop_back()
            position = self.token_starts[step.position]
            role = LETTER if step.output >= COPY else self.speller.roles[step.output]
            if role == LETTER:
                if not has_form:
                    leaf.form_start = self.text.size()
                has_form, has_tags = True, False
            elif role == TAG and not has_tags:
                path.tags_start, has_tags = self.text.size(), True
            elif role == GUESS:
                leaf.guessed = True
            elif role == SEPARATOR and not has_form and self.leaves.size() > path.first_leaf:
                # A hyphen or a connecting vowel belongs to the morpheme before it.
                leaf.start = self.leaves[self.leaves.size() - 1].end = position
            elif role == MARK or role == BOUND_MARK:
                if not has_form:
                    leaf.form_start = leaf.form_end = self.text.size()
                leaf.end, leaf.mark = position, step.output
                self.leaves.push_back(leaf)
                leaf.start, leaf.guessed, has_form = position, False, False
            if step.output >= COPY:
                self.text.push_back(self.word[self.token_starts[step.output - COPY]])
            else:
                for letter in range(
                    self.speller.letter_starts[step.output],
                    self.speller.letter_starts[step.output + 1],
                ):
                    self.text.push_back(self.speller.letters[letter])
            if role == LETTER:
                leaf.form_end = self.text.size()
        path.end_leaf, path.text_end = self.leaves.size(), self.text.size()
        if not has_tags:
            path.tags_start = path.text_end
        if path.end_leaf > path.first_leaf:
            self.leaves[path.end_leaf - 1].end = self.word.size()
        self.paths.push_back(path)
        return 0

    cdef tuple describe(self, const Path* path):
        cdef uint32_t origin = path.text_start
        cdef const Leaf* leaf
        cdef size_t index
        leaves = []
        for index in range(path.first_leaf, path.end_leaf):
            leaf = &self.leaves[index]
            leaves.append((
                leaf.start, leaf.end, leaf.form_start - origin, leaf.form_end - origin,
                leaf.mark, leaf.guessed,
            ))
        text = PyUnicode_FromKindAndData(
            PyUnicode_4BYTE_KIND, self.text.data() + origin, path.text_end - origin
        )
        return path.weight, text, path.tags_start - origin, leaves
