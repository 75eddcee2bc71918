# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Scores sound strings against the tagger's tables, and reads the best one off them."""

from libc.math cimport INFINITY

import numpy as np

cdef enum:
    # The stress levels are the bytes from 1 to 3: see symbols.py.
    PRIMARY = 2
    LAST_LEVEL = 3
    MAX_PHONES = 1024
    # The most that a letter can cost, and the cost of a phone that no letter accounts for.
    WORST = 16

FLOOR = float(WORST)


cdef inline int level_after(const uint8_t* sounds, Py_ssize_t at, Py_ssize_t size) noexcept nogil:
    return sounds[at + 1] if at + 1 < size and sounds[at + 1] <= LAST_LEVEL else 0


cdef class Labels:
    """Sound strings of up to two phones, indexed by those phones."""

    def __cinit__(self, sounds, bytes phones):
        cdef bytes label
        cdef Py_ssize_t at
        cdef int level
        self.sounds = tuple(sounds)
        for symbol in phones:
            self.is_phone[symbol] = True
        self.phone_count = 1
        rows = []
        for label in self.sounds:
            row = []
            for at in range(len(label)):
                if self.is_phone[label[at]]:
                    level = level_after(label, at, len(label))
                    if not self.phone_numbers[label[at]][level]:
                        self.phone_numbers[label[at]][level] = self.phone_count
                        self.phone_count += 1
                    row.append(self.phone_numbers[label[at]][level])
            if len(row) > 2 or (label and not row):
                raise ValueError("a label is not up to two phones")
            rows.append(row)
            self.primaries.push_back(label.count(PRIMARY))
        self.silent = self.sounds.index(b"")
        # The second number of a label with one phone is phone_count.
        self.by_phones.resize(self.phone_count * (self.phone_count + 1), -1)
        for number, row in enumerate(rows):
            if row:
                second = row[1] if len(row) == 2 else self.phone_count
                self.by_phones[row[0] * (self.phone_count + 1) + second] = number


cdef class Tables:
    """For each word of a batch, `lengths` rows from `starts`: each label's cost at each letter."""

    def __cinit__(self, Labels labels not None, rows not None, starts not None, lengths not None):
        cdef Py_ssize_t word
        self.labels = labels
        self.rows = rows
        self.starts = starts
        self.lengths = lengths
        if self.rows.shape[1] != len(labels.sounds) or len(starts) != len(lengths):
            raise ValueError("the tables have the wrong shape")
        for word in range(self.starts.shape[0]):
            if not (
                0 <= self.starts[word] <= self.rows.shape[0]
                and 0 <= self.lengths[word] <= self.rows.shape[0] - self.starts[word]
            ):
                raise ValueError("a word lies outside the tables")

    cdef int check(self, Py_ssize_t word) except -1:
        if not 0 <= word < self.starts.shape[0]:
            raise IndexError(f"the batch has no word {word}")
        return 0

    cdef float score(self, Py_ssize_t word, const uint8_t* sounds, Py_ssize_t size) noexcept nogil:
        # By how many phones are said: the labels that end there, and the cost of getting there.
        cdef int32_t single[MAX_PHONES + 1]
        cdef int32_t pair[MAX_PHONES + 1]
        cdef float best[MAX_PHONES + 1]
        cdef const int32_t* by_phones = self.labels.by_phones.data()
        cdef int32_t alone = self.labels.phone_count, previous = 0, phone
        cdef Py_ssize_t count = 0, at, letter
        cdef const float* row
        cdef float silent, cost
        best[0] = 0
        for at in range(size):
            if self.labels.is_phone[sounds[at]]:
                if count == MAX_PHONES:
                    return WORST * <float>(size + self.lengths[word])
                phone = self.labels.phone_numbers[sounds[at]][level_after(sounds, at, size)]
                count += 1
                single[count] = by_phones[phone * (alone + 1) + alone]
                pair[count] = by_phones[previous * (alone + 1) + phone]
                best[count] = WORST * count
                previous = phone
        for letter in range(self.lengths[word]):
            row = &self.rows[self.starts[word] + letter, 0]
            silent = min(row[self.labels.silent], <float>WORST)
            for at in range(count, 0, -1):
                cost = WORST if single[at] < 0 else min(row[single[at]], <float>WORST)
                cost = min(best[at - 1] + cost, best[at] + silent)
                if pair[at] >= 0:
                    cost = min(cost, best[at - 2] + min(row[pair[at]], <float>WORST))
                best[at] = cost
            best[0] += silent
            for at in range(count):
                if best[at] + WORST < best[at + 1]:
                    best[at + 1] = best[at] + WORST
        return best[count]

    def cost(self, Py_ssize_t word, bytes sounds not None):
        """The negative log probability of the best alignment of the sounds with a word."""
        self.check(word)
        return self.score(word, sounds, len(sounds))

    def costs(self, words, candidates):
        """The cost of each candidate, for the word whose number stands at the same place."""
        cdef vector[Py_ssize_t] numbers = words
        cdef vector[Py_ssize_t] ends = [0]
        cdef bytes joined = b"".join(candidates)
        cdef const uint8_t* text = joined
        cdef size_t at
        if numbers.size() != <size_t>len(candidates):
            raise ValueError("each candidate needs one word")
        for at in range(numbers.size()):
            self.check(numbers[at])
            ends.push_back(ends.back() + len(<bytes?>candidates[at]))
        result = np.empty(numbers.size(), np.float32)
        cdef float[::1] found = result
        with nogil:
            for at in range(numbers.size()):
                found[at] = self.score(numbers[at], text + ends[at], ends[at + 1] - ends[at])
        return result

    def best(self, Py_ssize_t word):
        """The sounds and cost of the best labels that have one primary stress, if any have."""
        self.check(word)
        cdef vector[int32_t] chosen = vector[int32_t](self.lengths[word])
        cdef Py_ssize_t letter, label, stressed_letter = -1, stressed_label = 0
        cdef float total = 0, extra = INFINITY
        cdef float least[2]
        cdef int32_t found[2]
        cdef int32_t primaries
        cdef const float* row
        with nogil:
            for letter in range(self.lengths[word]):
                row = &self.rows[self.starts[word] + letter, 0]
                least[0] = least[1] = INFINITY
                found[0] = found[1] = self.labels.silent
                for label in range(self.rows.shape[1]):
                    primaries = self.labels.primaries[label]
                    if primaries < 2 and row[label] < least[primaries]:
                        least[primaries], found[primaries] = row[label], <int32_t>label
                chosen[letter] = found[0]
                total += least[0]
                if least[1] - least[0] < extra:
                    extra, stressed_letter, stressed_label = least[1] - least[0], letter, found[1]
            if stressed_letter >= 0:
                chosen[stressed_letter] = <int32_t>stressed_label
                total += extra
        return b"".join([self.labels.sounds[label] for label in chosen]), total
