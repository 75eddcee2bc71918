# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Beam search for the n best readings of a spelling. letter_to_sound.py has the layout."""

cimport cython
from cython.operator cimport dereference
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcmp
from libcpp.algorithm cimport reverse, sort
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef enum:
    CHUNK_MASK = 0x3FFF
    HAS_CHILDREN = 0x4000
    LAST_CHILD = 0x8000
    WORD_EDGE = 0  # The chunk that starts and ends every word.
    PRIMARY = 2
    SEAM = 4
    JOINT = 5
    UNREACHED = 1 << 28
    # In sixteenths of a nat, like all costs. Large enough to be a last resort.
    STRESS_PENALTY = 160
    PATHS_PER_RESULT = 8


cdef bint cheaper(const Candidate& a, const Candidate& b) noexcept nogil:
    if a.cost != b.cost:
        return a.cost < b.cost
    return a.source < b.source if a.source != b.source else a.chunk < b.chunk


@cython.final
cdef class Decoder:
    def __init__(self, const uint32_t[::1] packed, list chunks, int beam, size_t width):
        cdef bytes letters, sounds
        cdef size_t key, number
        if not 0 < len(chunks) <= CHUNK_MASK or chunks != sorted(chunks):
            raise ValueError("bad chunks")
        self.beam = beam
        self.width = width
        self.spelled.resize(1 << 16)
        for number, (letters, sounds) in enumerate(chunks):
            self.sounds.push_back(sounds)
            self.primaries.push_back(sounds.count(PRIMARY))
            if number != WORD_EDGE:
                if not 0 < len(letters) <= 2 or 0 in letters:
                    raise ValueError("bad chunk")
                key = int.from_bytes(letters, "little")  # As fill reads a pair: backwards.
                if not self.spelled[key].second:
                    self.spelled[key].first = number
                self.spelled[key].second = number + 1
        self.unpack(packed)

    cdef int unpack(self, const uint32_t[::1] packed) except -1:
        """Work out the links, so that none has to be stored or trusted."""
        cdef uint32_t size = packed.shape[0], parent, child, free = 1, shorter
        self.grams.resize(<size_t>size + 1)
        for parent in range(size):
            if parent >= free or packed[parent] & CHUNK_MASK >= self.sounds.size():
                raise ValueError("bad n-gram")
            self.grams[parent] = Gram(
                free, 0, packed[parent] & CHUNK_MASK, packed[parent] >> 16, packed[parent] >> 24
            )
            if packed[parent] & HAS_CHILDREN:
                while free < size and not packed[free] & LAST_CHILD:
                    free += 1
                free += 1
                if free > size:
                    raise ValueError("bad n-gram")
        self.grams[size].first_child = size
        if size < 2 or self.grams[1].first_child != self.sounds.size() + 1:
            raise ValueError("a chunk has no unigram")
        for child in range(self.sounds.size()):
            if self.grams[1 + child].chunk != child:
                raise ValueError("a chunk has no unigram")
        for parent in range(1, size):
            shorter = self.grams[parent].shorter
            for child in range(self.grams[parent].first_child, self.grams[parent + 1].first_child):
                self.grams[child].shorter = self.seek(shorter, self.grams[child].chunk)
                if self.grams[child].shorter >= child:
                    raise ValueError("an n-gram lacks its suffix")
        return 0

    cdef uint32_t seek(self, uint32_t gram, uint16_t chunk) noexcept nogil:
        """The first child whose chunk is not before the given one."""
        cdef uint32_t low = self.grams[gram].first_child, middle
        cdef uint32_t high = self.grams[gram + 1].first_child
        while low < high:
            middle = low + (high - low) // 2
            if self.grams[middle].chunk < chunk:
                low = middle + 1
            else:
                high = middle
        return low

    def decode(self, bytes spelling not None, size_t n):
        """Up to n different (sounds, cost), best first. Boundaries stay in the sounds."""
        cdef Search search
        cdef vector[Reading] found
        cdef string letters = spelling, anything
        with nogil:
            self.read(search, letters, anything, n, found)
        return [(<bytes>found[index].sounds, found[index].cost) for index in range(found.size())]

    def score(self, bytes spelling not None, bytes sounds not None):
        """The cost of reading the spelling as these sounds, or None if no chunks can."""
        cdef Search search
        cdef vector[Reading] found
        cdef string letters = spelling, target = sounds
        if not target.empty():
            with nogil:
                self.read(search, letters, target, 1, found)
        return None if found.empty() else found[0].cost

    cdef int read(
        self, Search& search, const string& spelling, const string& target, size_t n,
        vector[Reading]& found,
    ) except -1 nogil:
        """Add up to n readings to `found`. A `target` that is not empty is all they may say."""
        if target.size() > 0xFFFF:
            return 0
        search.target = target
        search.beam = self.beam if target.empty() else UNREACHED
        self.prepare(search, spelling)
        if self.fill(search):
            self.read_paths(search, n, found)
        return 0

    cdef int32_t cost_of(self, const vector[uint16_t]& chunks) noexcept nogil:
        """The cost of a word's chunks, in the order given."""
        cdef uint32_t gram = 1 + WORD_EDGE, child
        cdef int32_t cost = 0
        cdef uint16_t chunk
        cdef size_t index
        for index in range(chunks.size() + 1):
            chunk = chunks[index] if index < chunks.size() else WORD_EDGE
            while True:
                child = self.seek(gram, chunk) if gram else 1 + chunk
                if not gram or (
                    child < self.grams[gram + 1].first_child and self.grams[child].chunk == chunk
                ):
                    break
                cost += self.grams[gram].backoff
                gram = self.grams[gram].shorter
            cost += self.grams[child].cost
            gram = child
        return cost

    cdef int prepare(self, Search& search, const string& spelling) except -1 nogil:
        """The spelling is read from its last letter to its first."""
        cdef uint8_t symbol
        cdef size_t index
        search.letters.clear()
        search.boundaries.clear()
        search.nodes.clear()
        search.edges.clear()
        for index in range(search.waiting.size()):
            search.waiting[index].clear()
        search.boundaries.push_back(0)
        for index in reversed(range(spelling.size())):
            symbol = spelling[index]
            if symbol == SEAM or symbol == JOINT:
                search.boundaries[search.letters.size()] = symbol
            else:
                search.letters.push_back(symbol)
                search.boundaries.push_back(0)
        return 0

    cdef int fill(self, Search& search) except -1 nogil:
        """Build the lattice, and tell whether it reaches the end. Its last node is the end."""
        cdef size_t length = search.letters.size(), position, first, node, key
        search.waiting.resize(max(length + 2, search.waiting.size()))
        search.best.assign(2 * (length + 2), UNREACHED)
        search.offered.assign(self.sounds.size(), -1)
        search.nodes.push_back(Node(0, 0, -1, 1 + WORD_EDGE, 0, 0))
        first = 0
        for position in range(length + 1):
            for node in range(first, search.nodes.size()):
                if position == length:
                    self.extend(search, node, WORD_EDGE, WORD_EDGE + 1, length + 1)
                    continue
                key = <uint8_t>search.letters[position]
                self.extend(
                    search, node, self.spelled[key].first, self.spelled[key].second, position + 1
                )
                if position + 1 < length and not search.boundaries[position + 1]:
                    key = key << 8 | <uint8_t>search.letters[position + 1]
                    self.extend(
                        search, node, self.spelled[key].first, self.spelled[key].second,
                        position + 2,
                    )
            first = search.nodes.size()
            self.admit(search, position + 1)
        return search.nodes.size() > first

    cdef int extend(
        self, Search& search, int32_t source, uint16_t low, uint16_t high, size_t position
    ) except -1 nogil:
        """Offer each chunk from low to high after a node, at its longest n-gram."""
        cdef Node node = search.nodes[source]
        cdef uint32_t gram = node.gram, child, end
        cdef int32_t base = node.cost, cost
        cdef int32_t* best = &search.best[2 * position]
        cdef uint16_t chunk
        cdef int stressed, said = 0
        # A silent letter after a seam would be the second half of a pair.
        cdef bint must_sound = low != WORD_EDGE and search.boundaries[position] == SEAM
        while low < high and base <= min(best[0], best[1]) + search.beam:
            end = self.grams[gram + 1].first_child
            for child in range(self.seek(gram, low), end):
                chunk = self.grams[child].chunk
                if chunk >= high:
                    break
                if search.offered[chunk] == source:
                    continue
                search.offered[chunk] = source
                if must_sound and self.sounds[chunk].empty():
                    continue
                if not search.target.empty():
                    said = self.said_after(search.target, node.said, chunk)
                    if said < 0:
                        continue
                cost = base + self.grams[child].cost
                stressed = node.stressed + self.primaries[chunk]
                if stressed > 1 or (chunk == WORD_EDGE and not stressed):
                    cost += STRESS_PENALTY
                    stressed = 1
                if cost <= min(best[0], best[1]) + search.beam:
                    best[stressed] = min(best[stressed], cost)
                    search.waiting[position].push_back(
                        Candidate(cost, source, child if chunk else 0, chunk, said, stressed)
                    )
            if not gram:
                break
            base += self.grams[gram].backoff
            gram = self.grams[gram].shorter
        return 0

    cdef int said_after(self, const string& target, int said, uint16_t chunk) noexcept nogil:
        """How much of the target's end is said after one more chunk; -1 if it does not fit."""
        cdef int size = self.sounds[chunk].size(), start = <int>target.size() - said - size
        if start < 0 or (chunk == WORD_EDGE and start):
            return -1
        return -1 if memcmp(target.c_str() + start, self.sounds[chunk].c_str(), size) else said + size

    cdef int admit(self, Search& search, size_t position) except -1 nogil:
        """Turn the best candidates for a position into nodes, merging those that go on alike."""
        cdef vector[Candidate]* waiting = &search.waiting[position]
        cdef size_t first = search.nodes.size(), node
        cdef Candidate candidate
        cdef uint32_t gram
        sort(waiting.begin(), waiting.end(), cheaper)
        for candidate in dereference(waiting):
            if candidate.cost > waiting.front().cost + search.beam:
                break
            gram = candidate.gram
            while gram and self.grams[gram].first_child == self.grams[gram + 1].first_child:
                gram = self.grams[gram].shorter
            node = first
            while node < search.nodes.size() and (
                search.nodes[node].gram != gram
                or search.nodes[node].stressed != candidate.stressed
                or search.nodes[node].said != candidate.said
            ):
                node += 1
            if node == search.nodes.size():
                if node - first == self.width:
                    break
                search.nodes.push_back(
                    Node(candidate.cost, position, -1, gram, candidate.said, candidate.stressed)
                )
            search.edges.push_back(
                Edge(candidate.cost, candidate.source, search.nodes[node].last_edge, candidate.chunk)
            )
            search.nodes[node].last_edge = search.edges.size() - 1
        return 0

    cdef int read_paths(self, Search& search, size_t n, vector[Reading]& found) except -1 nogil:
        """A* back from the end; the nodes' costs are its exact estimate."""
        cdef priority_queue[pair[int32_t, int32_t]] queue  # Negated cost, and tail.
        cdef vector[Tail] tails
        cdef Reading reading
        cdef size_t paths = 0, first = found.size(), index
        cdef int32_t cost, tail, edge
        cdef Node node
        tails.push_back(Tail(search.nodes.size() - 1, -1, WORD_EDGE))
        queue.push(pair[int32_t, int32_t](-search.nodes.back().cost, 0))
        while not queue.empty() and found.size() - first < n and paths < n * PATHS_PER_RESULT:
            cost = -queue.top().first
            tail = queue.top().second
            queue.pop()
            node = search.nodes[tails[tail].node]
            if not tails[tail].node:
                paths += 1
                self.say(search, tails, tail, reading)
                reading.cost = cost
                for index in range(first, found.size()):
                    if found[index].sounds == reading.sounds:
                        break
                else:
                    found.push_back(reading)
            edge = node.last_edge
            while edge >= 0:
                tails.push_back(Tail(search.edges[edge].source, tail, search.edges[edge].chunk))
                queue.push(
                    pair[int32_t, int32_t](
                        node.cost - search.edges[edge].cost - cost, tails.size() - 1
                    )
                )
                edge = search.edges[edge].sibling
        return 0

    cdef int say(
        self, Search& search, vector[Tail]& tails, int32_t tail, Reading& reading
    ) except -1 nogil:
        cdef char boundary
        reading.sounds.clear()
        reading.chunks.clear()
        while tails[tail].rest >= 0:
            boundary = search.boundaries[search.nodes[tails[tail].node].position]
            if boundary:
                reading.sounds.insert(0, 1, boundary)
            reading.sounds.insert(0, self.sounds[tails[tail].chunk])
            if tails[tail].chunk != WORD_EDGE:
                reading.chunks.push_back(tails[tail].chunk)
            tail = tails[tail].rest
        reverse(reading.chunks.begin(), reading.chunks.end())
        return 0
