# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The cascade: a word's likely respellings, and then the likely boundaries in each."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp
from libcpp.algorithm cimport find, lower_bound
from libcpp.vector cimport vector

from twolevel.learned._proposals cimport Proposals, Words
from twolevel.learned.memory._classifier cimport Choice, Classifier, Verdict
from twolevel.learned.memory._lattice cimport Arc, Lattice

# As in tables.py.
cdef enum:
    EDGE, UNKNOWN, FIRST_LETTER
cdef enum:
    FREE, CUT, JOIN

# In nats: how far a proposal may lie behind the best, and the cost of a boundary with no vote.
cdef float BEAM = 12
cdef float UNSEEN_BOUNDARY = 10
cdef size_t SPARE_RESPELLINGS = 4

cdef struct Alternation:
    uint32_t kept
    uint32_t surface  # The surface, and then the form, in Cascade.spellings.
    uint32_t form
    uint32_t end
    int before
    int after

# A place in a respelt word, before a letter or at the end. It is a node of the second lattice.
cdef struct Gap:
    int demand
    uint32_t place  # In the word as it was written.

cdef struct Window:
    int focus  # In Search.texts.
    int earlier  # Another window at the same place, or -1.
    Verdict verdict


@cython.final
cdef class Cascade:
    cdef vector[uint32_t] alphabet
    cdef vector[uint32_t] spellings
    cdef vector[Alternation] alternations
    cdef Classifier spelling, boundaries

    def __init__(self, alphabet, alternations, Classifier spelling, Classifier boundaries):
        cdef uint32_t start
        self.alphabet = alphabet.tolist()
        self.spelling, self.boundaries = spelling, boundaries
        self.alternations.push_back(Alternation(1, 0, 0, 0, FREE, FREE))
        for kept, surface, form, before, after in alternations:
            start = self.spellings.size()
            for letter in surface + form:
                self.spellings.push_back(ord(letter))
            self.alternations.push_back(
                Alternation(kept, start, start + len(surface), self.spellings.size(), before, after)
            )

    def propose(self, Words words, size_t n):
        cdef Search search = Search(self)
        cdef size_t index
        with nogil:
            for index in range(words.starts.size() - 1):
                search.word = words.letters.data() + words.starts[index]
                search.size = words.starts[index + 1] - words.starts[index]
                if search.size and n:
                    search.run(n)
                search.found.end_word()
        return search.found

    cdef uint16_t code(self, uint32_t letter) noexcept nogil:
        cdef size_t place = (
            lower_bound(self.alphabet.begin(), self.alphabet.end(), letter) - self.alphabet.begin()
        )
        if place < self.alphabet.size() and self.alphabet[place] == letter:
            return FIRST_LETTER + place
        return UNKNOWN


