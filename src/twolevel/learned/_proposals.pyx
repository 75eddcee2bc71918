# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What passes between the methods and the ranker: a batch of words, and ways to divide them."""


cdef class Words:
    """Folded words as code points. An empty one gets no proposal."""

    def __init__(self, words):
        cdef Py_UCS4 letter
        cdef str word
        self.starts.push_back(0)
        for word in words:
            for letter in word:
                self.letters.push_back(<uint32_t>letter)
            self.starts.push_back(self.letters.size())

    def __len__(self):
        return self.starts.size() - 1


cdef class Proposals:
    """For each word in turn: pieces and `end_proposal`, the cheapest first, then `end_word`."""

    def __cinit__(self):
        self.starts.push_back(0)

    cdef int add_piece(
        self, uint32_t end, const uint32_t* form, size_t size, uint32_t boundary
    ) except -1 nogil:
        cdef size_t start = self.forms.size()
        cdef size_t index
        for index in range(size):
            self.forms.push_back(form[index])
        self.pieces.push_back(Piece(end, start, start + size, boundary))
        return 0

    cdef int end_proposal(self, float cost) except -1 nogil:
        cdef uint32_t first = 0 if self.proposals.empty() else self.proposals.back().end_piece
        self.proposals.push_back(Proposal(first, self.pieces.size(), cost))
        return 0

    cdef int end_word(self) except -1 nogil:
        self.starts.push_back(self.proposals.size())
        return 0

    @staticmethod
    def of(lists):
        """The reverse of `as_lists`."""
        cdef Proposals result = Proposals()
        cdef Words form
        for proposals in lists:
            for cost, pieces in proposals:
                for text, end, boundary in pieces:
                    form = Words([text])
                    result.add_piece(end, form.letters.data(), form.letters.size(), boundary)
                result.end_proposal(cost)
            result.end_word()
        return result

    def doubted(self, Words words not None, float lead):
        """The same words, but empty where the first proposal is `lead` ahead of any other."""
        cdef Words result = Words(())
        cdef size_t word, first, count, index
        for word in range(min(words.starts.size(), self.starts.size()) - 1):
            first, count = self.starts[word], self.starts[word + 1] - self.starts[word]
            if count == 0 or count > 1 and self.proposals[first + 1].cost < self.proposals[first].cost + lead:
                for index in range(words.starts[word], words.starts[word + 1]):
                    result.letters.push_back(words.letters[index])
            result.starts.push_back(result.letters.size())
        return result

    def as_lists(self):
        """For each word, its proposals: a cost, and each piece's form, end and boundary."""
        cdef Proposal proposal
        cdef Piece piece
        cdef size_t word, index, place
        lists = []
        for word in range(self.starts.size() - 1):
            lists.append([])
            for index in range(self.starts[word], self.starts[word + 1]):
                proposal = self.proposals[index]
                pieces = []
                for place in range(proposal.first_piece, proposal.end_piece):
                    piece = self.pieces[place]
                    letters = [chr(self.forms[at]) for at in range(piece.form_start, piece.form_end)]
                    pieces.append(("".join(letters), piece.end, piece.boundary))
                lists[word].append((proposal.cost, pieces))
        return lists
