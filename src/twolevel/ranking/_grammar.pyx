# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A word grammar as the parser reads it. It never changes, so threads share it."""

from twolevel.fst.numbering cimport ABSENT, number, reset, slot_for
from twolevel.ranking.hashing cimport text_hash


cdef class Grammar:
    def __init__(self, classes, rules, marks):
        """Takes the lists of WordGrammar in word_grammar.py, which has checked them."""
        cdef Rule rule
        cdef Mark mark
        cdef size_t index
        self.class_names = list(classes)
        for name in classes:
            self.class_keys.push_back(text_hash(name))
        for mark.kind, mark.category, mark.features, form, mark.fused in marks:
            mark.form = text_hash(form)
            self.marks.push_back(mark)
        reset(&self.affixes, 1024)
        self.rules.resize(SHAPES)
        for written in rules:
            rule.shape, rule.makes, rule.level = written.shape, written.makes, written.level
            rule.base.classes, rule.base.forbidden_features = written.base
            rule.modifier.classes, rule.modifier.forbidden_features = written.modifier
            rule.features, rule.kept_features = written.features, written.kept_features
            if not written.affixes:
                self.rules[rule.shape].push_back(rule)
            for affix in written.affixes:
                index = SHAPES + number(&self.affixes, text_hash(affix), rule.shape)
                self.rules.resize(SHAPES + self.affixes.count)
                self.rules[index].push_back(rule)

    cdef vector[Rule]* rules_of(self, const Morph* affix) noexcept nogil:
        cdef int found = slot_for(&self.affixes, affix.form, affix.kind).number
        return &self.rules[affix.kind if found == ABSENT else SHAPES + found]

    cdef int class_named(self, uint64_t key) noexcept nogil:
        cdef size_t index
        for index in range(self.class_keys.size()):
            if self.class_keys[index] == key:
                return index
        return NO_CLASS
