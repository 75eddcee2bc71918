# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""All paths of one input as a graph, which stays small however many paths there are.

A node is a state, a position in the input and a flag state. Each knows its best way to the end.
"""

from libc.math cimport INFINITY
from libcpp.algorithm cimport stable_sort

from twolevel.fst._machine cimport (
    BLOCKED, SilentArc, State, Token, admits, apply_flag, first_match, millionths, output_of,
    text_of
)
from twolevel.fst.numbering cimport number, paired, reset

cdef enum:
    MAX_EDGES = 2000000
    MAX_FLAG_WORDS = 2000000
    MAX_IMPROVEMENTS = 20000000


cdef bint later_position(uint64_t one, uint64_t other) noexcept nogil:
    return one >> 32 > other >> 32


cdef class Lattice:
    def __init__(self, Machine machine not None):
        self.machine = machine

    cdef int build(self, Query* query) except -1 nogil:
        self.query = query
        self.nodes.clear()
        self.edges.clear()
        self.order.clear()
        self.flag_pool.clear()
        self.flag_starts.clear()
        reset(&self.node_numbers, 2048)
        reset(&self.flag_numbers, 64)
        self.flag_pool.resize(self.machine.flag_words)
        self.shared_flags(0)
        self.add_node(0, query.tokens.size(), 0)
        self.add_node(0, 0, 0)
        self.nodes[END].expanded = self.nodes[END].finished = True
        self.nodes[END].rest_weight = 0
        self.weight_floor = -INFINITY
        if not self.explore():
            return 0
        stable_sort(self.order.begin(), self.order.end(), later_position)
        if not self.measure():
            # A loop of negative weight leaves no cheapest path: search as if none were negative.
            self.weight_floor = 0
            self.measure()
            query.cut = True
        return 0

    cdef int explore(self) except -1 nogil:
        """Depth first, so that a lattice which outgrows its cap still has whole paths.

        A node is measured as it is left, which is right unless there is a loop. Returns if there is.
        """
        cdef uint32_t node = START, next_edge = 0, target
        cdef bint has_loop = False
        self.path.clear()
        self.next_edges.clear()
        self.expand(node)
        while True:
            if next_edge < self.nodes[node].end_edge:
                target = self.edges[next_edge].target
                next_edge += 1
                if self.nodes[target].expanded:
                    has_loop |= not self.nodes[target].finished
                    continue
                self.path.push_back(node)
                self.next_edges.push_back(next_edge)
                self.expand(target)
                node, next_edge = target, self.nodes[target].first_edge
                continue
            self.improve(&self.nodes[node])
            self.nodes[node].finished = True
            self.order.push_back(paired(self.nodes[node].position, node))
            if self.path.empty():
                return has_loop
            node, next_edge = self.path.back(), self.next_edges.back()
            self.path.pop_back()
            self.next_edges.pop_back()

    cdef int expand(self, uint32_t source) except -1 nogil:
        cdef Node node = self.nodes[source]
        cdef const State* state = &self.machine.states[node.state]
        cdef const Token* token = &self.query.tokens[node.position]
        cdef const Arc* arc
        cdef const Arc* end = self.machine.arcs + state[1].first_arc
        cdef const SilentArc* silent
        cdef Edge last
        cdef size_t index
        cdef int flags
        self.nodes[source].expanded = True
        if self.edges.size() > MAX_EDGES or self.flag_pool.size() > MAX_FLAG_WORDS:
            self.query.cut = True
            return 0
        self.nodes[source].first_edge = self.edges.size()
        if not state.direct & token.ahead.first:
            pass
        elif node.position + 1 == self.query.tokens.size():
            last.weight = millionths(self.machine.final_weights[node.state])
            last.target, last.output = END, 0
            self.edges.push_back(last)
        else:
            arc = first_match(self.machine.arcs + state.first_arc, end, token.first_symbol)
            while arc < end and arc.lower <= token.last_symbol:
                if admits(&self.machine.states[arc.target].ahead, token + 1):
                    self.add_edge(arc, node.position, node.position + 1, node.flags)
                arc += 1
        for index in range(state.first_silent, state[1].first_silent):
            silent = &self.machine.silent_arcs[index]
            if not admits(&silent.ahead, token):
                continue
            flags = node.flags
            if self.machine.flags[silent.arc.lower].operator:
                flags = apply_flag(
                    &self.machine.flags[silent.arc.lower], self.flag_pool, flags,
                    self.machine.flag_words,
                )
                if flags == BLOCKED:
                    continue
                if flags != <int>node.flags:
                    flags = self.shared_flags(flags)
            self.add_edge(&silent.arc, node.position, node.position, flags)
        self.nodes[source].end_edge = self.edges.size()
        return 0

    cdef int add_edge(self, const Arc* arc, uint32_t start, uint32_t to, int flags) except -1 nogil:
        cdef Edge edge
        if arc.upper != self.query.refused and arc.lower != self.query.refused:
            edge.weight, edge.output = millionths(arc.weight), output_of(arc, start)
            edge.target = self.add_node(arc.target, to, flags)
            self.edges.push_back(edge)
        return 0

    cdef int add_node(self, uint32_t state, uint32_t position, int flags) except -1 nogil:
        cdef Node node
        cdef int found = number(&self.node_numbers, paired(position, state), flags)
        if <size_t>found == self.nodes.size():
            node.state, node.position, node.flags = state, position, flags
            node.first_edge = node.end_edge = node.rest_size = 0
            node.expanded = node.finished = False
            node.rest_weight = INFINITY
            self.nodes.push_back(node)
        return found

    cdef int shared_flags(self, int start) except -1 nogil:
        """The first copy of the flag state that was just added to the pool."""
        cdef int found = -1
        cdef size_t index
        if not self.machine.flag_words:
            return start
        for index in range(self.machine.flag_words):
            found = number(&self.flag_numbers, self.flag_pool[start + index], found + 1)
        if <size_t>found < self.flag_starts.size():
            self.flag_pool.resize(start)
        else:
            self.flag_starts.resize(found + 1, start)
        return self.flag_starts[found]

    cdef bint measure(self) noexcept nogil:
        """Find each node's best way to the end. Returns whether the figures settled.

        Loops read no input, so positions settle one by one, the last first.
        """
        cdef size_t start = 0, end, index, rounds, improvements = 0
        cdef bint changed, settled = True
        for index in range(self.nodes.size()):
            self.nodes[index].rest_weight = 0 if index == END else INFINITY
        while start < self.order.size():
            end = start
            while end < self.order.size() and self.order[end] >> 32 == self.order[start] >> 32:
                end += 1
            rounds, changed = 0, True
            while changed:
                changed = False
                for index in range(start, end):
                    changed |= self.improve(&self.nodes[<uint32_t>self.order[index]])
                rounds += 1
                improvements += end - start
                if changed and (rounds > end - start or improvements > MAX_IMPROVEMENTS):
                    settled = False
                    break
            start = end
        return settled

    cdef bint improve(self, Node* node) noexcept nogil:
        cdef bint changed = False
        cdef const Edge* edge
        cdef size_t index, size
        cdef uint32_t output_size
        cdef double weight
        for index in range(node.first_edge, node.end_edge):
            edge = &self.edges[index]
            weight = max(edge.weight, self.weight_floor) + self.nodes[edge.target].rest_weight
            if weight > node.rest_weight or weight == INFINITY:
                continue
            text_of(self.machine, self.query, edge.output, &output_size)
            size = output_size + self.nodes[edge.target].rest_size
            if weight < node.rest_weight or size < node.rest_size:
                node.rest_weight, node.rest_size, changed = weight, size, True
        return changed
