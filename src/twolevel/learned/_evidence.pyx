# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What the word list says of a morpheme, of two in a row, and of a run of them.

Learning and ranking both come here for their keys, so the two cannot disagree.
"""

import numpy as np

from twolevel.fst.numbering cimport number, reset
from twolevel.learned._proposals cimport Piece, Proposal, Proposals, Words
from twolevel.learned.prefetch cimport prefetch
from twolevel.ranking._table cimport MISSING, SCALE, find, home
from twolevel.ranking.hashing cimport LETTER_BASE, mix

cdef enum:
    EDGE = 0x110000  # Stands for what lies before and after a word: no letter has this number.
    LONGEST_SPAN = 6
    VOWEL_REACH = 5
    MEMO_SLOTS = 2048

# How many contexts each model backs off through.
cdef int[5] DEPTHS = [4, 1, 3, 5, 4]
cdef float UNSEEN_LETTER = 5, UNSEEN_CHANGE = 6


cdef inline uint64_t extended(uint64_t hashed, const uint32_t* letters, size_t size) noexcept nogil:
    cdef size_t index
    for index in range(size):
        hashed = hashed * LETTER_BASE + letters[index]
    return hashed


cdef uint64_t stretch(const uint32_t* word, int size, int start, int end) noexcept nogil:
    """A hash of some letters, which shows whether they reach past an end of the word."""
    cdef uint64_t hashed = 1 + (start < 0) + 2 * (end > size)
    start, end = max(start, 0), min(end, size)
    return extended(hashed, word + start, max(end - start, 0))


cdef uint64_t ending(const Morph* morph, size_t size) noexcept nogil:
    return stretch(morph.form, morph.size, <int>morph.size - <int>size, morph.size)


cdef uint64_t beginning(const Morph* morph, size_t size) noexcept nogil:
    return stretch(morph.form, morph.size, 0, size)


cdef void find_change(Morph* morph, const uint32_t* surface) noexcept nogil:
    cdef size_t size = morph.end - morph.start, head = 0, tail = 0
    cdef size_t shorter = min(size, morph.size)
    cdef uint64_t change
    morph.start_change = morph.end_change = 0
    morph.is_swapped = False
    while head < shorter and surface[head] == morph.form[head]:
        head += 1
    if head == size == morph.size:
        return
    while head + tail < shorter and surface[size - 1 - tail] == morph.form[morph.size - 1 - tail]:
        tail += 1
    change = mix(extended(tail > 0, morph.form + head, morph.size - head - tail), head > 0)
    # A doubled letter is one change, whatever the letter.
    if not (head == morph.size and size > head and surface[head] == surface[head - 1]):
        change = mix(change, extended(0, surface + head, size - head - tail))
    else:
        change = mix(change + 1, extended(0, surface + head + 1, size - head - 1))
    if head or not tail:
        morph.end_change, morph.is_swapped = change, head + tail < shorter
    else:
        morph.start_change = change


cdef class Evidence:
    """For one thread, and one word at a time."""

    def __init__(self, Table costs not None, Table counts not None):
        self.costs, self.counts = costs, counts
        self.memo.resize(MEMO_SLOTS)

    cdef float cost(self, int model, uint64_t symbol, uint64_t* contexts, float unseen) except? -1 nogil:
        """`contexts` go from the most telling to the least, and the first decides the others."""
        cdef uint64_t key = mix(mix(contexts[0], model), symbol)
        # A word's candidates ask much the same, and each probe of the table misses the cache.
        cdef Remembered* slot = &self.memo[key % MEMO_SLOTS]
        if slot.key != key or self.records:
            slot.key, slot.cost = key, self.look_up(model, symbol, contexts, unseen)
        return slot.cost

    cdef float look_up(self, int model, uint64_t symbol, uint64_t* contexts, float unseen) except? -1 nogil:
        cdef int level, found, total = 0
        cdef uint64_t[5] backoffs, events
        for level in range(DEPTHS[model]):
            backoffs[level] = mix(contexts[level], 8 * model + level)
            events[level] = mix(backoffs[level], symbol)
            if self.records:
                self.events[model].push_back(backoffs[level])
                self.events[model].push_back(events[level])
            else:
                prefetch(home(&self.costs.layers[0], backoffs[level]))
                prefetch(home(&self.costs.layers[0], events[level]))
        for level in range(DEPTHS[model]):
            found = find(self.costs, events[level])
            if found != MISSING:
                return <float>(total + found) / SCALE
            total += max(find(self.costs, backoffs[level]), 0)
        return <float>total / SCALE + unseen

    cdef int count(self, uint64_t key) except -1 nogil:
        if self.records:
            self.counted.push_back(key)
        return max(find(self.counts, key), 0)

    cdef int describe(self, Morph* morph) except -1 nogil:
        """Fill in all that follows from its form and its place."""
        cdef uint64_t no_context = 0
        cdef int forms
        morph.key = extended(0, morph.form, morph.size)
        find_change(morph, self.word + morph.start)
        morph.uses = self.count(mix(morph.key, 0))
        morph.spelling = 0
        if self.records:
            self.lexicon_weights.push_back(self.weight)
            forms = self.spelt.count
            if number(&self.spelt, morph.key, 0) == forms:
                self.spelling_cost(morph)
        elif not morph.uses:
            morph.spelling = self.spelling_cost(morph)
        morph.lexicon = self.cost(LEXICON, morph.key, &no_context, 0)
        morph.start_cost = self.start_cost(morph)
        return 0

    cdef float start_cost(self, const Morph* morph) except? -1 nogil:
        """That of the changes which the letters before it may have caused."""
        cdef uint64_t[5] contexts
        cdef int start = morph.start, place
        cdef uint64_t vowel = 0, change = morph.start_change
        for place in range(start - 1, max(start - VOWEL_REACH, 0) - 1, -1):
            if find(self.counts, mix(self.word[place], 3)) != MISSING:
                vowel = self.word[place]
                break
        if start and morph.is_swapped:
            change = morph.end_change
        contexts[4] = start == 0
        contexts[3] = mix(morph.key, start == 0)
        contexts[2] = mix(contexts[3], vowel)
        contexts[1] = mix(contexts[2], stretch(self.word, self.size, start - 1, start))
        contexts[0] = mix(contexts[2], stretch(self.word, self.size, start - 2, start))
        if not start:  # Few words change their start, and one context is quicker to ask.
            contexts[0] = contexts[1] = contexts[2] = contexts[3] = 0
        return self.cost(START_CHANGE, change, contexts, UNSEEN_CHANGE)

    cdef float spelling_cost(self, const Morph* morph) except? -1 nogil:
        cdef uint64_t[4] contexts
        cdef uint64_t letter
        cdef size_t index
        cdef float total = 0
        contexts[0] = contexts[1] = contexts[2] = EDGE
        contexts[3] = 0
        for index in range(morph.size + 1):
            letter = morph.form[index] if index < morph.size else <uint32_t>EDGE
            total += self.cost(SPELLING, letter, contexts, UNSEEN_LETTER)
            contexts[0] = contexts[1] << 21 | letter
            contexts[1] = contexts[2] << 21 | letter
            contexts[2] = letter
        return total

    cdef float bigram_cost(self, const Morph* before, const Morph* after) except? -1 nogil:
        """Either may be NULL, for an end of the word."""
        cdef uint64_t[3] contexts
        cdef uint64_t symbol = mix(after.key, before.boundary if before else 0) if after else 0
        contexts[0] = before.key if before else 0
        contexts[1] = ending(before, 2) if before else 0
        contexts[2] = before == NULL
        return self.cost(BIGRAM, symbol, contexts, after.lexicon if after else 0)

    cdef float end_cost(self, const Morph* before, const Morph* after) except? -1 nogil:
        cdef uint64_t[4] contexts
        cdef uint64_t following = after.key if after else 0
        contexts[0] = mix(before.key, following)
        contexts[1] = mix(ending(before, 3), following)
        contexts[2] = mix(ending(before, 1), following)
        contexts[3] = mix(ending(before, 1), beginning(after, 1) if after else 0)
        return self.cost(END_CHANGE, before.end_change, contexts, UNSEEN_CHANGE)

    cdef int count_span(self, const Morph** morphs, size_t count, int* found) except -1 nogil:
        """How many listed words hold these morphemes' spelling, and how many divide it so."""
        cdef uint64_t spelling = 0, structure = 1
        cdef const Morph* last = morphs[count - 1]
        cdef size_t index
        found[0] = found[1] = 0
        if count > LONGEST_SPAN:
            return 0
        spelling = extended(0, self.word + morphs[0].start, last.start - morphs[0].start)
        spelling = extended(spelling, last.form, last.size)
        found[0] = self.count(mix(spelling, 1))
        if count == 1:
            found[1] = last.uses
        elif found[0] or self.records:
            for index in range(count):
                structure = mix(structure, morphs[index].key)
            found[1] = self.count(mix(structure, 2))
        return 0


