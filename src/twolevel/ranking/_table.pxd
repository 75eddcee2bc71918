from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

cdef enum:
    MISSING = -1
    # Weights and costs are stored in steps of 1/SCALE.
    SCALE = 512
    MEMO_SLOTS = 8192

# What the table of words holds about one. The same bits as in tables.py.
cdef enum:
    STRUCTURE = 0x1FF  # 0 if unknown, IS_ROOT, IS_UNDERIVED, or else a hash of its parts.
    IS_ROOT = 1
    IS_UNDERIVED = 2  # A dictionary gives no parts for it, though it could have.
    FREQUENCY_SHIFT = 9  # Four bits: twice the Zipf frequency.
    IS_COMMON = 0x4000
    IS_HEADWORD = 0x8000

cdef struct Layer:
    const uint32_t* slots
    uint64_t homes  # The slots after these take the overflow, and the last is empty.


cdef class Table:
    cdef object arrays
    cdef vector[Layer] layers


cdef inline const uint32_t* home(const Layer* layer, uint64_t key) noexcept nogil:
    return layer.slots + ((key >> 32) * layer.homes >> 32)


cdef inline int probe(const Layer* layer, uint64_t key) noexcept nogil:
    cdef const uint32_t* slot = home(layer, key)
    cdef uint32_t fingerprint = max(<uint32_t>key & 0xFFFF, 1U)
    while slot[0]:
        if slot[0] >> 16 == fingerprint:
            return slot[0] & 0xFFFF
        slot += 1
    return MISSING


cdef inline int find(Table table, uint64_t key) noexcept nogil:
    cdef size_t index
    cdef int value
    for index in range(table.layers.size()):
        value = probe(&table.layers[index], key)
        if value != MISSING:
            return value
    return MISSING


cdef inline float as_weight(int value) noexcept nogil:
    return 0 if value == MISSING else <int16_t>value * (1.0 / SCALE)


cdef inline int structure_code(uint64_t parts) noexcept nogil:
    return IS_UNDERIVED + 1 + parts % (STRUCTURE - IS_UNDERIVED)


cdef inline uint64_t* memo_slot(vector[uint64_t]& memo, uint64_t key) noexcept nogil:
    """Where one thread keeps a recent answer: most keys recur, and a probe misses the cache."""
    return &memo[key >> 20 & MEMO_SLOTS - 1]


cdef inline bint remembers(uint64_t slot, uint64_t key) noexcept nogil:
    return slot >> 16 == key >> 16


cdef inline uint64_t remembered(uint64_t key, int value) noexcept nogil:
    return key >> 16 << 16 | max(value, 0)
