# Asks for memory ahead of its use, so that several cache misses overlap. Any address is safe.

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define twolevel_prefetch(address) __builtin_prefetch(address)
    #else
    #define twolevel_prefetch(address) ((void)(address))
    #endif
    """
    void prefetch "twolevel_prefetch"(const void* address) noexcept nogil
