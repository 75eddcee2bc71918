from libc.stdint cimport uint16_t, uint32_t

# The same layout as ARC in transducer.py.
cdef struct Arc:
    uint16_t upper
    uint16_t lower
    uint32_t target
    float weight
