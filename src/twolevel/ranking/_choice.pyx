# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The best candidates of a word, in order, with their trees and probabilities."""

from libc.math cimport exp
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from twolevel.ranking._chart cimport NO_ITEM, Item, Step
from twolevel.ranking._evidence cimport ORDER, PART_COUNT
from twolevel.ranking._grammar cimport (
    COMBINATION, CONVERSION, INFLECTION, LINKER, PREFIX, ROOT, SUFFIX, Morph
)
from twolevel.ranking._scoring cimport Candidate, Scorer
from twolevel.ranking._table cimport IS_COMMON

cdef enum:
    REPEAT_COST = 4


cdef bint better(const Candidate& one, const Candidate& other) noexcept nogil:
    return one.score < other.score or (one.score == other.score and one.path < other.path)


cdef class Chooser(Scorer):
    cdef size_t paths, more_paths
    cdef double beam, wider_beam
    cdef vector[float] calibration

    def __init__(self, ranker, search):
        super().__init__(ranker, search)
        self.paths, self.beam = ranker.first_search
        self.more_paths, self.wider_beam = ranker.second_search
        self.calibration = ranker.tables.calibration

    def best(self, bytes word not None, uint64_t capitals, size_t wanted, bint why):
        """At most `wanted` candidates, or all for 0."""
        cdef const char* text = word
        cdef size_t index, size = len(word)
        cdef double total, confidence
        with nogil:
            self.gather(text, size, capitals, self.paths, self.beam)
            self.score(0)
            sort(self.candidates.begin(), self.candidates.end(), better)
        results = []
        if not self.candidates.empty():
            total, confidence = self.confidence()
            self.put_off_repeats()
            for index in range(min(wanted or self.candidates.size(), self.candidates.size())):
                results.append(self.describe(index, self.probability(index, total, confidence), why))
        if not wanted or len(results) < wanted:
            self.add_long_shots(results, text, size, capitals, wanted, why)
        return results

    def segmentations(self, bytes word not None, uint64_t capitals, size_t paths, double beam, double least):
        """(share of the odds, path) for each way to divide the word whose share is `least` or more."""
        cdef const char* text = word
        cdef size_t index, first, size = len(word)
        cdef vector[double] odds
        cdef double total = 0, each
        with nogil:
            self.gather(text, size, capitals, paths, beam)
            self.score(0)
            sort(self.candidates.begin(), self.candidates.end(), better)
            odds.resize(self.candidates.size())
            for index in range(self.candidates.size()):
                first = 0
                while self.candidates[first].forms != self.candidates[index].forms:
                    first += 1
                each = exp(self.candidates[0].score - self.candidates[index].score)
                odds[first] += each
                total += each
        return [
            (odds[index] / total, self.search.describe(&self.search.paths[self.candidates[index].path]))
            for index in range(odds.size())
            if index == 0 or odds[index] >= least * total
        ]

    cdef add_long_shots(self, list results, const char* text, size_t size, uint64_t capitals, size_t wanted, bint why):
        """Search more widely. What turns up goes last, so that asking for more changes no order."""
        cdef float floor = self.candidates.back().score if results else 0
        cdef Candidate* candidate
        cdef size_t index
        cdef bint has_floor = bool(results)
        with nogil:
            self.gather(text, size, capitals, self.more_paths, self.wider_beam)
            self.score(0)
            sort(self.candidates.begin(), self.candidates.end(), better)
        seen_as = str.lower if capitals else str
        listed = {seen_as(result[0][1]) for result in results}
        for index in range(self.candidates.size()):
            candidate = &self.candidates[index]
            if has_floor and candidate.score < floor:
                candidate.parts[<int>ORDER] += floor - candidate.score
                candidate.score = floor
            result = self.describe(index, 0 if results else self.calibration[0], why)
            if seen_as(result[0][1]) not in listed:
                listed.add(seen_as(result[0][1]))
                results.append(result)
            if len(results) == wanted:
                break

    cdef void put_off_repeats(self) noexcept:
        """Other morphemes are a more useful second answer than the same ones with other tags."""
        cdef size_t index, earlier, kept = 0
        cdef float cost
        cdef Candidate* candidate
        for index in range(self.candidates.size()):
            candidate = &self.candidates[index]
            cost = 0
            for earlier in range(kept):
                if self.candidates[earlier].forms == candidate.forms:
                    cost = REPEAT_COST
                    # With the word's capitals, a name and its lower-case twin look the same.
                    if self.evidence.capitals and self.candidates[earlier].tags == candidate.tags:
                        break
            else:
                candidate.parts[<int>ORDER] += cost
                candidate.score += cost
                self.candidates[kept] = candidate[0]
                kept += 1
        self.candidates.resize(kept)
        sort(self.candidates.begin(), self.candidates.end(), better)

    cdef (double, double) confidence(self) noexcept:
        """The candidates' summed odds, and the chance that the best one's morphemes are right."""
        cdef const Candidate* best = &self.candidates[0]
        cdef double total = 0, agreeing = 0, odds
        cdef size_t index
        for index in range(self.candidates.size()):
            odds = exp(best.score - self.candidates[index].score)
            total += odds
            agreeing += odds * (self.candidates[index].forms == best.forms)
        cdef double place = agreeing / total * (self.calibration.size() - 1)
        index = min(<size_t>place, self.calibration.size() - 2)
        place -= index
        return total, self.calibration[index] * (1 - place) + self.calibration[index + 1] * place

    cdef double probability(self, size_t index, double total, double confidence) noexcept:
        if index == 0:
            return confidence
        cdef double odds = exp(self.candidates[0].score - self.candidates[index].score)
        return min(odds * confidence, odds / (total - 1) * (1 - confidence)) if total > 1 else 0

    cdef tuple describe(self, size_t index, double probability, bint why):
        cdef const Candidate* candidate = &self.candidates[index]
        cdef const Morph* morphs = &self.morphs[candidate.first_morph]
        cdef int position, end = candidate.morph_count
        cdef uint64_t open_cases = 0
        for position in range(end):
            # Rare roots are listed without their capitals, so they take the word's.
            if morphs[position].guessed or (
                self.evidence.capitals
                and self.is_trained
                and morphs[position].kind == ROOT
                and not self.evidence.entry(morphs[position].form, 0, 0) & IS_COMMON
            ):
                open_cases |= 1ULL << position
        while morphs[end - 1].kind == INFLECTION:
            end -= 1
        stem = [position for position in range(end) if morphs[position].kind != INFLECTION]
        tree = self.tree(candidate.item, stem, 0)
        name = self.grammar.class_names[candidate.category]
        for position in range(end, candidate.morph_count):
            tree = f"[{tree} {{{position}}}]{name}"
        parts = tuple([candidate.parts[position] for position in range(PART_COUNT)]) if why else None
        path = self.search.describe(&self.search.paths[candidate.path])
        return path, candidate.score, probability, tree, open_cases, parts

    cdef str tree(self, int index, list stem, int first):
        """Brackets with a numbered gap for each morpheme. `stem` has the numbers of those parsed."""
        cdef const Item* item = &self.chart.items[index]
        cdef const Step* step = &self.chart.steps[item.best_step]
        name = self.grammar.class_names[item.category]
        if step.modifier != NO_ITEM:
            split = first + self.chart.items[step.modifier].size
            inner = f"{self.tree(step.modifier, stem, first)} {self.tree(step.base, stem, split)}"
        elif step.shape == PREFIX:
            inner = f"{gaps(stem, first)} {self.tree(step.base, stem, first + 1)}"
        elif step.shape == SUFFIX or step.shape == LINKER:
            inner = f"{self.tree(step.base, stem, first)} {gaps(stem, first + item.size - 1)}"
        elif step.shape == CONVERSION:
            inner = self.tree(step.base, stem, first)
        elif step.shape == COMBINATION:
            inner = f"{gaps(stem, first)} {gaps(stem, first + 1)}"
        else:
            inner = gaps(stem, first)
        return f"[{inner}]{name}"


cdef str gaps(list stem, int index):
    """A morpheme's gap, after those of any inflections inside the word that come just before it."""
    cdef int start = stem[index - 1] + 1 if index else 0
    if start == stem[index]:
        return f"{{{start}}}"
    return " ".join([f"{{{position}}}" for position in range(start, stem[index] + 1)])
