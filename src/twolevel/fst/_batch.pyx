# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Many lookups for one release of the GIL, as Python objects or as finished lines of TSV."""

from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.stdio cimport snprintf
from libc.string cimport memchr, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from twolevel.fst._machine cimport MILLION, Result
from twolevel.fst._search cimport Ranked, Search

cdef enum:
    # Lines are handed over at about this size, which bounds memory and lets Ctrl-C through.
    PIECE_BYTES = 1 << 22
    WEIGHT_BYTES = 80


def find_all(Search search not None, list items not None):
    """The results of each UTF-8 item, and the indices of the items whose lists were cut."""
    cdef vector[string] inputs = items
    cdef vector[Result] results
    cdef vector[size_t] ends, cut
    cdef string text
    cdef const Ranked* ranked
    cdef size_t item, index, start = 0
    with nogil:
        for item in range(inputs.size()):
            search.run(inputs[item].data(), inputs[item].size())
            for index in range(search.ranked.size()):
                ranked = &search.ranked[index]
                results.push_back(Result(ranked.weight, text.size(), ranked.size))
                text.append(ranked.text, ranked.size)
            ends.push_back(results.size())
            if search.query.cut:
                cut.push_back(item)
                with gil:
                    PyErr_CheckSignals()
    lists = []
    for item in range(ends.size()):
        lists.append([as_pair(text, results[index]) for index in range(start, ends[item])])
        start = ends[item]
    return lists, cut


cdef tuple as_pair(const string& text, const Result& result):
    output = PyUnicode_DecodeUTF8(text.data() + result.start, result.size, "surrogatepass")
    return output, result.weight / MILLION


def write_tsv(Search search not None, bytes lines not None, size_t start):
    """Answer lines from offset `start`, until a piece is full or a list is cut.

    Returns the piece, the offset to go on from, and the item that was cut or None.
    """
    cdef const char* text = lines
    cdef const char* end = text + len(lines)
    cdef const char* item = text + start
    cdef const char* next_item = item
    cdef const char* line_end
    cdef const Ranked* ranked
    cdef size_t size = 0, used = 0, index, needed
    cdef vector[char] piece
    cdef char* out
    with nogil:
        search.query.cut = False
        while next_item < end and used < PIECE_BYTES and not search.query.cut:
            item = next_item
            line_end = <const char*>memchr(item, b"\n", end - item)
            size = (line_end if line_end else end) - item
            next_item = line_end + 1 if line_end else end
            search.run(item, size)
            needed = (search.ranked.size() + 1) * (size + WEIGHT_BYTES) + search.query.text.size()
            if used + needed > piece.size():
                piece.resize(2 * (used + needed))
            out = piece.data() + used
            for index in range(search.ranked.size()):
                ranked = &search.ranked[index]
                out = put_field(put_field(out, item, size), ranked.text, ranked.size)
                out = put_weight(out, ranked.weight)
            if search.ranked.empty():
                out = put_field(put_field(out, item, size), item, 0)
                out[0] = b"\n"
                out += 1
            used = out - piece.data()
    answer = piece.data()[:used] if used else b""
    return answer, next_item - text, item[:size] if search.query.cut else None


cdef inline char* put_field(char* out, const char* text, size_t size) noexcept nogil:
    """A tab within a field becomes a space, so that every line has the same columns."""
    cdef char* tab
    memcpy(out, text, size)
    tab = <char*>memchr(out, b"\t", size)
    while tab:
        tab[0] = b" "
        tab = <char*>memchr(tab, b"\t", out + size - tab)
    out[size] = b"\t"
    return out + size + 1


cdef inline char* put_weight(char* out, double millionths) noexcept nogil:
    """Six decimals and a line end. printf would take as long as the lookup itself."""
    cdef char[24] digits
    cdef int count = 0
    cdef uint64_t rest
    if fabs(millionths) > 1e18:
        return out + snprintf(out, WEIGHT_BYTES - 2, "%.0f.000000\n", millionths / MILLION)
    if millionths == 0:
        memcpy(out, b"0.000000\n", 9)
        return out + 9
    if millionths < 0:
        out[0] = b"-"
        out += 1
    rest = <uint64_t>fabs(millionths)
    while rest or count < 8:
        if count == 6:
            digits[count] = b"."
        else:
            digits[count] = <char>b"0" + rest % 10
            rest //= 10
        count += 1
    while count:
        count -= 1
        out[0] = digits[count]
        out += 1
    out[0] = b"\n"
    return out + 1
