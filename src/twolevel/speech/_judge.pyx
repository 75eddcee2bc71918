# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Gathers the candidate readings of a word, measures them and ranks them. See judge.py."""

cimport cython
from libc.math cimport exp, log
from libc.stdint cimport int8_t, uint8_t, uint32_t
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from twolevel.speech._clues cimport AGREEMENTS, GROUPS, Clues
from twolevel.speech._decoder cimport Decoder, Reading, Search
from twolevel.speech._tagger cimport Tables

cdef enum:
    PRIMARY = 2
    LAST_LEVEL = 3
    STEPS_PER_NAT = 16
    UNALIGNED_COST = 8 * STEPS_PER_NAT
    WORST = 24  # Scores count as no more than this many nats behind the best.
    TRAITS = 10

# The columns of a candidate's measures. The scores come first.
cdef enum:
    BACKWARD, FORWARD, TAGGER, CLUES, CLUE_GROUPS
    SCORES = CLUE_GROUPS + 4
    UNALIGNED = SCORES
    CROSSED, LENGTH, OFFERED, SAME_PHONES, SAME_STRESS, SAME_PRIMARY, SAME_STRONG, OWN_TRAITS
    FIRST_TRAITS = OWN_TRAITS + TRAITS
    KIN = FIRST_TRAITS + TRAITS
    COLUMNS = KIN + 20

MEASURES = COLUMNS
NAMED_MEASURES = {
    "backward": BACKWARD, "forward": FORWARD, "tagger": TAGGER, "clues": CLUES,
    "groups": CLUE_GROUPS, "unaligned": UNALIGNED, "crossed": CROSSED, "offered": OFFERED,
    "traits": OWN_TRAITS,
}

cdef cppclass Offer:
    string sounds
    vector[float] traits  # The first is its probability.
    bint is_firm


@cython.final
cdef class Trial:
    """A word's candidates and their measures. If it `is_clear`, the first stage decides it."""

    cdef readonly list candidates
    cdef readonly bint is_clear
    cdef vector[float] measures
    cdef vector[bint] barred

    def consult(self, Tables tables not None, Py_ssize_t word):
        """Add the tagger's scores. `word` is the number of this word among the tables."""
        cdef size_t index
        cdef bytes sounds
        tables.check(word)
        for index in range(self.barred.size()):
            sounds = self.candidates[index]
            self.measures[index * COLUMNS + TAGGER] = -tables.score(word, sounds, len(sounds))
        self.compare(TAGGER)

    def measured(self):
        """For training: the candidates' measures, as float32."""
        return (<char*>self.measures.data())[: 4 * self.measures.size()]

    cdef void compare(self, size_t column) noexcept nogil:
        """Each score becomes its distance from the best candidate's."""
        cdef size_t index
        cdef float best = -1e30
        cdef float* score
        for index in range(self.barred.size()):
            best = max(best, self.measures[index * COLUMNS + column])
        for index in range(self.barred.size()):
            score = &self.measures[index * COLUMNS + column]
            score[0] = max(score[0] - best, -WORST)

    cdef bint has_clear_winner(self, double certainty, bint has_offers) noexcept nogil:
        """Whether the first stage is this sure, and the morphology has nothing against it."""
        cdef size_t index
        cdef double total = 0
        cdef const float* row
        for index in range(self.barred.size()):
            row = &self.measures[index * COLUMNS]
            total += exp(row[<int>CLUES])
            if row[<int>CLUES] == 0 and (self.barred[index] or (has_offers and not row[<int>OFFERED])):
                return False
        return total * certainty < 1


