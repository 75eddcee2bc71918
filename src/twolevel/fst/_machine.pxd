from libc.math cimport rint
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from twolevel.fst.arcs cimport Arc
from twolevel.fst.numbering cimport Numbering

cdef enum:
    UNKNOWN = 1
    IDENTITY = 2
    # Weights are added as whole millionths, so that a sum does not depend on its order.
    MILLION = 1000000
    # An output is a symbol, or COPY plus the position of an input token to repeat.
    COPY = 0x10000
    BLOCKED = -2

# Sets of input symbols, one bit for each; rare symbols share bits. Bit 0 is the end of the input.
cdef struct Lookahead:
    uint64_t first
    uint64_t second

cdef struct State:
    Lookahead ahead  # What can be read from here, after any silent arcs.
    uint64_t direct  # What can be read without them.
    uint32_t first_arc
    uint32_t first_silent

# An arc that reads no input. Its target's look-ahead is repeated here to save a cache miss.
cdef struct SilentArc:
    Lookahead ahead
    Arc arc

cdef struct Symbol:
    uint64_t bit  # 0 unless some arc reads it.
    uint32_t text_start
    uint32_t text_size
    bint silent

# PackedFlag of alphabet.py. The operator is 0 for a symbol that is not a flag.
cdef struct Flag:
    char operator
    uint32_t word
    uint64_t field
    uint64_t value
    uint64_t negation

cdef struct Token:
    Lookahead ahead
    const char* text
    uint32_t size
    uint16_t first_symbol  # It matches the arcs that read first_symbol…last_symbol.
    uint16_t last_symbol

cdef struct Result:
    double weight  # In millionths.
    size_t start  # In Query.text.
    size_t size

# One input, and the results found for it so far.
cdef struct Query:
    vector[Token] tokens  # The last one is the end of the input.
    size_t wanted  # 0 for all.
    int refused  # Arcs that carry this symbol are not taken; -1 for none.
    vector[Result] results
    vector[char] text
    bint cut


cdef class Machine:
    cdef object arrays
    cdef const Arc* arcs
    cdef const float* final_weights
    cdef vector[State] states  # With one more, where the last state's arcs end.
    cdef vector[SilentArc] silent_arcs
    cdef vector[Symbol] symbols
    cdef vector[Flag] flags
    cdef bytes texts
    cdef const char* text
    cdef size_t flag_words
    cdef int guess_mark
    cdef Numbering trie  # (node, byte) to node - 1, over the symbols that input is split into.
    cdef vector[uint16_t] trie_symbols
    cdef vector[uint8_t] trie_inner

    cdef int describe_symbols(self, alphabet) except -1
    cdef int add_to_trie(self, bytes text, uint16_t symbol) except -1
    cdef int index_states(self, const uint32_t* first_arc, size_t count) except -1 nogil
    cdef int spread_lookahead(self) except -1 nogil
    cdef int tokenise(self, const char* text, size_t size, vector[Token]& tokens) except -1 nogil


cdef inline bint admits(const Lookahead* possible, const Token* token) noexcept nogil:
    return (possible.first & token.ahead.first != 0) & (possible.second & token.ahead.second != 0)


cdef inline double millionths(float weight) noexcept nogil:
    return rint(<double>weight * MILLION) if weight else 0


cdef inline uint32_t output_of(const Arc* arc, uint32_t position) noexcept nogil:
    return COPY + position if arc.upper == IDENTITY and arc.lower == IDENTITY else arc.upper


cdef inline const Arc* first_match(const Arc* arc, const Arc* end, uint16_t symbol) noexcept nogil:
    """The first arc that reads `symbol` or a later one."""
    cdef size_t count = end - arc
    cdef size_t half
    while count > 1:
        half = count >> 1
        arc += half * (arc[half - 1].lower < symbol)
        count -= half
    return arc + 1 if count > 0 and arc.lower < symbol else arc


cdef inline int apply_flag(
    const Flag* flag, vector[uint64_t]& pool, int start, size_t words
) except -1 nogil:
    """Where the flag state at `start` of `pool` is after the flag, or BLOCKED.

    A state that changes is copied to the end of the pool, since other paths still use it.
    """
    cdef uint64_t old = pool[start + flag.word] & flag.field
    cdef uint64_t new = flag.value
    cdef size_t index
    if flag.operator == b"R":
        return start if (old == flag.value if flag.value else old != 0) else BLOCKED
    if flag.operator == b"D":
        return BLOCKED if (old == flag.value if flag.value else old != 0) else start
    if flag.operator == b"U":
        if old == new | flag.negation or (old and old != new and not old & flag.negation):
            return BLOCKED
    elif flag.operator == b"N" and new:
        new |= flag.negation
    elif flag.operator == b"C":
        new = 0
    if new == old:
        return start
    for index in range(words):
        pool.push_back(pool[start + index])
    pool[pool.size() - words + flag.word] ^= old ^ new
    return pool.size() - words


cdef inline const char* text_of(
    Machine machine, const Query* query, uint32_t output, uint32_t* size
) noexcept nogil:
    if output >= COPY:
        size[0] = query.tokens[output - COPY].size
        return query.tokens[output - COPY].text
    size[0] = machine.symbols[output].text_size
    return machine.text + machine.symbols[output].text_start
