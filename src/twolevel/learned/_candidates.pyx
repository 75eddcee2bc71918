# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The methods' proposals for one word, merged and measured."""

from twolevel.fst.numbering cimport number, reset
from twolevel.learned._proposals cimport Piece
from twolevel.ranking.hashing cimport LETTER_BASE, mix

# How far behind a method's best a candidate can count as, whether or not the method offers it.
cdef float FARTHEST = 12


cdef uint64_t form_key(Proposals proposals, const Piece* piece) noexcept nogil:
    cdef uint64_t key = piece.boundary + 1
    cdef size_t index
    for index in range(piece.form_start, piece.form_end):
        key = key * LETTER_BASE + proposals.forms[index]
    return key


cdef uint64_t key_of(Proposals proposals, const Proposal* proposal) noexcept nogil:
    cdef uint64_t key = 0
    cdef size_t index
    for index in range(proposal.first_piece, proposal.end_piece):
        key = mix(key, form_key(proposals, &proposals.pieces[index]))
    return key


cdef class Candidates:
    """For one thread. A method that the model lacks has None for its proposals."""

    def __init__(self, costs, counts, Words words not None, memory, fst, patterns):
        cdef Proposals proposals
        self.evidence = Evidence(costs, counts)
        self.words, self.memory, self.fst, self.patterns = words, memory, fst, patterns
        for proposals in (memory, fst, patterns):
            if proposals is not None and proposals.starts.size() != words.starts.size():
                raise ValueError("the proposals are for other words")

    cdef int gather(self, size_t word) except -1 nogil:
        cdef size_t index
        self.evidence.word = self.words.letters.data() + self.words.starts[word]
        self.evidence.size = self.words.starts[word + 1] - self.words.starts[word]
        self.candidates.clear()
        self.morphs.clear()
        self.places.clear()
        self.pattern_cuts.assign(self.evidence.size + 1, 0)
        reset(&self.keys, 64)
        reset(&self.morph_keys, 128)
        self.add_method(MEMORY, self.memory, word)
        self.add_method(FST, self.fst, word)
        self.add_method(PATTERNS, self.patterns, word)
        for index in range(self.candidates.size()):
            self.measure(&self.candidates[index])
        return 0

    cdef int add_method(self, int method, Proposals proposals, size_t word) except -1 nogil:
        cdef const Proposal* proposal
        cdef Candidate* candidate
        cdef size_t first, index, place
        cdef uint64_t key
        if proposals is None:
            return 0
        first = proposals.starts[word]
        for index in range(first, proposals.starts[word + 1]):
            proposal = &proposals.proposals[index]
            key = key_of(proposals, proposal)
            place = number(&self.keys, key, 0)
            if place == self.candidates.size():
                self.add(proposals, proposal, key)
            candidate = &self.candidates[place]
            if candidate.ranks[method] < 0:
                candidate.ranks[method] = index - first
                candidate.measures[method] = proposal.cost - proposals.proposals[first].cost
            if method == PATTERNS:
                for place in range(proposal.first_piece, proposal.end_piece):
                    self.pattern_cuts[proposals.pieces[place].end] = 1 + proposals.pieces[place].boundary
        return 0

    cdef int add(self, Proposals proposals, const Proposal* proposal, uint64_t key) except -1 nogil:
        cdef Candidate candidate
        cdef const Piece* piece
        cdef Morph morph
        cdef size_t index, place
        candidate.first, candidate.key = self.places.size(), key
        candidate.count = proposal.end_piece - proposal.first_piece
        for index in range(METHODS):
            candidate.ranks[index] = -1
        for index in range(MEASURES):
            candidate.measures[index] = 0
        morph.end = 0
        for index in range(proposal.first_piece, proposal.end_piece):
            piece = &proposals.pieces[index]
            morph.start, morph.end, morph.boundary = morph.end, piece.end, piece.boundary
            place = number(&self.morph_keys, form_key(proposals, piece), morph.start << 16 | morph.end)
            if place == self.morphs.size():
                morph.form = proposals.forms.data() + piece.form_start
                morph.size = piece.form_end - piece.form_start
                self.evidence.describe(&morph)
                self.morphs.push_back(morph)
            self.places.push_back(place)
        self.candidates.push_back(candidate)
        return 0

    cdef int measure(self, Candidate* candidate) except -1 nogil:
        cdef const Morph** morphs = self.morphs_of(candidate)
        cdef float* measures = candidate.measures
        cdef const Morph* morph
        cdef size_t index
        cdef int cuts = 0
        if self.memory is not None:
            measures[MEMORY] = FARTHEST if candidate.ranks[MEMORY] < 0 else min(measures[MEMORY], FARTHEST)
        if self.fst is not None:
            measures[FST] = FARTHEST if candidate.ranks[FST] < 0 else min(measures[FST], FARTHEST)
        measures[BIGRAM_COST] = self.evidence.bigram_cost(NULL, morphs[0])
        for index in range(candidate.count):
            morph = morphs[index]
            measures[LEXICON_COST] += morph.lexicon
            measures[BIGRAM_COST] += self.evidence.bigram_cost(morph, morphs[index + 1])
            measures[SPELLING_COST] += morph.spelling
            measures[CHANGE_COST] += morph.start_cost + self.evidence.end_cost(morph, morphs[index + 1])
            measures[SHORTNESS] += 3 * (morph.size < 3) + (morph.size == 3)
            cuts += 1 - 2 * (self.pattern_cuts[morph.end] == 1 + morph.boundary)
        if self.patterns is not None:
            # How many cuts only one of the two has.
            for index in range(self.pattern_cuts.size()):
                cuts += self.pattern_cuts[index] != 0
            measures[PATTERNS] = cuts
        return 0

    cdef const Morph** morphs_of(self, const Candidate* candidate) except NULL nogil:
        """With NULL before the first and after the last. They last until the next call."""
        cdef size_t index
        self.row.assign(candidate.count + 2, NULL)
        for index in range(candidate.count):
            self.row[index + 1] = &self.morphs[self.places[candidate.first + index]]
        return &self.row[1]
