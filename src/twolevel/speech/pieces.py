"""Divides a word's morphemes into the pieces that are looked up or guessed as one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from twolevel.analysis.folding import fold
from twolevel.results import Morpheme
from twolevel.speech.symbols import CLIPPED, GAP, JOINT, SEAM

_GAPS = re.compile(r"[-\s_./\u2012-\u2015]+")
_DOUBLED = re.compile(r"(.)(?=\1)")
_ENDINGS = ("suffix", "inflection", "linker")
_LONGEST_INITIALISM = 3
_LONGEST_SPAN = 6


class Listing(Protocol):
    def lookup(self, word: str, /) -> list[bytes]: ...


@dataclass(frozen=True, slots=True)
class Affix:
    """`mark` names its class for the rules; `shifts` if that class moves the stem's stress."""

    sounds: bytes
    mark: bytes
    shifts: bool


@dataclass(slots=True)
class Piece:
    """`readings` is empty if the piece must be guessed. `mark` stands before it.

    `kind` is prefix, root, suffix or inflection. The root's piece may be a longer, listed stem.
    """

    kind: str
    spelling: str
    surface: str
    readings: Sequence[bytes]
    mark: bytes = b""
    shifts: bool = False
    is_spelled_out: bool = False
    in_capitals: bool = False

    @property
    def is_ending(self) -> bool:
        return self.kind in _ENDINGS


class Stems(NamedTuple):
    """How a language's stems are found in its dictionary, and shown to its sound rules.

    `last_letters` has spellings, the longest first, and the symbols that tell the rules of them.
    `alike` is a translation table of the letters that count as one when a form is respelled.
    `decisive` has the marks at which a likely analysis needs no judge.
    """

    by_surface: bool = False
    cased: bool = False
    last_letters: Sequence[tuple[str, bytes]] = ()
    alike: Mapping[int, str] | None = None
    decisive: bytes = b""


class _Part(NamedTuple):
    kind: str
    form: str
    surface: str
    in_capitals: bool
    is_capitalised: bool
    category: str | None


