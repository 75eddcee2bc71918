# A hash table that numbers its keys 0, 1, 2… in the order in which they are first seen.
# std::unordered_map allocates for every key, which would be most of a search's time.

from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

cdef enum:
    ABSENT = -1

cdef struct Slot:
    uint64_t key
    uint32_t subkey
    int number

cdef struct Numbering:
    vector[Slot] slots  # A power of two of them, at most half in use.
    int count


cdef inline uint64_t paired(uint32_t high, uint32_t low) noexcept nogil:
    return <uint64_t>high << 32 | low


cdef inline int reset(Numbering* table, size_t size) except -1 nogil:
    cdef Slot empty
    empty.key, empty.subkey, empty.number = 0, 0, ABSENT
    table.slots.clear()
    table.slots.resize(size, empty)
    table.count = 0
    return 0


cdef inline Slot* slot_for(Numbering* table, uint64_t key, uint32_t subkey) noexcept nogil:
    cdef uint64_t mixed = (key ^ key >> 29 ^ <uint64_t>subkey << 20) * 0x9E3779B97F4A7C15ULL
    cdef size_t index = mixed >> 32
    cdef Slot* slot
    while True:
        slot = &table.slots[index & (table.slots.size() - 1)]
        if slot.number == ABSENT or (slot.key == key and slot.subkey == subkey):
            return slot
        index += 1


cdef inline int grow(Numbering* table) except -1 nogil:
    cdef vector[Slot] old
    cdef int count = table.count
    cdef size_t index
    old.swap(table.slots)
    reset(table, old.size() * 2)
    table.count = count
    for index in range(old.size()):
        if old[index].number != ABSENT:
            slot_for(table, old[index].key, old[index].subkey)[0] = old[index]
    return 0


cdef inline int number(Numbering* table, uint64_t key, uint32_t subkey) except -1 nogil:
    if <size_t>table.count * 2 >= table.slots.size():
        grow(table)
    cdef Slot* slot = slot_for(table, key, subkey)
    if slot.number == ABSENT:
        slot.key, slot.subkey, slot.number = key, subkey, table.count
        table.count += 1
    return slot.number
