# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What speaks for or against one reading of a word, as hashed clues. Trained weights depend on them."""

cimport cython

cdef enum:
    PRIMARY = 2
    LAST_LEVEL = 3
    CONTEXTS = 9
    LONGEST_REST = 4


cdef inline uint64_t mix(uint64_t state, uint64_t value) noexcept nogil:
    state = (state ^ (state >> 29)) * 0x9E3779B97F4A7C15ULL + value + 1
    return state * 0xBF58476D1CE4E5B9ULL


@cython.final
cdef class Inventory:
    """`names` has a hash of each symbol's name, so that clues outlast a change of numbering."""

    def __init__(self, list chunks, names):
        cdef bytes letters, sounds
        cdef uint8_t symbol
        cdef Sound sound
        self.names = names
        if self.names.size() != 256:
            raise ValueError("bad names")
        for letters, sounds in chunks:
            sound = Sound(0, 0, len(letters), 0, not sounds)
            for symbol in sounds:
                sound.said = mix(sound.said, self.names[symbol])
                if symbol > LAST_LEVEL:
                    sound.bare = mix(sound.bare, self.names[symbol])
                elif sound.level != PRIMARY:
                    sound.level = symbol
            self.sounds.push_back(sound)


@cython.final
cdef class Clues:
    """The working memory of one thread."""

    def __init__(self, Inventory inventory not None, Relatives relatives not None):
        self.inventory = inventory
        self.relatives = relatives

    cdef int start_word(self, const string& word) except -1 nogil:
        cdef int size = word.size(), at, side, rest
        cdef size_t index
        cdef uint64_t own, theirs
        cdef Relative other
        self.word = word
        self.letters.clear()
        self.contexts.clear()
        for at in range(size):
            self.letters.push_back(self.inventory.names[<uint8_t>word[at]])
        for at in range(6):
            self.beginnings[at] = self.run(0, at)
            self.endings[at] = self.run(size - at, size)
        for at in range(size):
            self.contexts.push_back(self.run(at - 1, at + 2))
            self.contexts.push_back(self.run(at - 2, at + 3))
            self.contexts.push_back(self.run(at, at + 3))
            self.contexts.push_back(self.run(at, at + 5))
            self.contexts.push_back(self.run(at - 3, at + 2))
            self.contexts.push_back(mix(self.letters[at], self.endings[2]))
            self.contexts.push_back(mix(self.letters[at], self.endings[3]))
            self.contexts.push_back(mix(self.letters[at], self.beginnings[3]))
            self.contexts.push_back(mix(self.run(at, at + 2), min(at, 4) * 8 + min(size - at, 7)))
        for side in range(2):
            self.relatives.find(word, side, self.kin[side])
            self.differences[side].clear()
            for index in range(self.kin[side].size()):
                other = self.kin[side][index]
                rest = min(size - other.shared, LONGEST_REST)
                at = size - other.shared - rest if side else other.shared
                own = self.run(at, at + rest)
                rest = min(other.size - other.shared, LONGEST_REST)
                theirs = 0
                for at in range(rest):
                    at += other.size - other.shared - rest if side else other.shared
                    theirs = mix(theirs, self.inventory.names[<uint8_t>self.relatives.letters[other.start + at]])
                self.differences[side].push_back(own)
                self.differences[side].push_back(theirs)
        return 0

    cdef uint64_t run(self, int start, int end) noexcept nogil:
        cdef uint64_t state = 0
        cdef int at
        for at in range(start, end):
            state = mix(state, self.letters[at] if 0 <= at < <int>self.letters.size() else 0)
        return state

    cdef int add(self, uint64_t kind, uint64_t first, uint64_t second) except -1 nogil:
        self.found.push_back(mix(first + kind * 0xD6E8FEB86659FD93ULL, second) >> 32)
        return 0

    cdef int collect(self, const vector[uint16_t]& chunks) except -1 nogil:
        """Fill `found`, `ends` and `agreements` for chunks that spell the word."""
        cdef size_t index
        self.found.clear()
        self.spoken.clear()
        for index in range(chunks.size()):
            self.spoken.push_back(self.inventory.sounds[chunks[index]])
            if self.spoken.back().letters == 2:
                self.spoken.push_back(self.inventory.sounds[0])
        self.of_letters()
        self.ends[0] = self.found.size()
        self.of_vowels()
        self.ends[1] = self.found.size()
        self.of_relatives(False)
        self.ends[2] = self.found.size()
        self.of_relatives(True)
        self.ends[3] = self.found.size()
        return 0

    cdef int of_letters(self) except -1 nogil:
        """Each letter's sound among the letters on both sides, and runs of sounds."""
        cdef size_t at, kind
        cdef uint64_t last = 0, before = 0, said
        for at in range(self.spoken.size()):
            said = self.spoken[at].said
            for kind in range(CONTEXTS):
                self.add(kind, self.contexts[at * CONTEXTS + kind], self.spoken[at].bare if 5 <= kind <= 7 else said)
            if not self.spoken[at].is_silent:
                self.add(10, last, said)
                self.add(11, mix(before, last), said)
                before, last = last, said
        self.add(11, mix(before, last), 0)
        return 0

    cdef int of_vowels(self) except -1 nogil:
        """Vowels bear on one another across more letters than an n-gram sees."""
        cdef int size = self.spoken.size(), at, other, count = 0, number = 0, previous = -1
        cdef uint64_t pattern = 0, vowels = 0, last = 0, before = 0, this, primary = 0, place
        for at in range(size):
            if self.spoken[at].level:
                pattern = mix(pattern, self.spoken[at].level)
                vowels = mix(vowels, self.spoken[at].said)
                count += 1
                if self.spoken[at].level == PRIMARY:
                    primary = count
        for at in range(6):
            self.add(20 + at, self.endings[at], pattern)
            self.add(26 + at, self.endings[at], count - primary)
            if at:
                self.add(32 + at, self.beginnings[at], pattern)
                self.add(38 + at, self.beginnings[at], primary)
        self.add(44, vowels, 0)
        for at in range(size):
            if not self.spoken[at].level:
                continue
            number += 1
            this = mix(self.letters[at], self.spoken[at].said)
            place = mix(number, pattern)
            self.add(45, last, this)
            self.add(46, mix(before, last), this)
            self.add(47, place, this)
            self.add(48, mix(last, at - previous), this)
            self.add(49, mix(self.run(at + 1, at + 3), number - primary), this)
            self.add(50, mix(self.endings[3], count - number), this)
            if previous >= 0:
                self.add(51, self.run(previous, at + 1), mix(self.spoken[previous].said, self.spoken[at].said))
            for other in range(previous):
                if self.spoken[other].level:
                    self.add(52, mix(self.letters[other], self.spoken[other].bare), mix(self.letters[at], self.spoken[at].bare))
            before, last, previous = last, this, at
        self.add(46, mix(before, last), 0)
        return 0

    cdef int of_relatives(self, bint from_end) except -1 nogil:
        """How the shared letters sound in each relative, given how the two spellings differ."""
        cdef float* agreement = &self.agreements[from_end * (AGREEMENTS // 2)]
        cdef int size = self.spoken.size(), step, depth, phones, stresses, primary, deepest
        cdef size_t index
        cdef uint64_t kind, own, both, shape, change, verdict
        cdef Relative other
        cdef const Sound* mine
        cdef const Sound* theirs
        for step in range(AGREEMENTS // 2):
            agreement[step] = 0
        for index in range(self.kin[from_end].size()):
            other = self.kin[from_end][index]
            if not other.shared:
                continue
            kind = 100 + 40 * from_end + 10 * min(index, 2)
            own = self.differences[from_end][2 * index]
            both = mix(own, self.differences[from_end][2 * index + 1])
            shape = min(other.shared, 9) * 64 + min(size - other.shared, 4) * 8 + min(other.size - other.shared, 4)
            phones = stresses = primary = deepest = 0
            for step in range(other.shared):
                mine = &self.spoken[size - 1 - step if from_end else step]
                theirs = &self.inventory.sounds[
                    self.relatives.chunks[other.start + (other.size - 1 - step if from_end else step)]
                ]
                if mine.said == theirs.said:
                    continue
                depth = min(other.shared - step, 5)
                deepest = max(deepest, depth)
                phones += mine.bare != theirs.bare
                stresses += mine.level != theirs.level
                primary |= (mine.level == PRIMARY) != (theirs.level == PRIMARY)
                change = mix(mine.said, theirs.said)
                self.add(kind, change, depth)
                self.add(kind + 1, shape, depth * 4 + (mine.bare != theirs.bare) * 2 + (mine.level != theirs.level))
                self.add(100 + 40 * from_end + 2, both, mix(mine.level * 4 + theirs.level, mine.bare == theirs.bare))
            verdict = min(phones, 2) * 8 + min(stresses, 2) * 2 + primary
            self.add(kind + 3, shape, verdict)
            self.add(kind + 4, shape, deepest)
            self.add(100 + 40 * from_end + 5, both, verdict)
            self.add(kind + 6, own, verdict)
            if index < 2:
                agreement[4 * index] = <float>other.shared / size
                agreement[4 * index + 1] = min(other.shared, 10) / 5.0 * (phones == 0)
                agreement[4 * index + 2] = min(other.shared, 10) / 5.0 * (stresses == 0)
                agreement[4 * index + 3] = min(other.shared, 10) / 5.0 * (deepest <= 1)
            if index:
                agreement[8] += 0.2 * min(phones, 3)
                agreement[9] += 0.2 * min(stresses, 3)
        return 0
