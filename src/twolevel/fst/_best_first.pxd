from twolevel.fst._lattice cimport Lattice
from twolevel.fst._machine cimport Query

cdef int find_cheapest(Lattice lattice, Query* query) except -1 nogil