class Divider:
    def __init__(
        self,
        lexicon: Listing,
        affixes: Mapping[str, Mapping[str, Affix]],
        letter_names: Mapping[str, bytes],
        vowel_letters: str,
        stems: Stems,
    ) -> None:
        self._stems = stems
        self._lexicon = lexicon
        self._prefixes = affixes["prefixes"]
        self._suffixes = affixes["suffixes"]
        self._linkers = affixes["linkers"]
        self._letter_names = letter_names
        self.vowel_letters = frozenset(vowel_letters)

    def is_plain(self, root: Morpheme) -> bool:
        """Whether a word of this one morpheme is simply read by letter-to-sound."""
        text = root.surface
        return text.isalpha() and not text.isupper() and not self.vowel_letters.isdisjoint(text)

    def is_decisive(self, pieces: list[Piece]) -> bool:
        """Whether the pieces are joined in a way that the sound rules know better than the judge.

        A decisive suffix is enough. A decisive prefix or seam needs all the pieces to be listed.
        """
        marks = self._stems.decisive
        if not marks or any(piece.shifts or piece.is_spelled_out for piece in pieces):
            return False
        marked = [piece for piece in pieces if piece.mark and piece.mark[-1] in marks]
        return any(piece.is_ending for piece in marked) or (
            bool(marked) and all(piece.readings for piece in pieces)
        )

    def divide(self, morphemes: Sequence[Morpheme]) -> list[list[Piece]]:
        """The pieces of each stretch between hyphens or spaces."""
        stretches = [parts for parts in _stretches(morphemes) if parts]
        if self._stems.by_surface:
            stretches = [list(map(self._as_written, parts)) for parts in stretches]
        if len(stretches) > 1:
            # A listed word with hyphens, and its endings: mother-in-law's.
            last = stretches[-1]
            end = max(
                (i + 1 for i, part in enumerate(last) if part.kind not in _ENDINGS), default=0
            )
            texts = [
                "".join(part.surface for part in parts) for parts in [*stretches[:-1], last[:end]]
            ]
            if readings := self._lexicon.lookup(text := "-".join(texts)):
                return [self._with_endings(Piece("root", text, text, readings), last[end:])]
        return [list(self._pieces(parts)) for parts in stretches]

    def _as_written(self, part: _Part) -> _Part:
        """A form stands in for its surface if it is respelled, or listed and lost a last vowel."""
        alike = self._stems.alike
        if alike and part.form != part.surface:
            form, surface = part.form.translate(alike), part.surface.translate(alike)
            if _DOUBLED.sub("", form) == _DOUBLED.sub("", surface):
                return part
        if part.form == part.surface or (
            part.form[:-1] == part.surface
            and part.form[-1] in self.vowel_letters
            and part.kind == "root"
            and self._lexicon.lookup(part.form)
        ):
            return part
        return part._replace(form=part.surface)

    def _pieces(self, parts: list[_Part]) -> Iterator[Piece]:
        mark = b""
        done = 0
        for root in [index for index, part in enumerate(parts) if part.kind == "root"]:
            if root < done:
                continue
            start, end, stem = self._stem(parts, done, root)
            for prefix in parts[done:start]:
                affix = self._prefixes.get(f"{prefix.surface}.{_stem_class(parts, root)}")
                affix = affix or self._prefixes.get(prefix.surface)
                readings = [affix.sounds] if affix else []
                yield Piece("prefix", prefix.surface, prefix.surface, readings, mark)
                mark = affix.mark if affix else JOINT
            stem.mark = mark
            stem.in_capitals = parts[root].in_capitals
            done = end
            while done < len(parts) and parts[done].kind in _ENDINGS:
                done += 1
            yield from self._with_endings(stem, parts[end:done])
            mark = SEAM
        if done < len(parts):
            # Affixes without a root, as before a hyphen.
            text = "".join(part.surface for part in parts[done:])
            affix = self._prefixes.get(text) if parts[done].kind == "prefix" else None
            readings = [affix.sounds] if affix else self._lexicon.lookup(text)
            yield Piece("root", text, text, readings, mark)

    def _stem(self, parts: list[_Part], first: int, root: int) -> tuple[int, int, Piece]:
        """The longest listed run of parts around a root, or else the root."""
        part = parts[root]
        spans = [
            (start, end)
            for end in range(min(len(parts), root + _LONGEST_SPAN), root, -1)
            for start in range(max(first, root - _LONGEST_SPAN), root + 1)
            if parts[end - 1].kind not in ("prefix", "linker")
        ]
        for start, end in spans:
            before = "".join([part.surface for part in parts[start : end - 1]])
            spelling = before + _own_spelling(parts, end - 1)
            is_cased = self._stems.cased and part.is_capitalised and end - start == 1
            if readings := (
                is_cased and self._lexicon.lookup(spelling.capitalize())
            ) or self._lexicon.lookup(spelling):
                return (
                    start,
                    end,
                    Piece("root", spelling, before + parts[end - 1].surface, readings),
                )
        stem = Piece("root", _own_spelling(parts, root), part.surface, [])
        is_initialism = part.in_capitals and len(part.surface) <= _LONGEST_INITIALISM
        if is_initialism or (part.surface.isascii() and self.vowel_letters.isdisjoint(part.form)):
            names = [self._letter_names.get(letter, b"") for letter in part.surface]
            if all(names):
                stem.readings = [GAP.join(names)]
                stem.is_spelled_out = True
        return root, root + 1, stem

    def _with_endings(self, stem: Piece, endings: list[_Part]) -> list[Piece]:
        pieces = [stem]
        index = 0
        while index < len(endings):
            part = endings[index]
            table = self._linkers if part.kind == "linker" else self._suffixes
            pair = endings[index : index + 2]
            affix = table.get("+".join([each.form for each in pair]))
            taken = pair if affix else [part]
            affix = affix or table.get(_own_spelling(endings, index)) or table.get(part.form)
            if part.kind == "inflection" and len(taken) == 1:
                affix = table.get(part.surface, affix)  # The bare apostrophe of cats'.
            index += len(taken)
            surface = "".join([each.surface for each in taken])
            spelling = surface.removesuffix(taken[-1].surface) + _own_spelling(endings, index - 1)
            kind = "inflection" if part.kind == "inflection" else "suffix"
            if affix:
                piece = Piece(kind, spelling, surface, [affix.sounds], affix.mark, affix.shifts)
            else:
                piece = Piece(kind, spelling, surface, [], JOINT, shifts=True)
            before = pieces[-1]
            if before.spelling != before.surface and before.spelling.startswith(before.surface):
                piece.mark = CLIPPED + piece.mark
                if before.spelling[-1] not in self.vowel_letters:
                    # Too much is gone (cactus+oid) to tell which of the listed sounds remain.
                    before.readings = []
                    piece.shifts = True
            for letters, symbols in self._stems.last_letters:
                if before.surface.endswith(letters):
                    piece.mark = symbols + piece.mark
                    break
            pieces.append(piece)
        if stem.readings:
            return pieces
        # An unknown root is read together with the suffixes that bear on its sound.
        last = max((index for index, piece in enumerate(pieces) if piece.shifts), default=0)
        start = "".join([piece.surface for piece in pieces[:last]])
        stem.spelling = start + pieces[last].spelling
        stem.surface = start + pieces[last].surface
        return [stem, *pieces[last + 1 :]]


def _stem_class(parts: list[_Part], root: int) -> str | None:
    """The class of a root, or of what its first suffix makes of it."""
    has_suffix = root + 1 < len(parts) and parts[root + 1].kind == "suffix"
    return parts[root + has_suffix].category


def _own_spelling(parts: list[_Part], index: int) -> str:
    """How a part is spelled at the end of a word: `happy` for the `happi` of `happiness`."""
    is_followed = index + 1 < len(parts) and parts[index + 1].kind in _ENDINGS
    return parts[index].form if is_followed else parts[index].surface


def _stretches(morphemes: Sequence[Morpheme]) -> list[list[_Part]]:
    stretches: list[list[_Part]] = [[]]
    for place, morpheme in enumerate(morphemes, 1):
        surface = fold(morpheme.surface)
        parts = stretches[-1]
        if not surface:
            if parts and morpheme.kind == "inflection":
                # An irregular form is said as it is written.
                parts[-1] = parts[-1]._replace(form=parts[-1].surface)
            continue
        texts = [surface] if surface.isalpha() else _GAPS.split(surface)
        in_capitals = morpheme.surface.isupper()
        for index, text in enumerate(texts):
            if index:
                stretches.append([])
            if text:
                form = fold(morpheme.form) if len(texts) == 1 else text
                is_stranded = morpheme.kind in _ENDINGS and (
                    not stretches[-1] or stretches[-1][-1].kind == "prefix"
                )
                kind = "root" if is_stranded else morpheme.kind
                if is_stranded and morpheme.kind == "inflection" and place < len(morphemes):
                    # Some inflections stand before their root.
                    kind = kind if morphemes[place].kind in _ENDINGS else "prefix"
                is_capitalised = morpheme.form[:1].isupper()
                stretches[-1].append(
                    _Part(kind, form, text, in_capitals, is_capitalised, morpheme.category)
                )
    return stretches
