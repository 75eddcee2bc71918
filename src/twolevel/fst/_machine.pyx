# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A transducer prepared for reading its lower side. It never changes, so threads share it."""

from libc.math cimport INFINITY

from twolevel.fst.numbering cimport ABSENT, number, reset, slot_for

cdef enum:
    END_BIT = 1
    SYMBOL_BITS = 63
    # The commonest symbols have a bit each, and the others take turns on the rest.
    OWN_BITS = 47


cdef class Machine:
    def __init__(self, transducer, alphabet):
        cdef const uint32_t[::1] first_arc = transducer.first_arc
        cdef const float[::1] final_weights = transducer.final_weights
        cdef const uint8_t[::1] arcs = transducer.arcs.view("u1")
        self.arrays = final_weights, arcs
        self.arcs = <const Arc*>&arcs[0]
        self.final_weights = &final_weights[0]
        self.flag_words = alphabet.flag_words
        self.guess_mark = alphabet.guess_mark
        self.describe_symbols(alphabet)
        with nogil:
            self.index_states(&first_arc[0], final_weights.shape[0])
            self.spread_lookahead()

    cdef int describe_symbols(self, alphabet) except -1:
        cdef vector[size_t] uses
        cdef size_t index, start = 0
        cdef Flag* flag
        self.texts = b"".join(alphabet.texts)
        self.text = self.texts
        self.symbols.resize(len(alphabet.texts))
        self.flags.resize(self.symbols.size())
        uses.resize(self.symbols.size())
        for index in range(len(self.arrays[1]) // sizeof(Arc)):
            uses[self.arcs[index].lower] += 1
        reset(&self.trie, 1024)
        self.trie_symbols.resize(1)
        self.trie_inner.resize(1)
        read = []
        for index, text in enumerate(alphabet.texts):
            self.symbols[index].text_start, self.symbols[index].text_size = start, len(text)
            self.symbols[index].silent = index in alphabet.silent
            start += len(text)
            if self.symbols[index].silent:
                continue
            if uses[index]:
                read.append((uses[index], index))
            # A letter that only the other side has is still known: no wildcard matches it.
            if index > IDENTITY and (uses[index] or len(text) == character_size(text[0])):
                self.add_to_trie(text, index)
        for rank, (_, index) in enumerate(sorted(read, reverse=True)):
            shared = OWN_BITS + rank % (SYMBOL_BITS - OWN_BITS)
            self.symbols[index].bit = 2ULL << <int>(rank if rank < OWN_BITS else shared)
        for index, packed in alphabet.flags.items():
            flag = &self.flags[index]
            flag.operator, flag.word, flag.field, flag.value, flag.negation = packed
        return 0

    cdef int add_to_trie(self, bytes text, uint16_t symbol) except -1:
        cdef size_t node = 0
        cdef uint8_t byte
        for byte in text:
            self.trie_inner[node] = True
            node = number(&self.trie, node, byte) + 1
            self.trie_symbols.resize(self.trie.count + 1)
            self.trie_inner.resize(self.trie.count + 1)
        self.trie_symbols[node] = symbol
        return 0

    cdef int index_states(self, const uint32_t* first_arc, size_t count) except -1 nogil:
        cdef size_t source, index
        cdef State* state
        cdef SilentArc silent
        silent.ahead.first = silent.ahead.second = 0
        self.states.resize(count + 1)
        for source in range(count + 1):
            state = &self.states[source]
            state.first_arc, state.first_silent = first_arc[source], self.silent_arcs.size()
            if source == count:
                break
            if self.final_weights[source] < INFINITY:
                state.direct = state.ahead.second = END_BIT
            for index in range(first_arc[source], first_arc[source + 1]):
                state.direct |= self.symbols[self.arcs[index].lower].bit
                if self.symbols[self.arcs[index].lower].silent:
                    silent.arc = self.arcs[index]
                    self.silent_arcs.push_back(silent)
            state.ahead.first = state.direct
        return 0

    cdef int spread_lookahead(self) except -1 nogil:
        cdef size_t count = self.states.size() - 1
        cdef size_t source, index
        cdef vector[uint32_t] starts, sources
        cdef State* state
        cdef const Arc* arc
        # The silent arcs into state s come from sources[starts[s]:starts[s + 1]].
        starts.resize(count + 2)
        sources.resize(self.silent_arcs.size())
        for index in range(self.silent_arcs.size()):
            starts[self.silent_arcs[index].arc.target + 2] += 1
        for index in range(count):
            starts[index + 2] += starts[index + 1]
        for source in range(count):
            state = &self.states[source]
            for index in range(state.first_silent, state[1].first_silent):
                arc = &self.silent_arcs[index].arc
                sources[starts[arc.target + 1]] = source
                starts[arc.target + 1] += 1

        spread_backwards(self.states, starts, sources)
        for source in range(count):
            state = &self.states[source]
            for index in range(state.first_arc, state[1].first_arc):
                arc = &self.arcs[index]
                if not self.symbols[arc.lower].silent:
                    state.ahead.second |= self.states[arc.target].ahead.first
        spread_backwards(self.states, starts, sources)
        for index in range(self.silent_arcs.size()):
            self.silent_arcs[index].ahead = self.states[self.silent_arcs[index].arc.target].ahead
        return 0

    cdef int tokenise(self, const char* text, size_t size, vector[Token]& tokens) except -1 nogil:
        """Split by longest match, once. Returns whether every token is one that some arc reads."""
        cdef size_t start = 0, end, index
        cdef int node
        cdef Token token
        tokens.clear()
        token.ahead.second = END_BIT
        while start < size:
            token.text = text + start
            token.size = min(character_size(text[start]), size - start)
            token.first_symbol, token.last_symbol = UNKNOWN, IDENTITY
            node, end = 0, start
            while end < size and self.trie_inner[node]:
                node = slot_for(&self.trie, node, <uint8_t>text[end]).number + 1
                if node == ABSENT + 1:
                    break
                end += 1
                if self.trie_symbols[node]:
                    token.first_symbol = token.last_symbol = self.trie_symbols[node]
                    token.size = end - start
            token.ahead.first = (
                self.symbols[token.first_symbol].bit | self.symbols[token.last_symbol].bit
            )
            if not token.ahead.first:
                return False
            tokens.push_back(token)
            start += token.size
        token.ahead.first = END_BIT
        tokens.push_back(token)
        for index in range(tokens.size() - 1):
            tokens[index].ahead.second = tokens[index + 1].ahead.first
        return True


cdef inline size_t character_size(uint8_t lead) noexcept nogil:
    return 1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0)


cdef int spread_backwards(
    vector[State]& states, const vector[uint32_t]& starts, const vector[uint32_t]& sources
) except -1 nogil:
    """Give each state the look-ahead of all that its silent arcs lead to."""
    cdef vector[uint32_t] changed
    cdef size_t state, target, index
    cdef Lookahead passed
    cdef Lookahead* ahead
    for state in reversed(range(states.size() - 1)):
        changed.push_back(state)
        while not changed.empty():
            target = changed.back()
            changed.pop_back()
            passed = states[target].ahead
            for index in range(starts[target], starts[target + 1]):
                ahead = &states[sources[index]].ahead
                if passed.first & ~ahead.first or passed.second & ~ahead.second:
                    ahead.first |= passed.first
                    ahead.second |= passed.second
                    if sources[index] >= state:  # Earlier states have their turn to come.
                        changed.push_back(sources[index])
    return 0
