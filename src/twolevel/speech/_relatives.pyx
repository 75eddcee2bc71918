# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The listed words that begin or end as a word does, with the sound of each of their letters."""

cimport cython

cdef enum:
    NEIGHBOURS = 5
    LEAST_SHARED = 3


@cython.final
cdef class Relatives:
    """`words` are chunks, with a 0 after each word, in the order of their spellings."""

    def __init__(self, const uint16_t[::1] words, const uint32_t[::1] by_ending, list chunks):
        cdef vector[string] spellings = [letters for letters, _ in chunks]
        cdef Py_ssize_t index
        cdef size_t letter
        cdef uint16_t chunk
        self.starts.push_back(0)
        for index in range(words.shape[0]):
            chunk = words[index]
            if chunk >= spellings.size():
                raise ValueError("bad chunk")
            if not chunk:
                self.starts.push_back(self.letters.size())
            for letter in range(spellings[chunk].size()):
                self.letters.push_back(spellings[chunk][letter])
                self.chunks.push_back(0 if letter else chunk)
        if <size_t>by_ending.shape[0] + 1 != self.starts.size():
            raise ValueError("bad order")
        for index in range(by_ending.shape[0]):
            if by_ending[index] >= <size_t>by_ending.shape[0]:
                raise ValueError("bad order")
            self.by_ending.push_back(by_ending[index])

    cdef Relative at(self, size_t place, const string& word, int size, bint from_end) noexcept nogil:
        """The word at a place in the order, beside `size` letters of the given one."""
        cdef size_t number = self.by_ending[place] if from_end else place
        cdef uint32_t start = self.starts[number]
        cdef int length = self.starts[number + 1] - start, shared = 0
        while shared < min(size, length) and (
            letter(self.letters.c_str() + start, length, shared, from_end)
            == letter(word.c_str(), word.size(), shared, from_end)
        ):
            shared += 1
        return Relative(start, length, shared)

    cdef size_t place_of(self, const string& word, int size, bint from_end) noexcept nogil:
        """The first place whose word comes after `size` letters of the given one."""
        cdef size_t low = 0, high = self.by_ending.size(), middle
        cdef Relative other
        while low < high:
            middle = (low + high) // 2
            other = self.at(middle, word, size, from_end)
            if other.shared == other.size or (
                other.shared < size
                and letter(self.letters.c_str() + other.start, other.size, other.shared, from_end)
                < letter(word.c_str(), word.size(), other.shared, from_end)
            ):
                low = middle + 1
            else:
                high = middle
        return low

    cdef int find(self, const string& word, bint from_end, vector[Relative]& found) except -1 nogil:
        """First the longest word that lies wholly within, or an empty one; then the nearest."""
        cdef int size = word.size()
        cdef size_t below = self.place_of(word, size, from_end), above = below, place = below
        cdef Relative none = Relative(0, 0, 0), lower, upper
        found.assign(1, none)
        while found.size() <= NEIGHBOURS:
            lower = self.at(below - 1, word, size, from_end) if below else none
            upper = self.at(above, word, size, from_end) if above < self.by_ending.size() else none
            if max(lower.shared, upper.shared) < LEAST_SHARED:
                break
            if lower.shared > upper.shared or (lower.shared == upper.shared and lower.size <= upper.size):
                found.push_back(lower)
                below -= 1
            else:
                found.push_back(upper)
                above += 1
        while place and size >= LEAST_SHARED:
            lower = self.at(place - 1, word, size, from_end)
            if lower.shared == lower.size >= LEAST_SHARED:
                found[0] = lower
                break
            size = min(lower.shared, size - 1)
            if size >= LEAST_SHARED:
                place = self.place_of(word, size, from_end)
        return 0


cdef inline uint8_t letter(const char* word, int size, int index, bint from_end) noexcept nogil:
    return word[size - 1 - index if from_end else index]
