# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The features of a candidate, each a hash under which training may have stored a weight.

Template numbers are part of the model file's format: add new ones, and change none.
"""

from twolevel.ranking._grammar cimport INFLECTION, PREFIX, ROOT
from twolevel.ranking._table cimport (
    FREQUENCY_SHIFT, IS_COMMON, IS_HEADWORD, IS_ROOT, IS_UNDERIVED, MISSING, STRUCTURE, find,
    structure_code
)
from twolevel.ranking.hashing cimport LETTER_BASE, lowered, mix, spelling_hash

# A span's standing in the table of words, from the least said to the most.
cdef enum:
    UNSEEN, IN_TEXTS, HEADWORD, UNDERIVED, SPLIT_OTHERWISE, LISTED_ROOT, SPLIT_SO


cdef inline int frequency_of(int entry) noexcept nogil:
    return entry >> FREQUENCY_SHIFT & 0xF


cdef inline uint64_t pack(uint64_t one, uint64_t two, uint64_t three=0, uint64_t four=0) noexcept nogil:
    return one << 48 ^ two << 32 ^ three << 16 ^ four


cdef inline uint64_t ending(const Morph* morph, uint32_t size) noexcept nogil:
    size = min(size, morph.size)
    return spelling_hash(morph.letters + morph.size - size, size)


cdef inline int standing_of(int entry) noexcept nogil:
    if entry & STRUCTURE == IS_UNDERIVED:
        return UNDERIVED
    if entry & STRUCTURE:
        return LISTED_ROOT if entry & STRUCTURE == IS_ROOT else SPLIT_OTHERWISE
    return HEADWORD if entry & IS_HEADWORD else IN_TEXTS if frequency_of(entry) else UNSEEN


cdef class Evidence:
    def __init__(self, Table words not None):
        self.words = words
        self.powers.push_back(1)

    cdef int start_word(self, const uint32_t* word, uint32_t size, uint64_t capitals) except -1 nogil:
        cdef uint32_t index
        self.word, self.size, self.capitals = word, size, capitals
        # Lower case, a capital first, two capitals first, or some other mixture.
        self.casing = capitals if capitals < 2 else 2 if capitals & 3 == 3 else 3
        self.prefix_hashes.assign(1, 0)
        for index in range(size):
            self.prefix_hashes.push_back(self.prefix_hashes.back() * LETTER_BASE + word[index])
        while self.powers.size() <= size + 0xFF:
            self.powers.push_back(self.powers.back() * LETTER_BASE)
        self.whole_hash = self.prefix_hashes.back()
        self.whole_entry = self.entry(self.whole_hash, 0, size)
        return 0

    cdef uint64_t letters(self, int start, int end) noexcept nogil:
        """The hash of a stretch of the word, cut to its bounds."""
        start, end = max(start, 0), min(end, <int>self.size)
        if end <= start:
            return 0
        return self.prefix_hashes[end] - self.prefix_hashes[start] * self.powers[end - start]

    cdef uint64_t spelling(self, const Morph* first, const Morph* last) noexcept nogil:
        """How a run of morphemes would be written as a word."""
        return self.letters(first.start, last.start) * self.powers[min(last.size, 0xFFU)] + last.form

    cdef int entry(self, uint64_t spelling, uint32_t start, uint32_t end) noexcept nogil:
        if start <= self.hidden_start < self.hidden_end <= end:
            return 0
        cdef int found = find(self.words, mix(spelling, 0))
        if found == MISSING:
            return 0
        return found & ~STRUCTURE if self.hides_structure and spelling == self.whole_hash else found

    cdef float familiarity(self, const Morph* first, const Morph* last) noexcept nogil:
        cdef int entry = self.entry(self.spelling(first, last), first.start, last.end)
        return frequency_of(entry) + (entry & IS_HEADWORD != 0)

    cdef int add(self, int part, int template, uint64_t one, uint64_t other) except -1 nogil:
        cdef uint64_t key = mix(mix(template, one), other)
        self.keys.push_back(key & ~0xF0000ULL | <uint64_t>part << 16)
        return 0

    cdef int of_morphemes(self, const Morph* morphs, int count) except -1 nogil:
        """The features that do not depend on the word's class."""
        cdef int index, new_seams = 0, unknown_roots = 0
        cdef uint64_t kinds = 0
        if count == 1:
            return self.of_whole(morphs)
        self.read_spans(morphs, count)
        for index in range(count):
            if morphs[index].kind == ROOT:
                self.of_root(morphs, index, count)
                unknown_roots += morphs[index].guessed
            if index == 0 or self.seams[index] != SPLIT_SO:
                kinds = kinds * 8 + morphs[index].kind + 1
            if index == 0:
                continue
            if self.seams[index] == SPLIT_SO:
                self.add(LISTED, 1, morphs[index - 1].kind, morphs[index].kind)
            else:
                new_seams += morphs[index].kind != INFLECTION
                self.of_seam(morphs, index, count)
        cdef int standing = self.spans[0][count - 1].standing
        self.add(LISTED, 2, standing, min(new_seams, 4))
        self.add(STRUCTURE_PART, 3, kinds, unknown_roots)
        self.add(STRUCTURE_PART, 4, kinds, self.casing)
        self.add(FREQUENCY, 5, pack(min(new_seams, 3), standing), frequency_of(self.whole_entry))
        if morphs[count - 1].kind == INFLECTION:
            standing = self.spans[0][count - 2].standing
            self.add(LISTED, 6, standing, min(new_seams, 4))
            self.add(FREQUENCY, 7, pack(min(new_seams, 3), standing), self.spans[0][count - 2].frequency)
        return 0

    cdef void read_spans(self, const Morph* morphs, int count) noexcept nogil:
        """Fill `spans`, and `seams` with the most that any span across a seam says of it."""
        cdef int first, last, seam, entry, structure
        cdef uint64_t parts
        cdef Span* span
        for seam in range(count):
            self.seams[seam] = UNSEEN
        for first in range(count - 1, -1, -1):
            parts = 0
            for last in range(first, count):
                span = &self.spans[first][last]
                span.standing = span.frequency = 0
                span.letters = min(morphs[last].end - morphs[first].start, 15U)
                parts = mix(parts, morphs[last].form)
                if morphs[last].kind == INFLECTION:
                    self.spellings[first][last] = self.letters(morphs[first].start, morphs[last].end)
                else:
                    self.spellings[first][last] = self.spelling(morphs + first, morphs + last)
                if (
                    last - first >= MAX_SPAN
                    or morphs[last].kind == PREFIX
                    or (morphs[first].kind != ROOT and morphs[first].kind != PREFIX)
                ):
                    continue
                entry = self.entry(self.spellings[first][last], morphs[first].start, morphs[last].end)
                span.standing, span.frequency = standing_of(entry), frequency_of(entry)
                structure = entry & STRUCTURE
                if first == last:
                    continue
                # The table may give all the parts, or just the outer affix and its base.
                if structure == structure_code(parts):
                    span.standing = SPLIT_SO
                    for seam in range(first + 1, last + 1):
                        self.seams[seam] = SPLIT_SO
                elif structure == structure_code(mix(mix(0, morphs[first].form), self.spellings[first + 1][last])):
                    span.standing = self.seams[first + 1] = SPLIT_SO
                elif structure == structure_code(mix(mix(0, self.spellings[first][last - 1]), morphs[last].form)):
                    span.standing = self.seams[last] = SPLIT_SO
                else:
                    for seam in range(first + 1, last + 1):
                        self.seams[seam] = max(self.seams[seam], span.standing)

    cdef int of_whole(self, const Morph* root) except -1 nogil:
        """The word as one root. Whether the lexicon has it plays no part, so it competes fairly."""
        cdef int standing = standing_of(self.whole_entry), frequency = frequency_of(self.whole_entry)
        cdef int size
        self.add(WHOLE, 10, standing, min(self.size, 20U))
        self.add(WHOLE, 11, standing, self.casing)
        self.add(WHOLE, 12, pack(standing, self.whole_entry & IS_COMMON), frequency)
        self.add(WHOLE, 13, min(self.size, 20U), self.casing)
        if standing > UNDERIVED:
            return 0
        for size in range(1, 6):
            self.add(WHOLE, 14, size, self.letters(<int>self.size - size, self.size))
            self.add(WHOLE, 15, size, self.letters(0, size + 1))
        self.add(WHOLE, 16, self.casing, self.letters(<int>self.size - 3, self.size))
        return 0

    cdef int of_root(self, const Morph* morphs, int index, int count) except -1 nogil:
        cdef const Morph* root = morphs + index
        cdef const Span* span = &self.spans[index][index]
        cdef uint64_t before = morphs[index - 1].kind + 1 if index else 0
        cdef uint64_t after = morphs[index + 1].kind + 1 if index + 1 < count else 0
        cdef uint64_t following = morphs[index + 1].form if after else 0
        cdef uint64_t place = pack(before, after, root.guessed, span.standing)
        cdef uint64_t size = min(root.size, 12U)
        cdef bint is_name = root.size and lowered(root.letters[0]) != root.letters[0]
        cdef bint vouched_for = (before and self.seams[index] == SPLIT_SO) or (
            after and self.seams[index + 1] == SPLIT_SO
        )
        self.add(LISTED, 20, place, vouched_for)
        self.add(STRUCTURE_PART, 21, pack(is_name, root.guessed, self.casing), self.capitals >> min(root.start, 63U) & 1)
        if vouched_for:
            return 0
        self.add(FREQUENCY, 22, pack(before > 0, after, root.guessed), span.frequency)
        self.add(SHORT if size <= 3 else FREQUENCY, 23, pack(size, root.guessed), span.frequency // 2)
        self.add(SHORT if size <= 3 else LISTED, 24, pack(size, root.guessed, span.standing), after == INFLECTION + 1)
        if not root.guessed:
            self.add(FREQUENCY, 25, root.form, 0)
        if span.standing == LISTED_ROOT and not root.guessed:
            return 0
        self.add(UNKNOWN, 19, span.standing, size)
        self.add(UNKNOWN, 26, pack(before, after, root.guessed), size)
        for size in range(1, 5):
            self.add(UNKNOWN, 27, size, ending(root, size))
            if size < 4:
                self.add(UNKNOWN, 28, following + size, ending(root, size))
                self.add(UNKNOWN, 29, size, self.letters(root.start, root.start + size + 1))
        return 0

    cdef int of_seam(self, const Morph* morphs, int index, int count) except -1 nogil:
        """A seam that no listed word vouches for."""
        cdef const Morph* left = morphs + index - 1
        cdef const Morph* right = morphs + index
        cdef uint64_t kinds = pack(left.kind, right.kind, left.before_gap)
        cdef int standing = self.seams[index], at = right.start
        cdef int first = index - 1, last = index, other, size
        # The longest listed words on either side.
        for other in range(index - 2, -1, -1):
            if self.spans[other][index - 1].standing >= HEADWORD:
                first = other
        for other in range(index + 1, count):
            if self.spans[index][other].standing >= HEADWORD and morphs[other].kind != INFLECTION:
                last = other
        cdef const Span* before = &self.spans[first][index - 1]
        cdef const Span* after = &self.spans[index][last]
        cdef const Span* base = after if left.kind == PREFIX else before
        cdef bint ends = last == count - 1 or morphs[last + 1].kind == INFLECTION
        cdef uint64_t reach = (first == 0) + 2 * ends
        cdef uint64_t affix = mix(left.form if left.kind == PREFIX else right.form, left.kind == PREFIX)
        cdef uint64_t change = respelling(left, self.word)
        cdef uint64_t rarity = 16 + self.spans[first][last].frequency - base.frequency

        self.add(LISTED, 30, kinds + standing, pack(before.standing, after.standing, reach))
        self.add(LISTED, 31, kinds + standing, self.casing)
        self.add(FREQUENCY, 32, kinds + standing, rarity)
        self.add(SHORT, 33, kinds, pack(min(before.letters, 9), min(after.letters, 7)))
        self.add(SEAMS, 34, kinds + standing, change != 0)
        if self.casing > 1:
            self.add(SEAMS, 35, kinds, self.capitals >> min(max(at - 1, 0), 62) & 3)
        if change:
            self.add(SEAMS, 36, right.kind, change)
            self.add(SEAMS, 37, right.form, change)
        if left.kind != PREFIX and right.kind <= PREFIX:
            self.add(FREQUENCY, 38, kinds, pack(before.frequency // 2, after.frequency // 2, reach))
            self.add(AFFIXES, 39, self.spellings[first][index - 1], 0)
            self.add(AFFIXES, 40, self.spellings[index][last], 0)
            return 0
        self.add(FREQUENCY, 41, kinds, pack(base.frequency, min(base.letters, 7)))
        self.add(AFFIXES, 42, affix, 0)
        self.add(AFFIXES, 43, affix, standing)
        self.add(AFFIXES, 44, affix, pack(base.standing, reach))
        self.add(AFFIXES, 45, affix, self.casing)
        self.add(SHORT, 46, affix, min(base.letters, 8))
        self.add(FREQUENCY, 47, affix, rarity // 3)
        self.add(SEAMS, 48, left.form, right.form)
        for size in range(1, 4):
            if left.kind == PREFIX:
                self.add(SEAMS, 49, affix + size, self.letters(at, at + size))
            else:
                self.add(SEAMS, 50, affix + size, ending(left, size))
        return 0

    cdef int of_class(self, const Morph* morphs, int count, uint64_t tags, uint64_t category) except -1 nogil:
        cdef const Morph* head = morphs + count - 1
        cdef uint32_t size
        while head > morphs and head.kind == INFLECTION:
            head -= 1
        cdef bint is_new = head.kind == ROOT and (head.guessed or count == 1)
        self.add(CLASS_PART, 60, tags, pack(head.kind, is_new, self.casing))
        if head.kind != ROOT:
            self.add(CLASS_PART, 61, tags, head.form)
        elif is_new:
            for size in range(1, 4):
                self.add(CLASS_PART, 62, tags + size, ending(head, size))
        if morphs.kind == PREFIX:
            self.add(CLASS_PART, 63, category, morphs.form)
        return 0


cdef uint64_t respelling(const Morph* morph, const uint32_t* word) noexcept nogil:
    """A hash of what a morpheme loses and gains at its end, or 0 if it is written as it is."""
    cdef const uint32_t* surface = word + morph.start
    cdef uint32_t size = morph.end - morph.start - morph.before_gap
    cdef uint32_t same = 0
    while same < min(size, morph.size) and lowered(morph.letters[same]) == surface[same]:
        same += 1
    if same == morph.size:
        if size == same:
            return 0
        if same and size == same + 1 and surface[same] == surface[same - 1]:
            return 1
    return mix(spelling_hash(morph.letters + same, morph.size - same), spelling_hash(surface + same, size - same))