@cython.final
cdef class Search:
    """The scratch space of one call."""

    cdef Cascade cascade
    cdef Proposals found
    cdef Lattice respellings, divisions
    cdef const uint32_t* word
    cdef uint32_t size
    cdef vector[uint16_t] written, text
    # All of a word's respellings, end to end, with a letter after each gap.
    cdef vector[Gap] gaps
    cdef vector[uint32_t] letters
    cdef vector[uint16_t] texts
    cdef vector[Window] windows
    cdef size_t window_count
    cdef vector[int] latest_windows  # For each place in the word.
    cdef vector[uint64_t] seen

    def __init__(self, Cascade cascade):
        self.cascade, self.found = cascade, Proposals()
        self.respellings, self.divisions = Lattice(), Lattice()

    cdef int run(self, size_t n) except -1 nogil:
        cdef float best = INFINITY
        cdef size_t _
        self.find_alternations()
        self.divisions.clear()
        self.gaps.clear()
        self.letters.clear()
        self.texts.clear()
        self.seen.clear()
        self.window_count = 0
        self.latest_windows.assign(self.size + 1, -1)
        for _ in range(SPARE_RESPELLINGS + n):
            if not self.respellings.next_path(best + BEAM):
                break
            # Whatever is cheaper than this respelling cannot be overtaken any more.
            self.report_up_to(self.respellings.cost, best + BEAM, n)
            if self.seen.size() == n:
                break
            if self.respell():
                best = min(best, self.find_boundaries(self.respellings.cost))
        self.report_up_to(best + BEAM, best + BEAM, n)
        if self.seen.empty():
            # The likely alternations all contradict each other, so the word stays whole.
            self.found.add_piece(self.size, self.word, self.size, 0)
            self.found.end_proposal(UNSEEN_BOUNDARY)
        return 0

    cdef int report_up_to(self, float cost, float limit, size_t n) except -1 nogil:
        while self.seen.size() < n and self.divisions.has_path(cost):
            if not self.divisions.next_path(limit):
                break
            if self.is_new():
                self.report()
        return 0

    cdef int find_alternations(self) except -1 nogil:
        cdef Verdict verdict
        cdef Choice choice
        cdef uint32_t place, length
        self.written.assign(self.size + 2, <uint16_t>EDGE)
        for place in range(self.size):
            self.written[place + 1] = self.cascade.code(self.word[place])
        self.respellings.clear()
        for place in range(self.size):
            self.cascade.spelling.classify(self.written.data(), self.size + 2, place + 1, &verdict)
            for choice in verdict.choices[:verdict.size]:
                length = self.covered(&self.cascade.alternations[choice.label], place)
                if length:
                    self.respellings.add_arc(length, choice.label, choice.cost)
            self.respellings.end_node()
        self.respellings.end_node()
        self.respellings.enter(0, 0)
        return 0

    cdef uint32_t covered(self, const Alternation* change, uint32_t place) noexcept nogil:
        """How many letters an alternation takes from `place` on, or 0 if it does not fit there."""
        cdef uint32_t index, end = place + change.kept
        for index in range(change.surface, change.form):
            if end == self.size or self.word[end] != self.cascade.spellings[index]:
                return 0
            end += 1
        if (change.before == JOIN and place == 0) or (change.after == JOIN and end == self.size):
            return 0
        return end - place

    cdef int respell(self) except -1 nogil:
        """Adds the gaps and letters of the first lattice's path, unless it contradicts itself."""
        cdef size_t start = self.gaps.size()
        cdef const Alternation* change
        cdef bint sound = True
        cdef uint32_t index
        cdef Arc arc
        self.gaps.push_back(Gap(CUT, 0))
        self.text.assign(1, <uint16_t>EDGE)
        for arc in self.respellings.path:
            change = &self.cascade.alternations[arc.label]
            if change.kept or change.form < change.end:
                sound &= self.demand(change.before, arc.source)
                if change.kept:
                    self.add_letter(self.word[arc.source], self.written[arc.source + 1], arc.target)
                for index in range(change.form, change.end):
                    self.add_letter(
                        self.cascade.spellings[index],
                        self.cascade.code(self.cascade.spellings[index]),
                        arc.target,
                    )
                self.gaps.back().demand = change.after
            elif change.before == CUT:
                sound &= self.demand(CUT, arc.source)
            else:
                sound &= self.demand(change.after, arc.target)
        if not (sound and self.demand(CUT, self.size)):
            self.gaps.resize(start)
            self.letters.resize(start)
            return False
        self.letters.push_back(0)
        self.text.push_back(EDGE)
        self.texts.insert(self.texts.end(), self.text.begin(), self.text.end())
        return True

    cdef int add_letter(self, uint32_t letter, uint16_t code, uint32_t place) except -1 nogil:
        self.letters.push_back(letter)
        self.text.push_back(code)
        self.gaps.push_back(Gap(JOIN, place))
        return 0

    cdef bint demand(self, int demand, uint32_t place) noexcept nogil:
        """Whether the last gap can be as demanded, which it then is."""
        cdef Gap* gap = &self.gaps.back()
        if demand == FREE:
            return True
        if gap.demand == FREE:
            gap[0] = Gap(demand, place)
        return gap.demand == demand and (demand == JOIN or gap.place == place)

    cdef float find_boundaries(self, float cost) except? -1 nogil:
        """Adds the last respelling to the second lattice. An arc is a letter and the next gap."""
        cdef uint32_t start = self.divisions.node()
        cdef int focus, demand
        cdef Window* window
        cdef Choice choice
        for focus in range(1, self.text.size() - 2):
            demand = self.gaps[start + focus].demand
            window = self.classified(start, focus)
            for choice in window.verdict.choices[:window.verdict.size]:
                if demand == FREE or (demand == CUT) == (choice.label > 0):
                    self.divisions.add_arc(1, choice.label, choice.cost)
            if demand == CUT and window.verdict.size == 1:
                self.divisions.add_arc(1, 1, UNSEEN_BOUNDARY)
            self.divisions.end_node()
        self.divisions.add_arc(1, 1, 0)
        self.divisions.end_node()
        self.divisions.end_node()
        return self.divisions.enter(start, cost)

    cdef Window* classified(self, uint32_t start, int focus) except NULL nogil:
        """Respellings have most of their windows in common, and each is classified once."""
        cdef uint32_t place = self.gaps[start + focus].place
        cdef int index = self.latest_windows[place], size = self.text.size()
        cdef Window* window
        while index >= 0:
            window = &self.windows[index]
            if self.repeats(window, focus):
                return window
            index = window.earlier
        if self.window_count == self.windows.size():
            self.windows.resize(self.window_count + 1)
        window = &self.windows[self.window_count]
        window.earlier, self.latest_windows[place] = self.latest_windows[place], self.window_count
        self.window_count += 1
        self.cascade.boundaries.classify(self.text.data(), size, focus, &window.verdict)
        window.focus = self.texts.size() - size + focus
        return window

    cdef bint repeats(self, Window* window, int focus) noexcept nogil:
        cdef int left = window.verdict.left, right = window.verdict.right
        return focus + left >= 0 and focus + right < <int>self.text.size() and not memcmp(
            &self.text[focus + left], &self.texts[window.focus + left], 2 * (right - left + 1)
        )

    cdef int is_new(self) except -1 nogil:
        """Different alternations can restore the same morphemes."""
        cdef uint64_t digest = 0
        cdef Arc arc
        for arc in self.divisions.path:
            digest = (digest ^ self.letters[arc.source] ^ arc.label << 21) * 0x9E3779B97F4A7C15ULL
            digest ^= digest >> 29
        if find(self.seen.begin(), self.seen.end(), digest) != self.seen.end():
            return False
        self.seen.push_back(digest)
        return True

    cdef int report(self) except -1 nogil:
        cdef uint32_t start = self.divisions.path.front().source
        cdef Arc arc
        for arc in self.divisions.path:
            if arc.label:
                self.found.add_piece(
                    self.gaps[arc.target].place, &self.letters[start], arc.target - start,
                    arc.label - 1,
                )
                start = arc.target
        return self.found.end_proposal(self.divisions.cost)
