# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What training needs from a word's candidates: expected counts, and features."""

import numpy as np

from libc.math cimport exp
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.numbering cimport Numbering, number, reset
from twolevel.ranking._evidence cimport SPELLING, UNKNOWN
from twolevel.ranking._grammar cimport INFLECTION, PREFIX, Morph
from twolevel.ranking._scoring cimport Candidate, Scorer
from twolevel.ranking._table cimport IS_ROOT, structure_code
from twolevel.ranking.hashing cimport mix, text_hash


cdef class Examples:
    """Lists of candidates, as features. A grade is 1 for the right morphemes, 2 with the class."""

    cdef Numbering numbers
    cdef vector[uint64_t] keys
    cdef vector[uint32_t] features
    cdef vector[uint64_t] feature_ends
    cdef vector[float] measures
    cdef vector[uint8_t] grades
    cdef vector[uint32_t] segmentations
    cdef vector[uint64_t] list_ends

    def __init__(self):
        reset(&self.numbers, 1024)
        self.feature_ends.push_back(0)
        self.list_ends.push_back(0)

    def __len__(self):
        return self.list_ends.size() - 1

    def take_arrays(self):
        """The fields of FeatureLists in fitting.py."""
        arrays = (
            copied(self.keys.data(), self.keys.size(), np.uint64),
            copied(self.features.data(), self.features.size(), np.uint32),
            copied(self.feature_ends.data(), self.feature_ends.size(), np.uint64),
            copied(self.measures.data(), self.measures.size(), np.float32).reshape(-1, <int>UNKNOWN),
            copied(self.grades.data(), self.grades.size(), np.uint8),
            copied(self.segmentations.data(), self.segmentations.size(), np.uint32),
            copied(self.list_ends.data(), self.list_ends.size(), np.uint64),
        )
        self.features.clear()
        self.features.shrink_to_fit()
        return arrays


cdef copied(const void* data, size_t count, dtype):
    return np.frombuffer((<const char*>data)[: count * np.dtype(dtype).itemsize], dtype)


cdef class Observer(Scorer):
    cdef size_t paths
    cdef double beam
    cdef uint64_t right_forms
    cdef vector[uint64_t] right_morphemes

    def __init__(self, ranker, search, bint lexicalised=True):
        super().__init__(ranker, search)
        self.paths, self.beam = ranker.first_search
        self.is_trained = True
        self.chart.lexicalised = lexicalised

    def read(self, bytes word not None, uint64_t capitals, morphemes, bint hidden=False, forgotten=None):
        """Find a word's candidates, and return whether one has these morphemes.

        If `hidden`, the word's own structure is not looked up. `forgotten` is a root, and its
        start and end in the word, to be treated as if nothing were known of it.
        """
        cdef const char* text = word
        cdef size_t index, size = len(word)
        cdef size_t paths = self.paths
        cdef double beam = self.beam
        self.right_forms = 0
        self.right_morphemes.clear()
        for morpheme in morphemes:
            self.right_morphemes.push_back(text_hash(morpheme))
            self.right_forms = mix(self.right_forms, self.right_morphemes.back())
        self.evidence.hides_structure = hidden
        root, self.evidence.hidden_start, self.evidence.hidden_end = forgotten or ("", 0, 0)
        self.forgotten_root = text_hash(root)
        self.search.keeps_guessed_twins = forgotten is not None
        self.search.refuses_bound_stems = hidden and len(morphemes) == 2
        if forgotten:
            paths, beam = 2 * paths, 2 * beam
        with nogil:
            self.gather(text, size, capitals, paths, beam)
        self.candidates.resize(min(self.candidates.size(), self.paths + 1))
        for index in range(self.candidates.size()):
            if self.candidates[index].forms == self.right_forms:
                return True
        return False

    def settle_for_nearest(self):
        """Count as right the candidate that shares most with the right morphemes, if any does."""
        cdef const Candidate* candidate
        cdef double nearest = 0, nearness
        cdef size_t index
        cdef uint64_t form
        cdef int position, shared
        for index in range(self.candidates.size()):
            candidate = &self.candidates[index]
            shared = 0
            for form in self.right_morphemes:
                for position in range(candidate.morph_count):
                    if self.morphs[candidate.first_morph + position].form == form:
                        shared += 1
                        break
            nearness = <double>shared / (candidate.morph_count + self.right_morphemes.size())
            if nearness > nearest:
                nearest, self.right_forms = nearness, candidate.forms
        return nearest > 0

    def candidate_count(self):
        return self.candidates.size()

    def structures(self):
        """What the right candidate shows: the key and structure of its stem and the words in it."""
        cdef const Morph* morphs
        cdef uint64_t parts, spelling
        cdef size_t index = 0
        cdef int count, first, last
        while self.candidates[index].forms != self.right_forms:
            index += 1
        morphs = &self.morphs[self.candidates[index].first_morph]
        count = self.candidates[index].morph_count
        while morphs[count - 1].kind == INFLECTION:
            count -= 1
        found = []
        for first in range(count):
            parts = 0
            for last in range(first, count):
                parts = mix(parts, morphs[last].form)
                if morphs[first].kind > PREFIX or morphs[last].kind == PREFIX:
                    continue
                spelling = self.evidence.spelling(morphs + first, morphs + last)
                if first == last or last - first + 1 == count or self.evidence.entry(spelling, 0, 0):
                    found.append((mix(spelling, 0), IS_ROOT if first == last else structure_code(parts)))
        return found

    def count(self, double times):
        """Inside-outside over the right candidates, or over all if no morphemes were given."""
        cdef vector[double] shares
        cdef const Candidate* candidate
        cdef double total = 0, share
        cdef size_t index
        cdef int item
        self.chart.sum_inside()
        shares.resize(self.candidates.size())
        for index in range(self.candidates.size()):
            candidate = &self.candidates[index]
            if self.right_forms and candidate.forms != self.right_forms:
                continue
            # The transducer's weights break the symmetry that the first round starts from.
            share = exp(-candidate.parts[SPELLING] - self.search.paths[candidate.path].weight / 2)
            for item in range(candidate.cell.first_item, candidate.cell.end_item):
                if self.chart.items[item].category == candidate.category:
                    self.chart.outside[item] += share
                    shares[index] += share * self.chart.inside[item]
            total += shares[index]
        if total < 1e-300:
            return
        for index in range(self.chart.outside.size()):
            self.chart.outside[index] *= times / total
        self.chart.count_outside()
        for index in range(self.candidates.size()):
            self.odds.count = times * shares[index] / total
            if self.odds.count > 0.01:
                self.ngram(&self.candidates[index])
        self.odds.count = 0

    def add_to(self, Examples examples not None, categories):
        cdef const Candidate* candidate
        cdef uint64_t key
        cdef size_t index
        cdef int part, feature
        for index in range(self.candidates.size()):
            candidate = &self.candidates[index]
            self.evidence.keys.clear()
            self.evidence.of_morphemes(&self.morphs[candidate.first_morph], candidate.morph_count)
            self.collect_class(candidate)
            for key in self.evidence.keys:
                feature = number(&examples.numbers, key, 0)
                if <size_t>feature == examples.keys.size():
                    examples.keys.push_back(key)
                examples.features.push_back(feature)
            examples.feature_ends.push_back(examples.features.size())
            for part in range(UNKNOWN):
                examples.measures.push_back(candidate.parts[part])
            has_class = self.grammar.class_names[candidate.category] in categories
            examples.grades.push_back((candidate.forms == self.right_forms) * (1 + has_class))
            examples.segmentations.push_back(candidate.forms)
        examples.list_ends.push_back(examples.grades.size())
