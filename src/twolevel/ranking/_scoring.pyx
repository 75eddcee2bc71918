# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A word's candidates: its best paths, parsed, and scored as a sum of named parts."""

from libc.string cimport memset

from twolevel.analysis._paths cimport Leaf
from twolevel.fst.numbering cimport number, reset
from twolevel.ranking._chart cimport NO_ITEM
from twolevel.ranking._evidence cimport (
    CLASS_PART, LEXICALISED, MAX_MORPHS, NGRAM, ORDER, PCFG, SPELLING, TRANSDUCER, part_of
)
from twolevel.ranking._grammar cimport INFLECTION, ROOT, Mark
from twolevel.ranking._table cimport (
    FREQUENCY_SHIFT, MEMO_SLOTS, as_weight, find, memo_slot, remembered, remembers
)
from twolevel.ranking.hashing cimport lowered, mix, spelling_hash

cdef enum:
    MORPHEMES = 20  # A kind of context.
    CLASS_FACTOR = 4
    COMMON_WORD = 8  # Twice its Zipf frequency.
    NEEDLESS_GUESS_COST = 4
    PLUS = 43
    HYPHEN = 45
    SPACE = 32


cdef class Scorer:
    """The working memory of one thread. `ranker` is a Ranker of ranker.py."""

    def __init__(self, ranker, PathSearch search not None):
        self.search = search
        self.grammar = ranker.grammar
        self.odds = Odds(ranker.tables.odds)
        self.evidence = Evidence(ranker.tables.words)
        self.chart = Chart(self.grammar, self.odds, self.evidence)
        self.weights = ranker.tables.weights
        self.memo.resize(MEMO_SLOTS)
        self.is_trained = ranker.tables.is_trained
        self.scales = ranker.tables.scales
        self.last_resort_tags = [ord(letter) for letter in ranker.last_resort_tags]
        self.last_resort_mark = ranker.last_resort_mark

    cdef int gather(
        self, const char* word, size_t size, uint64_t capitals, size_t wanted, double beam
    ) except -1 nogil:
        """Fill `candidates`, with the measured parts of their scores not yet scaled."""
        cdef size_t index
        self.candidates.clear()
        self.morphs.clear()
        self.search.search(word, size, wanted, beam)
        if self.search.paths.empty():
            return 0
        self.add_whole_root()
        self.chart.clear()
        self.spelling_costs.clear()
        reset(&self.spelled, 64)
        self.evidence.start_word(self.search.word.data(), self.search.word.size(), capitals)
        for index in range(self.search.paths.size()):
            self.admit(index)
        for index in range(self.candidates.size()):
            self.measure(&self.candidates[index])
        if self.is_trained:
            self.weigh_classes()
        return 0

    cdef void weigh_classes(self) noexcept nogil:
        """The lexicon knows a root's classes better than it knows where a word's seams are.

        So a difference between readings of the same morphemes counts more than other differences.
        For a whole root it is all that counts: see Evidence.of_whole.
        """
        cdef Candidate* candidate
        cdef size_t index, first
        cdef float least
        for index in range(self.candidates.size()):
            candidate = &self.candidates[index]
            first = 0
            while self.candidates[first].forms != candidate.forms:
                first += 1
            least = self.search.paths[self.candidates[first].path].weight
            candidate.parts[TRANSDUCER] = CLASS_FACTOR * (candidate.parts[TRANSDUCER] - least)
            if candidate.morph_count > 1:
                candidate.parts[TRANSDUCER] += least

    cdef int add_whole_root(self) except -1 nogil:
        """The reading as one unknown root competes even if the search passed it over."""
        cdef Path path
        cdef Leaf leaf
        cdef size_t index
        if self.search.query.refused >= 0 or not self.last_resort_mark:
            return 0
        for index in range(self.search.paths.size()):
            if self.search.paths[index].end_leaf - self.search.paths[index].first_leaf == 1:
                return 0
        for index in range(self.search.word.size()):
            if self.search.word[index] in (HYPHEN, SPACE):
                return 0
        path.weight = self.search.paths.back().weight
        path.text_start = leaf.form_start = self.search.text.size()
        self.search.text.insert(self.search.text.end(), self.search.word.begin(), self.search.word.end())
        path.tags_start = leaf.form_end = self.search.text.size()
        self.search.text.insert(
            self.search.text.end(), self.last_resort_tags.begin(), self.last_resort_tags.end()
        )
        path.text_end = self.search.text.size()
        leaf.start, leaf.end = 0, self.search.word.size()
        leaf.mark, leaf.guessed = self.last_resort_mark, True
        path.first_leaf, path.end_leaf = self.search.leaves.size(), self.search.leaves.size() + 1
        self.search.leaves.push_back(leaf)
        self.search.paths.push_back(path)
        return 0

    cdef int admit(self, uint32_t index) except -1 nogil:
        """Make a candidate of a path, unless it has no parse."""
        cdef const Path* path = &self.search.paths[index]
        cdef const uint32_t* text = self.search.text.data()
        cdef const Leaf* leaf
        cdef const Mark* mark
        cdef Candidate candidate
        cdef Morph morph
        cdef bint is_name
        cdef uint32_t class_end = min(path.tags_start + 1, path.text_end)
        memset(&candidate, 0, sizeof(candidate))
        candidate.path, candidate.first_morph = index, self.morphs.size()
        candidate.morph_count = path.end_leaf - path.first_leaf
        if candidate.morph_count > MAX_MORPHS:
            return 0
        self.stem.clear()
        for morph.leaf in range(<uint32_t>candidate.morph_count):
            leaf = &self.search.leaves[path.first_leaf + morph.leaf]
            mark = &self.grammar.marks[leaf.mark]
            morph.letters, morph.size = text + leaf.form_start, leaf.form_end - leaf.form_start
            if mark.fused:
                morph.letters = self.search.word.data() + leaf.start
                morph.size = leaf.end - leaf.start
            morph.form = mark.form or spelling_hash(morph.letters, morph.size)
            morph.kind, morph.category, morph.features = mark.kind, mark.category, mark.features
            morph.start, morph.end, morph.guessed = leaf.start, leaf.end, leaf.guessed
            morph.before_gap = leaf.end > leaf.start and self.search.word[leaf.end - 1] in (HYPHEN, SPACE)
            if morph.form == self.forgotten_root and morph.kind == ROOT and not morph.guessed:
                return 0
            candidate.forms = mix(candidate.forms, morph.form)
            is_name = morph.size > 0 and lowered(morph.letters[0]) != morph.letters[0]
            candidate.layout = mix(
                candidate.layout + candidate.forms,
                morph.end << 8 | morph.kind << 2 | morph.guessed << 1 | is_name,
            )
            self.morphs.push_back(morph)
            if morph.kind != INFLECTION:
                morph.guessed |= candidate.morph_count == 1
                morph.signature = mix(morph.form, leaf.mark << 2 | morph.guessed << 1 | morph.before_gap)
                self.stem.push_back(morph)
        while class_end < path.text_end and text[class_end] != PLUS:
            class_end += 1
        candidate.tags = spelling_hash(text + path.tags_start, path.text_end - path.tags_start)
        if self.stem.empty() or class_end == path.tags_start:
            return 0
        candidate.category = self.grammar.class_named(
            spelling_hash(text + path.tags_start + 1, class_end - path.tags_start - 1)
        )
        candidate.item = self.chart.parse(self.stem.data(), self.stem.size(), candidate.category)
        candidate.cell = self.chart.whole
        if candidate.item != NO_ITEM:
            self.candidates.push_back(candidate)
        return 0

    cdef int measure(self, Candidate* candidate) except -1 nogil:
        cdef const Morph* morphs = &self.morphs[candidate.first_morph]
        cdef int index
        candidate.parts[TRANSDUCER] = self.search.paths[candidate.path].weight
        if candidate.morph_count == 1:
            candidate.parts[SPELLING] = self.spelling(morphs)
            return 0
        candidate.parts[PCFG] = self.chart.items[candidate.item].plain_cost
        candidate.parts[LEXICALISED] = self.chart.items[candidate.item].lexical_cost
        candidate.parts[NGRAM] = self.ngram(candidate)
        for index in range(candidate.morph_count):
            if morphs[index].guessed:
                candidate.parts[SPELLING] += self.spelling(morphs + index)
        return 0

    cdef float ngram(self, const Candidate* candidate) except? -1 nogil:
        """A bigram over morphemes, in which all unknown roots are one."""
        cdef const Morph* morphs = &self.morphs[candidate.first_morph]
        cdef uint64_t previous = 0, previous_kind = 0, current, kind
        cdef float cost = 0
        cdef int index
        for index in range(candidate.morph_count + 1):
            current = kind = 0
            if index < candidate.morph_count:
                kind = morphs[index].kind + 1
                current = 1 if morphs[index].guessed else morphs[index].form + kind
            cost += self.odds.first(mix(MORPHEMES, previous_kind), current, 12)
            cost += self.odds.refine(mix(MORPHEMES + 1, previous), current)
            previous, previous_kind = current, kind
        return cost

    cdef float spelling(self, const Morph* root) except? -1 nogil:
        cdef size_t index = number(&self.spelled, root.form, 0)
        if index == self.spelling_costs.size():
            self.spelling_costs.push_back(self.odds.spelling(root.letters, root.size))
        return self.spelling_costs[index]

    cdef int collect_class(self, const Candidate* candidate) except -1 nogil:
        return self.evidence.of_class(
            &self.morphs[candidate.first_morph], candidate.morph_count, candidate.tags,
            self.grammar.class_keys[candidate.category],
        )

    cdef int score(self, size_t first) except -1 nogil:
        """Score the candidates from `first` on."""
        cdef Candidate* candidate
        cdef size_t index, twin
        cdef int part
        for index in range(first, self.candidates.size()):
            candidate = &self.candidates[index]
            for part in range(UNKNOWN):
                candidate.parts[part] *= self.scales[part]
            if self.is_trained:
                self.evidence.keys.clear()
                for twin in range(first, index):
                    if self.candidates[twin].layout == candidate.layout:
                        for part in range(UNKNOWN, CLASS_PART):
                            candidate.parts[part] = self.candidates[twin].parts[part]
                        break
                else:
                    self.evidence.of_morphemes(&self.morphs[candidate.first_morph], candidate.morph_count)
                self.collect_class(candidate)
                self.add_weights(candidate)
            if self.is_needless_guess(candidate):
                candidate.parts[<int>ORDER] = NEEDLESS_GUESS_COST
            for part in range(PART_COUNT):
                candidate.score += candidate.parts[part]
        return 0

    cdef bint is_needless_guess(self, const Candidate* candidate) noexcept nogil:
        """A common word is seldom a root that the lexicon lacks, whatever a noisy gold row says."""
        return (
            candidate.morph_count == 1
            and self.morphs[candidate.first_morph].guessed
            and not self.evidence.capitals
            and self.evidence.whole_entry >> FREQUENCY_SHIFT & 0xF >= COMMON_WORD
        )

    cdef void add_weights(self, Candidate* candidate) noexcept nogil:
        cdef uint64_t key
        cdef uint64_t* slot
        for key in self.evidence.keys:
            slot = memo_slot(self.memo, key)
            if not remembers(slot[0], key):
                slot[0] = remembered(key, find(self.weights, key))
            candidate.parts[part_of(key)] += as_weight(slot[0] & 0xFFFF)
