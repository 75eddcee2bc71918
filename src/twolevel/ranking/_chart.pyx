# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A bottom-up chart parser for all of a word's paths at once.

Paths that share a run of morphemes share its cell, so the chart is a packed forest over the
lattice. Costs come from a PCFG and from its head-lexicalised corrections.
"""

from libc.math cimport exp

from twolevel.fst.numbering cimport number, reset
from twolevel.ranking._grammar cimport (
    ANY_LEVEL, COMBINATION, COMPOUND, CONVERSION, GUESS, HYPHENATED, LINKER, MARKED_CLASS, PREFIX,
    ROOT, SAME_CLASS, SUFFIX, fits
)
from twolevel.ranking.hashing cimport mix

# Kinds of context.
cdef enum:
    RULE = 10
    RULE_OF_HEAD = 11
    FORM = 12
    DEPENDENT = 13
    DEPENDENT_OF_HEAD = 14


cdef class Chart:
    def __init__(self, Grammar grammar not None, Odds odds not None, Evidence evidence not None):
        self.evidence = evidence
        self.grammar = grammar
        self.odds = odds
        self.lexicalised = True

    cdef int clear(self) except -1 nogil:
        self.items.clear()
        self.steps.clear()
        self.cells.clear()
        return reset(&self.cell_numbers, 256)

    cdef int parse(self, const Morph* morphs, int count, int category) except -2 nogil:
        """The best item of this class over all the morphemes, or NO_ITEM. `whole` has them all."""
        cdef int first, end, index, best = NO_ITEM
        cdef uint64_t signature
        cdef const Item* item
        cdef float least = 0
        self.spans.resize(count * (count + 1))
        for first in range(count - 1, -1, -1):
            signature = 0
            for end in range(first + 1, count + 1):
                signature = mix(signature, morphs[end - 1].signature)
                index = self.spans[first * (count + 1) + end] = number(&self.cell_numbers, signature, 0)
                if <size_t>index == self.cells.size():
                    self.fill(morphs, first, end, count)
        self.whole = self.cells[self.spans[count]]
        for index in range(self.whole.first_item, self.whole.end_item):
            item = &self.items[index]
            if item.category == category and (best == NO_ITEM or standing(item) < least):
                best, least = index, standing(item)
        return best

    cdef int fill(self, const Morph* morphs, int first, int end, int count) except -1 nogil:
        cdef const Morph* opening = morphs + first
        cdef const Morph* last = morphs + end - 1
        cdef const int* starting_here = &self.spans[first * (count + 1)]
        cdef Cell cell, left, right
        cdef Step step
        cdef int split
        cell.first_item = cell.end_item = self.items.size()
        self.cells.push_back(cell)
        step.head, step.dependent, step.base, step.modifier = last.form, opening.form, NO_ITEM, NO_ITEM
        self.familiarity = 0
        if opening < last and end - first < count and (last.kind == ROOT or last.kind == SUFFIX):
            self.familiarity = self.evidence.familiarity(opening, last)
        if opening == last:
            if last.kind == ROOT and last.category >= 0:
                step.shape = GUESS if last.guessed else ROOT
                self.add(step, last.category, last.features, 0, 1)
        elif opening + 1 == last and opening.kind == PREFIX and last.kind == SUFFIX:
            if not self.grammar.rules[COMBINATION].empty():
                self.apply(&self.grammar.rules[COMBINATION][0], step, last.category)
        elif last.kind != PREFIX:
            if last.kind == SUFFIX or last.kind == LINKER:
                self.attach(last, last - 1, last.form, self.cells[starting_here[end - 1]])
            if opening.kind == PREFIX:
                right = self.cells[self.spans[(first + 1) * (count + 1) + end]]
                self.attach(opening, opening, last.form, right)
            for split in range(first + 1, end):
                left = self.cells[starting_here[split]]
                right = self.cells[self.spans[split * (count + 1) + end]]
                if left.first_item < left.end_item and right.first_item < right.end_item:
                    step.shape = HYPHENATED if morphs[split - 1].before_gap else COMPOUND
                    self.join(step.shape, morphs + split - 1, last.form, left, right)
        return self.convert(last.form)

    cdef int attach(
        self, const Morph* affix, const Morph* neighbour, uint64_t head, Cell bases
    ) except -1 nogil:
        cdef vector[Rule]* rules = self.grammar.rules_of(affix)
        cdef size_t index
        cdef Step step
        step.head, step.dependent, step.modifier = head, neighbour.form, NO_ITEM
        for step.base in range(bases.first_item, bases.end_item):
            for index in range(rules.size()):
                self.apply(rules.data() + index, step, affix.category)
        return 0

    cdef int join(self, int shape, const Morph* seam, uint64_t head, Cell left, Cell right) except -1 nogil:
        cdef size_t index
        cdef Step step
        step.head, step.dependent = head, (seam - (seam.kind == LINKER)).form
        for step.modifier in range(left.first_item, left.end_item):
            # A converted modifier would only repeat the tree that it was converted from.
            if self.steps[self.items[step.modifier].best_step].shape == CONVERSION:
                continue
            for step.base in range(right.first_item, right.end_item):
                for index in range(self.grammar.rules[shape].size()):
                    self.apply(&self.grammar.rules[shape][index], step, SAME_CLASS)
        return 0

    cdef int convert(self, uint64_t head) except -1 nogil:
        """Close the newest cell. Converted items are new ones, so that no item is built on itself."""
        cdef Cell* cell = &self.cells[self.cells.size() - 1]
        cdef Cell plain
        cdef size_t index
        cdef Step step
        plain.first_item, plain.end_item = cell.first_item, self.items.size()
        step.head, step.dependent, step.modifier = head, 0, NO_ITEM
        cell.first_item = plain.end_item
        for step.base in range(plain.first_item, plain.end_item):
            for index in range(self.grammar.rules[CONVERSION].size()):
                self.apply(&self.grammar.rules[CONVERSION][index], step, SAME_CLASS)
        cell.first_item, cell.end_item = plain.first_item, self.items.size()
        return 0

    cdef int apply(self, const Rule* rule, Step step, int marked) except -1 nogil:
        cdef const Item* item
        cdef int category = marked if rule.makes == MARKED_CLASS else rule.makes
        cdef int level = 0, size = 2
        cdef uint32_t features = rule.features
        if step.base != NO_ITEM:
            item = &self.items[step.base]
            if not fits(&rule.base, item.category, item.features):
                return 0
            level, size = item.level, item.size + (rule.shape != CONVERSION)
            features |= item.features & rule.kept_features
            if category == SAME_CLASS:
                category = item.category
        if step.modifier != NO_ITEM:
            item = &self.items[step.modifier]
            if not fits(&rule.modifier, item.category, item.features):
                return 0
            level, size = max(level, item.level), size + item.size - 1
        if category < 0 or (rule.level != ANY_LEVEL and level > rule.level):
            return 0
        step.shape = rule.shape
        return self.add(step, category, features, max(level, rule.level), size)

    cdef int add(self, Step step, int category, uint32_t features, int level, int size) except -1 nogil:
        cdef Item new
        cdef Item* item
        cdef size_t index
        self.weigh(&step, category)
        new.category, new.features, new.level, new.size = category, features, level, size
        new.plain_cost, new.lexical_cost = step.plain_cost, step.lexical_cost
        new.familiarity = 0 if step.shape == CONVERSION else self.familiarity
        new.best_step = self.steps.size()
        if step.base != NO_ITEM:
            new.plain_cost += self.items[step.base].plain_cost
            new.lexical_cost += self.items[step.base].lexical_cost
            new.familiarity += self.items[step.base].familiarity
        if step.modifier != NO_ITEM:
            new.plain_cost += self.items[step.modifier].plain_cost
            new.lexical_cost += self.items[step.modifier].lexical_cost
            new.familiarity += self.items[step.modifier].familiarity
        for index in range(self.cells.back().first_item, self.items.size()):
            item = &self.items[index]
            if item.category == category and item.features == features and item.level == level:
                if standing(&new) < standing(item):
                    item[0] = new
                break
        else:
            index = self.items.size()
            self.items.push_back(new)
        step.item = index
        self.steps.push_back(step)
        return 0

    cdef int weigh(self, Step* step, int category) except -1 nogil:
        cdef const uint64_t* classes = self.grammar.class_keys.data()
        cdef uint64_t made = classes[category]
        cdef uint64_t rule = step.shape
        if step.base != NO_ITEM:
            rule = mix(rule, classes[self.items[step.base].category])
        if step.modifier != NO_ITEM:
            rule = mix(rule, classes[self.items[step.modifier].category])
        step.plain_cost = self.odds.first(mix(RULE, made), rule, 3)
        if step.shape == CONVERSION:
            # Nothing in a word shows a conversion, so training would put them everywhere.
            step.plain_cost += 3
        step.lexical_cost = 0
        if step.shape == GUESS:
            return 0
        if self.lexicalised and step.shape != ROOT and step.shape != SUFFIX:
            step.lexical_cost = self.odds.refine(mix(RULE_OF_HEAD + made, step.head), rule)
        if step.shape == CONVERSION:
            return 0
        rule = mix(rule, made)
        if step.shape == ROOT:
            step.plain_cost += self.odds.first(mix(FORM, rule), step.head, 12)
            return 0
        if step.shape == SUFFIX or step.shape == LINKER or step.shape == COMBINATION:
            step.plain_cost += self.odds.first(mix(FORM, rule), step.head, 7)
        if step.shape == PREFIX or step.shape == COMBINATION:
            step.plain_cost += self.odds.first(mix(DEPENDENT, rule), step.dependent, 7)
        elif self.lexicalised:
            # The dependent has been paid for lower down. Only what the head says of it counts here.
            self.odds.first(mix(DEPENDENT, rule), step.dependent, 12)
        if self.lexicalised:
            step.lexical_cost += self.odds.refine(mix(DEPENDENT_OF_HEAD + rule, step.head), step.dependent)
        return 0

    cdef int sum_inside(self) except -1 nogil:
        """Each item's probability over all its trees. The caller then seeds `outside`."""
        cdef const Step* step
        cdef size_t index
        self.inside.assign(self.items.size(), 0)
        self.outside.assign(self.items.size(), 0)
        for index in range(self.steps.size()):
            step = &self.steps[index]
            self.inside[step.item] += (
                probability(step) * inside_of(self, step.base) * inside_of(self, step.modifier)
            )
        return 0

    cdef int count_outside(self) except -1 nogil:
        """Count each step as often as it is expected to be used."""
        cdef Step step
        cdef double flow, base, modifier
        cdef int index
        for index in range(<int>self.steps.size() - 1, -1, -1):
            step = self.steps[index]
            flow = self.outside[step.item] * probability(&step)
            base, modifier = inside_of(self, step.base), inside_of(self, step.modifier)
            if step.base != NO_ITEM:
                self.outside[step.base] += flow * modifier
            if step.modifier != NO_ITEM:
                self.outside[step.modifier] += flow * base
            self.odds.count = flow * base * modifier
            if self.odds.count > 0.01:
                self.weigh(&step, self.items[step.item].category)
        self.odds.count = 0
        return 0


cdef inline float standing(const Item* item) noexcept nogil:
    """Among trees of the same morphemes, one made of familiar words is preferred."""
    return item.plain_cost + item.lexical_cost - item.familiarity


cdef inline double probability(const Step* step) noexcept nogil:
    return exp(-step.plain_cost - step.lexical_cost)


cdef inline double inside_of(Chart chart, int item) noexcept nogil:
    return 1 if item == NO_ITEM else chart.inside[item]
