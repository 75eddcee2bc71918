# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Scores the candidates of each word: for an answer, or as lists to learn the weights from."""

import numpy as np

from libc.math cimport INFINITY, exp
from libc.stdint cimport int16_t, uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from twolevel.learned._candidates cimport MEASURES, SHORTNESS, Candidate, Candidates, key_of
from twolevel.learned._evidence cimport Morph
from twolevel.learned._features cimport Features
from twolevel.learned._proposals cimport Proposals
from twolevel.ranking._table cimport SCALE

cdef extern from "Python.h":
    object PyUnicode_FromKindAndData(int kind, const void* buffer, Py_ssize_t size)

# Features take most of the time, so only candidates this near the best by these scales get them.
cdef float[8] ROUGH_SCALES = [0.3, 0.15, 0.1, 0.05, 0.35, 0.3, 0.3, 0]
cdef float ROUGH_BEAM = 7

ctypedef pair[float, uint32_t] Scored

cdef struct Answer:
    float score
    float probability
    float[9] parts
    uint32_t first_morph
    uint32_t end_morph


cdef class Chooser:
    """For one thread and one batch. `capitals` has a byte for each word.

    `weights` has a power of two of numbers, or none. `shortness` is the most that the short-morpheme
    filter lets pass, in all and for each morpheme.
    """

    cdef Candidates of
    cdef Features features
    cdef const uint8_t[::1] capitals
    cdef const int16_t[::1] weights
    cdef vector[float] scales
    cdef float most_shortness, most_mean_shortness
    cdef vector[Scored] ranked
    cdef vector[float] morph_scores
    cdef vector[char] is_scored

    def __init__(self, Candidates candidates not None, capitals, scales, weights, shortness):
        self.of, self.capitals, self.scales, self.weights = candidates, capitals, scales, weights
        self.most_shortness, self.most_mean_shortness = shortness
        self.features = Features(candidates, len(weights))
        if self.scales.size() != MEASURES or len(capitals) != len(candidates.words):
            raise ValueError("wrong number of scales or capitals")

    cdef int shortlist(self, size_t word, bint guess) except -1 nogil:
        """Score by the measures alone. The filter never takes all that a word has."""
        cdef const Candidate* candidate
        cdef size_t index, place
        cdef bint passes
        cdef int attempt
        self.of.gather(word)
        self.features.capitalised = self.capitals[word]
        self.ranked.clear()
        for attempt in range(2):
            for index in range(self.of.candidates.size()):
                candidate = &self.of.candidates[index]
                passes = attempt or candidate.measures[SHORTNESS] <= min(
                    self.most_shortness, self.most_mean_shortness * candidate.count
                )
                for place in range(candidate.first, candidate.first + candidate.count):
                    passes = passes and (guess or self.of.morphs[self.of.places[place]].uses)
                if passes:
                    self.ranked.push_back(Scored(self.weighed(index, self.scales.data()), index))
            if not self.ranked.empty():
                break
        return self.narrow() if self.weights.shape[0] else 0

    cdef int narrow(self) except -1 nogil:
        cdef float least = INFINITY
        cdef size_t index, kept = 0
        for index in range(self.ranked.size()):
            least = min(least, self.weighed(self.ranked[index].second, ROUGH_SCALES))
        for index in range(self.ranked.size()):
            if self.weighed(self.ranked[index].second, ROUGH_SCALES) <= least + ROUGH_BEAM:
                self.ranked[kept] = self.ranked[index]
                kept += 1
        self.ranked.resize(kept)
        return 0

    cdef float weighed(self, size_t candidate, const float* scales) noexcept nogil:
        cdef float total = 0
        cdef size_t index
        for index in range(MEASURES):
            total += scales[index] * self.of.candidates[candidate].measures[index]
        return total

    cdef float take_weights(self) noexcept nogil:
        cdef int total = 0
        cdef uint32_t feature
        for feature in self.features.found:
            total += self.weights[feature]
        self.features.found.clear()
        return <float>total / SCALE

    cdef int add_features(self) except -1 nogil:
        cdef const Candidate* candidate
        cdef size_t index, place, morph
        self.is_scored.assign(self.of.morphs.size(), False)
        self.morph_scores.resize(self.of.morphs.size())
        for index in range(self.ranked.size()):
            candidate = &self.of.candidates[self.ranked[index].second]
            for place in range(candidate.first, candidate.first + candidate.count):
                morph = self.of.places[place]
                if not self.is_scored[morph]:
                    self.features.add_morph(&self.of.morphs[morph])
                    self.morph_scores[morph], self.is_scored[morph] = self.take_weights(), True
                self.ranked[index].first += self.morph_scores[morph]
            self.features.add_whole(candidate)
            self.ranked[index].first += self.take_weights()
        return 0

    def best(self, size_t n, bint guess, bint why):
        """For each word: score, probability, morphemes and perhaps the score's parts, best first."""
        cdef vector[Answer] answers
        cdef vector[Morph] morphs
        cdef vector[size_t] ends
        cdef const Candidate* candidate
        cdef Answer answer
        cdef size_t word, index, place
        cdef double total
        with nogil:
            for word in range(<size_t>self.capitals.shape[0]):
                self.shortlist(word, guess)
                if self.weights.shape[0]:
                    self.add_features()
                sort(self.ranked.begin(), self.ranked.end())
                total = 0
                for index in range(self.ranked.size()):
                    total += exp(self.ranked[0].first - self.ranked[index].first)
                for index in range(min(n, self.ranked.size()) if n else self.ranked.size()):
                    candidate = &self.of.candidates[self.ranked[index].second]
                    answer.score = answer.parts[MEASURES] = self.ranked[index].first
                    answer.probability = exp(self.ranked[0].first - answer.score) / total
                    for place in range(MEASURES):
                        answer.parts[place] = self.scales[place] * candidate.measures[place]
                        answer.parts[MEASURES] -= answer.parts[place]
                    answer.first_morph = morphs.size()
                    for place in range(candidate.first, candidate.first + candidate.count):
                        morphs.push_back(self.of.morphs[self.of.places[place]])
                    answer.end_morph = morphs.size()
                    answers.push_back(answer)
                ends.push_back(answers.size())
        results = []
        for word in range(ends.size()):
            results.append([])
            for index in range(ends[word - 1] if word else 0, ends[word]):
                answer = answers[index]
                pieces = [piece_of(&morphs[place]) for place in range(answer.first_morph, answer.end_morph)]
                results[word].append((answer.score, answer.probability, pieces, answer.parts if why else None))
        return results

    def lists(self, Proposals truth not None):
        """Features, their ends, measures, grades and the lists' ends, as `Descent` takes them."""
        cdef vector[uint64_t] feature_ends = [0], list_ends = [0]
        cdef vector[float] measures
        cdef vector[uint8_t] grades
        cdef const Candidate* candidate
        cdef size_t word, index, place
        cdef uint64_t wanted
        with nogil:
            for word in range(<size_t>self.capitals.shape[0]):
                self.shortlist(word, True)
                wanted = key_of(truth, &truth.proposals[word])
                for index in range(self.ranked.size()):
                    candidate = &self.of.candidates[self.ranked[index].second]
                    if self.weights.shape[0]:
                        for place in range(candidate.first, candidate.first + candidate.count):
                            self.features.add_morph(&self.of.morphs[self.of.places[place]])
                        self.features.add_whole(candidate)
                    for place in range(MEASURES):
                        measures.push_back(candidate.measures[place])
                    feature_ends.push_back(self.features.found.size())
                    grades.push_back(candidate.key == wanted)
                list_ends.push_back(grades.size())
        return (
            copied(self.features.found.data(), 4 * self.features.found.size(), np.uint32),
            copied(feature_ends.data(), 8 * feature_ends.size(), np.uint64),
            copied(measures.data(), 4 * measures.size(), np.float32).reshape(-1, MEASURES),
            copied(grades.data(), grades.size(), np.uint8),
            copied(list_ends.data(), 8 * list_ends.size(), np.uint64),
        )


cdef tuple piece_of(const Morph* morph):
    return PyUnicode_FromKindAndData(4, morph.form, morph.size), morph.end, morph.boundary, morph.uses > 0


cdef copied(const void* data, size_t size, dtype):
    return np.frombuffer((<const char*>data)[:size] if size else b"", dtype)