@cython.final
cdef class Bench:
    """The working memory of one thread. `judge` is a Judge of judge.py."""

    cdef Decoder backward, forward
    cdef Clues clues
    cdef const int8_t[::1] clue_weights
    cdef const float[::1] scales, direct, bias, output
    cdef const float[:, ::1] hidden
    cdef size_t readings
    cdef double certainty
    cdef Search search
    cdef string word
    cdef vector[Offer] offers
    cdef vector[pair[int, float]] seams
    cdef vector[Reading] candidates
    cdef vector[float] measures, units
    cdef vector[bint] barred
    cdef bint keeps_clues
    cdef vector[uint32_t] kept_clues, kept_counts

    def __init__(self, judge, bint keeps_clues=False):
        self.backward, self.forward = judge.backward, judge.forward
        self.clues = Clues(judge.inventory, judge.relatives)
        self.readings, self.certainty = judge.readings, judge.certainty
        self.keeps_clues = keeps_clues
        self.clue_weights, self.scales, self.direct, self.hidden, self.bias, self.output = judge.weights

    def gather(self, bytes spelling not None, list offers not None, list seams not None):
        """A Trial of letter-to-sound's best readings and the offers.

        An offer is sounds and their traits. A seam is the letter after it, and its probability.
        Either is firm if 1 was added to its probability: readings that go against it come last.
        """
        cdef Offer offer
        cdef Trial trial = Trial()
        cdef size_t index
        self.word = spelling
        self.seams = seams
        self.offers.clear()
        for offer.sounds, offer.traits in offers:
            offer.traits.resize(TRAITS)
            offer.is_firm = offer.traits[0] > 1
            offer.traits[0] -= offer.is_firm
            self.offers.push_back(offer)
        with nogil:
            self.measure_all()
            trial.measures.swap(self.measures)
            trial.barred.swap(self.barred)
            for index in range(SCORES):
                trial.compare(index)
            trial.is_clear = trial.has_clear_winner(self.certainty, not self.offers.empty())
        trial.candidates = [<bytes>self.candidates[index].sounds for index in range(self.candidates.size())]
        return trial

    def rank(self, Trial trial not None):
        """Each candidate's negative log probability and number, best first."""
        cdef vector[pair[double, int]] ranked
        cdef double total = 0, least
        cdef size_t index
        cdef const float* row
        if trial.barred.empty():
            return []
        with nogil:
            for index in range(trial.barred.size()):
                row = &trial.measures[index * COLUMNS]
                least = WORST * trial.barred[index] - (row[<int>CLUES] if trial.is_clear else self.verdict(row))
                ranked.push_back(pair[double, int](least if least == least else 1e30, index))
            sort(ranked.begin(), ranked.end())
            least = ranked[0].first
            for index in range(ranked.size()):
                total += exp(least - ranked[index].first)
            for index in range(ranked.size()):
                ranked[index].first += log(total) - least
        return ranked

    def clues_found(self):
        """For training: the clues of all candidates so far, and how many each has, as uint32."""
        return (
            (<char*>self.kept_clues.data())[: 4 * self.kept_clues.size()],
            (<char*>self.kept_counts.data())[: 4 * self.kept_counts.size()],
        )

    cdef int measure_all(self) except -1 nogil:
        cdef string anything
        cdef size_t index, number, count
        cdef vector[size_t] unaligned
        cdef float* row
        cdef bint is_firm = not self.offers.empty() and self.offers[0].is_firm
        self.candidates.clear()
        self.backward.read(self.search, self.word, anything, self.readings, self.candidates)
        for number in range(self.offers.size() if self.candidates.size() else 0):
            count = self.candidates.size()
            for index in range(count):
                if self.candidates[index].sounds == self.offers[number].sounds:
                    break
            else:
                self.backward.read(self.search, self.word, self.offers[number].sounds, 1, self.candidates)
                if self.candidates.size() == count:
                    # No chunks say it, so it is measured as a worse twin of the best reading.
                    self.candidates.resize(count + 1)
                    self.candidates[count] = self.candidates[0]
                    self.candidates[count].sounds = self.offers[number].sounds
                    self.candidates[count].cost += UNALIGNED_COST
                    unaligned.push_back(count)
        self.measures.assign(self.candidates.size() * COLUMNS, 0)
        self.barred.assign(self.candidates.size(), False)
        for index in unaligned:
            self.measures[index * COLUMNS + UNALIGNED] = 1
        self.clues.start_word(self.word)
        for index in range(self.candidates.size()):
            row = &self.measures[index * COLUMNS]
            self.measure(self.candidates[index], row)
            self.compare_with_offers(self.candidates[index].sounds, row)
            if not row[<int>OFFERED]:
                self.barred[index] = self.check_seams(row) or (
                    is_firm and not row[<int>SAME_PHONES] and not row[<int>SAME_STRONG]
                )
        return 0

    cdef int measure(self, const Reading& reading, float* row) except -1 nogil:
        cdef size_t index, start = 0, group
        cdef uint32_t mask = self.clue_weights.shape[0] - 1
        cdef int total
        row[<int>BACKWARD] = -reading.cost / <float>STEPS_PER_NAT
        row[<int>FORWARD] = -(self.forward.cost_of(reading.chunks) + row[<int>UNALIGNED] * UNALIGNED_COST) / STEPS_PER_NAT
        row[<int>LENGTH] = min(self.word.size(), 16) / 8.0
        row[<int>CLUES] = self.scales[0] * row[<int>BACKWARD] + self.scales[1] * row[<int>FORWARD]
        self.clues.collect(reading.chunks)
        for group in range(GROUPS):
            total = 0
            for index in range(start, self.clues.ends[group]):
                total += self.clue_weights[self.clues.found[index] & mask]
            start = self.clues.ends[group]
            row[CLUE_GROUPS + group] = total * self.scales[2]
            row[<int>CLUES] += total * self.scales[2]
        for index in range(AGREEMENTS):
            row[KIN + index] = self.clues.agreements[index]
        if self.keeps_clues:
            self.kept_clues.insert(self.kept_clues.end(), self.clues.found.begin(), self.clues.found.end())
            self.kept_counts.push_back(self.clues.found.size())
        return 0

    cdef bint check_seams(self, float* row) noexcept nogil:
        """Whether the reading just measured pairs letters across a seam that forbids it."""
        cdef size_t index
        cdef int at
        cdef bint is_barred = False
        for index in range(self.seams.size()):
            at = self.seams[index].first
            if not 0 < at < <int>self.word.size():
                continue
            if self.word[at] == self.word[at - 1] and not (
                self.clues.spoken[at].level or self.clues.spoken[at - 1].level
            ):
                continue  # A doubled consonant may be said once.
            if self.clues.spoken[at].is_silent:
                row[<int>CROSSED] += min(self.seams[index].second, 1)
                is_barred |= self.seams[index].second > 1
        return is_barred

    cdef int compare_with_offers(self, const string& sounds, float* row) except -1 nogil:
        cdef size_t number, index
        cdef Offer* offer
        cdef int likeness
        for number in range(self.offers.size()):
            offer = &self.offers[number]
            if offer.sounds == sounds:
                if not row[<int>OFFERED]:
                    for index in range(TRAITS):
                        row[OWN_TRAITS + index] = offer.traits[index]
                row[<int>OFFERED] = 1
            for likeness in range(<int>SAME_PHONES, <int>OWN_TRAITS):
                if offer.traits[0] > row[likeness] and outline(offer.sounds, likeness) == outline(sounds, likeness):
                    row[likeness] = offer.traits[0]
        for index in range(TRAITS if self.offers.size() else 0):
            row[FIRST_TRAITS + index] = self.offers[0].traits[index]
        return 0

    cdef float verdict(self, const float* row) except? -1 nogil:
        cdef size_t column, unit, size = self.bias.shape[0]
        cdef float total = 0, value
        cdef const float* weights
        self.units.assign(&self.bias[0], &self.bias[0] + size)
        cdef float* units = self.units.data()
        for column in range(COLUMNS):
            value = row[column]
            if value:
                total += value * self.direct[column]
                weights = &self.hidden[column, 0]
                for unit in range(size):
                    units[unit] += value * weights[unit]
        for unit in range(size):
            total += max(units[unit], 0) * self.output[unit]
        return total


cdef uint32_t outline(const string& sounds, int likeness) noexcept nogil:
    """A hash of the phones, the stress levels, the primary stress, or all but the weak vowels."""
    cdef uint32_t state = 1
    cdef size_t index
    cdef uint8_t symbol, following
    for index in range(sounds.size()):
        symbol, following = sounds[index], sounds.c_str()[index + 1]
        if likeness == SAME_PHONES:
            symbol *= symbol > LAST_LEVEL
        elif likeness == SAME_STRESS:
            symbol *= symbol <= LAST_LEVEL
        elif likeness == SAME_PRIMARY:
            symbol = (symbol <= LAST_LEVEL) + (symbol == PRIMARY)
        elif following == 1:
            symbol = 0
        if symbol:
            state = state * 0x01000193U + symbol
    return state