def vowel_key(Py_UCS4 letter):
    """The table of counts holds this key for each vowel."""
    return mix(<uint32_t>letter, 3)


def record(Words words not None, Proposals truth not None, const float[::1] weights, Table vowels):
    """The keys that ranking would look up for each word's one proposal.

    Gives, for each model, rows of a context's key and an event's key at each level; the weight of
    each row of the lexicon; and the keys to count.
    """
    cdef Evidence evidence = Evidence(Table([]), vowels)
    cdef vector[Morph] morphs
    cdef vector[const Morph*] row
    cdef Proposal proposal
    cdef Piece piece
    cdef size_t word, index, first, count
    cdef int[2] found
    evidence.records = True
    evidence.events.resize(MODELS)
    reset(&evidence.spelt, 1024)
    with nogil:
        for word in range(truth.proposals.size()):
            proposal = truth.proposals[word]
            evidence.word = words.letters.data() + words.starts[word]
            evidence.size = words.starts[word + 1] - words.starts[word]
            evidence.weight = weights[word]
            count = proposal.end_piece - proposal.first_piece
            morphs.resize(count)
            row.clear()
            row.push_back(NULL)
            for index in range(count):
                piece = truth.pieces[proposal.first_piece + index]
                morphs[index].form = truth.forms.data() + piece.form_start
                morphs[index].size = piece.form_end - piece.form_start
                morphs[index].start = morphs[index - 1].end if index else 0
                morphs[index].end, morphs[index].boundary = piece.end, piece.boundary
                evidence.describe(&morphs[index])
                row.push_back(&morphs[index])
            row.push_back(NULL)
            evidence.bigram_cost(NULL, row[1])
            for index in range(1, count + 1):
                evidence.bigram_cost(row[index], row[index + 1])
                evidence.end_cost(row[index], row[index + 1])
                for first in range(1, index + 1):
                    evidence.count_span(&row[first], index + 1 - first, found)
    events = [as_array(evidence.events[index]).reshape(-1, DEPTHS[index], 2) for index in range(MODELS)]
    lexicon_weights = np.array(evidence.lexicon_weights)
    event_weights = [lexicon_weights if index == LEXICON else None for index in range(MODELS)]
    return list(zip(events, event_weights)), as_array(evidence.counted)


cdef as_array(vector[uint64_t]& keys):
    if keys.empty():
        return np.zeros(0, np.uint64)
    return np.array(<uint64_t[:keys.size()]>keys.data())
