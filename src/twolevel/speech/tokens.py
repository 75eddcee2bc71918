"""Says a token by its parts: words, initialisms, numbers, signs and endings."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from twolevel.analysis.folding import fold
from twolevel.results import Morpheme
from twolevel.speech.conventions import Conventions, any_of
from twolevel.speech.numbers import Numbers
from twolevel.speech.readings import (
    Affixer,
    Reading,
    combinations,
    merged,
    reranked,
    stressed_last,
)
from twolevel.speech.words import Query, Words

_SHORT_INITIALISM = 3
_MAX_ENDINGS = 2
_SHORT_ENDING = 2
_MINUS_SIGNS = "-−"
_CASE_RUNS = re.compile("U+(?=Ul)|U?l+|U+")
_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
_PLAIN_FORMS = str.maketrans(
    {
        **dict.fromkeys("’‘ʼ′´`", "'"),
        **dict.fromkeys("\u2010\u2011", "-"),
        **dict.fromkeys(_INVISIBLE),
        "\u2044": "/",
    }
)
# Punctuation by Unicode's lights, which is nonetheless read aloud.
_SPOKEN_PUNCTUATION = "#%&@§‰"


def is_silent(character: str) -> bool:
    kind = unicodedata.category(character)
    is_punctuation = kind[0] == "P" and character not in _SPOKEN_PUNCTUATION
    return is_punctuation or character.isspace() or character in _INVISIBLE


def normalised(token: str) -> str:
    if token.isascii():
        return token
    # The blank keeps 1½ from becoming 11/2.
    token = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞²³¹⁰-⁹])", " ", token.translate(_PLAIN_FORMS))
    return unicodedata.normalize("NFKC", token).translate(_PLAIN_FORMS)


class _Part(NamedTuple):
    text: str
    readings: list[Reading]
    stands_alone: bool = False


class TokenReader:
    def __init__(self, words: Words, conventions: Conventions, affixer: Affixer) -> None:
        self._words = words
        self._conventions = conventions
        self._affixer = affixer
        self._numbers = Numbers(conventions)
        self._endings = conventions.endings or {
            form: affix
            for form, affix in affixer.suffixes.items()
            if 0 < len(form) <= _SHORT_ENDING and not affix.shifts
        }
        letters = r"[^\W\d_]+"
        self._atoms = re.compile(rf"({self._numbers.pattern})|({letters}(?:'{letters})*)|.", re.S)
        self._ending = re.compile(f"(?:{any_of(self._endings)})$", re.IGNORECASE)

    def read(self, token: str, query: Query) -> list[Reading]:
        """Nothing if any part cannot be said."""
        token = normalised(token)
        if len(words := token.split()) > 1 and not self._words.of_user(token, query):
            if listed := self._words.listed("-".join(words), query):
                return listed
            parts = [
                _Part(word, self._token(word, query), True)
                for word in words
                if not all(map(is_silent, word))
            ]
            return self._joined(parts, query)
        return self._token(token, query)

    def _token(self, token: str, query: Query, endings: int = 0) -> list[Reading]:
        stem, ending = self._without_ending(token) if endings < _MAX_ENDINGS else (token, "")
        # The dictionary knows no capitals, and would take IDs for the plural of id.
        if readings := self._whole(token, query, stem.isupper() and ending.islower()):
            return readings
        if (bare := self._trimmed(token)) != token:
            with_stop = f"{bare}." in token and self._words.listed(f"{bare}.", query)
            if with_stop and ("." in bare or not self._words.listed(bare, query)):
                return with_stop
            return self._token(bare, query, endings) if bare else []
        if ending:
            return self._with_ending(self._token(stem, query, endings + 1), ending, query)
        return self._joined(list(self._parts(token, query)), query)

    def _whole(self, token: str, query: Query, is_inflected_initialism: bool) -> list[Reading]:
        if readings := self._words.of_user(token, query):
            return readings
        if is_inflected_initialism or (token.isalpha() and token.isupper() and len(token) > 1):
            return []
        return self._words.listed(token, query)

    def _trimmed(self, token: str) -> str:
        """Without the punctuation around it, but for a sign of a number or a possessive."""
        start, end = 0, len(token)
        signs = _MINUS_SIGNS + self._conventions.decimal_mark
        while start < end and is_silent(token[start]):
            if token[start] in signs and re.match(r"\W?[0-9]", token[start + 1 :]):
                break
            start += 1
        while start < end and is_silent(token[end - 1]):
            end -= 1
        return token[start:end]

    def _without_ending(self, token: str) -> tuple[str, str]:
        if not (found := self._ending.search(token, 1)):
            return token, ""
        stem, ending = token[: found.start()], found[0]
        if ending[0].isalpha():
            follows_initialism = len(stem) > 1 and stem[-1].isupper()
            if follows_initialism and not stem[-2:].isupper():
                follows_initialism = self._words.has_entry(stem)  # PhDs, but not theKing.
            if not (ending.islower() and (follows_initialism or stem[-1].isdigit())):
                return token, ""
        return (stem, ending) if ending.lower() in self._endings else (token, "")

    def _with_ending(self, stems: list[Reading], ending: str, query: Query) -> list[Reading]:
        affix = self._endings[ending.lower()]
        morpheme = Morpheme(ending.lower(), ending, "inflection", True)
        readings = []
        for stem in stems:
            *before, (text, last) = stem.words or [("", stem.sounds)]
            last = self._affixer.with_ending(last, affix)
            words = (*before, (text + ending, last))
            reading = merged([stem], b"".join(sounds for _, sounds in words))
            readings.append(
                reading._replace(
                    morphemes=(*stem.morphemes, morpheme) if stem.morphemes else (),
                    categories=stem.categories,
                    words=words if before else (),
                )
            )
        return readings

    def _parts(self, token: str, query: Query) -> Iterator[_Part]:
        conventions = self._conventions
        atoms = list(self._atoms.finditer(token))
        texts = [*(atom[0] for atom in atoms), ""]
        is_number = [*(bool(atom[1]) for atom in atoms), False]
        index = 0
        while index < len(atoms):
            text, following = texts[index : index + 2]
            before_number, after_number = is_number[index + 1], is_number[index - 1]
            ways = None
            if is_number[index]:
                if following.lower() in conventions.ordinal_endings:
                    ways, index = self._numbers.ordinal(text), index + 1
                elif following in conventions.units:
                    ways, index = self._numbers.amount(text, following), index + 1
                else:
                    ways = self._numbers.plain(text)
            elif before_number and after_number and text in conventions.between_numbers:
                ways = [conventions.between_numbers[text]]
            elif atoms[index][2]:
                is_first = index == 0 and following == "-"
                is_mixed = before_number or after_number or "." in (following, texts[index - 1])
                yield from self._letters(text, query, is_first, is_mixed, texts)
            elif before_number and text in conventions.units:
                ways, index = self._numbers.amount(following, text), index + 1
            elif index == 0 and text in _MINUS_SIGNS:
                ways = [conventions.minus]
            elif text in conventions.units:
                ways = [conventions.signs.get(text) or conventions.units[text][1]]
            elif text in conventions.signs:
                ways = [conventions.signs[text]]
            elif not is_silent(text):
                ways = []
            if ways is not None:
                readings = reranked(each for way in ways for each in self._written_out(way, query))
                is_several = bool(readings and readings[0].words)
                spelling = ways[0] if ways else text
                yield _Part(spelling, readings, is_several or (after_number and not text.isdigit()))
            index += 1

    def _written_out(self, text: str, query: Query) -> list[Reading]:
        """The one reading of the words that stand for a number or a sign."""
        query = query._replace(n=1, category=None)
        parts = []
        pieces: list[_Part] = []
        words, start = text.split(), 0
        for place, word in enumerate(words, 1):
            pieces += [_Part(each, self._words.say(each, query)) for each in word.split("-")]
            if word in self._conventions.number_joiners and place < len(words):
                # It leans on the next word, and has no stress of its own.
                said = [Reading(self._words.weakened(each.sounds)) for each in pieces[-1].readings]
                pieces[-1] = _Part(word, said)
                continue
            parts.append(_Part(" ".join(words[start:place]), self._joined(pieces, query), True))
            pieces, start = [], place
        return [
            each._replace(source="guess" if each.source == "guess" else "morphemes")
            for each in self._joined(parts, query)
        ]

    def _letters(
        self, text: str, query: Query, is_first: bool, is_mixed: bool, atoms: list[str]
    ) -> Iterator[_Part]:
        """`is_first` if it starts a token before a hyphen; `is_mixed` beside a digit or a stop.

        `atoms` are all of the token's, and an empty one.
        """
        is_whole, is_paired = len(atoms) == 2, "&" in atoms
        prefix = self._affixer.prefixes.get(fold(text)) if is_first else None
        if prefix and not text.isupper() and not self._words.of_user(text, query):
            yield _Part(text, [Reading(prefix.sounds)])
            return
        runs = self._case_runs(text)
        if len(runs) > 1:
            if not is_whole and (readings := self._token(text, query)):
                yield _Part(text, readings)
                return
            if readings := self._words.derived(text, query):
                yield _Part(text, readings)
                return
        for run in runs:
            is_letter = len(run) == 1 and (is_first or is_mixed or len(runs) > 1 or run.isupper())
            if self._without_ending(run)[1] and (len(runs) > 1 or not is_whole):
                readings = self._token(run, query)
            elif readings := self._words.of_user(run, query):
                pass
            elif is_letter or (is_paired and run.isupper() and len(run) < _SHORT_INITIALISM):
                readings = self._spelled(run, query._replace(guess=True), "morphemes")
            elif run.isupper() or (is_mixed and len(run) <= _SHORT_INITIALISM):
                readings = self._initialism(run, query)
            else:
                readings = self._words.say(run, query)
            yield _Part(run, readings)

    def _case_runs(self, text: str) -> list[str]:
        """get, URLs, For. The capital after an apostrophe starts nothing: O'Neill."""
        if "'" in text or text.islower():
            return [text]
        kinds = "".join(["U" if letter.isupper() else "l" for letter in text])
        runs: list[str] = []
        for found in _CASE_RUNS.finditer(kinds):
            run = text[found.start() : found.end()]
            is_ending = run[0].isupper() and run[1:] in self._endings
            if runs and runs[-1].isupper() and is_ending:
                runs[-1] += run
            else:
                runs.append(run)
        return runs

    def _initialism(self, text: str, query: Query) -> list[Reading]:
        word = fold(text)
        spelled = self._spelled(text, query._replace(guess=True), "guess")
        if not spelled:
            return self._words.say(text, query)
        if listed := self._words.listed(text, query):
            phones = self._words.unstressed(spelled[0].sounds)
            as_letters = [each for each in listed if self._words.unstressed(each.sounds) == phones]
            if as_letters or word in self._conventions.spelled:
                return reranked([*(as_letters or [spelled[0]._replace(source="lexicon")]), *listed])
            is_doubtful = query.guess and len(word) <= _SHORT_INITIALISM
            return reranked([*listed, *spelled]) if is_doubtful else listed
        if derived := self._words.derived(text, query):
            return derived
        if self._conventions.sayable.fullmatch(word):
            return reranked([*self._words.say(word, query), *(spelled if query.guess else [])])
        if not query.guess:
            return []
        is_onset_odd = self._conventions.vowel_letters.isdisjoint(word[:2]) and len(word) > 3
        rest = self._words.listed(word[1:], query) if is_onset_odd else []
        if rest and word[2] in self._conventions.vowel_letters:
            # A letter and a word: JPEG.
            sounds = self._conventions.letter_names[word[0]] + self._words.demoted(rest[0].sounds)
            return reranked([Reading(sounds, source="guess"), *spelled])
        return spelled

    def _spelled(self, text: str, query: Query, source: str) -> list[Reading]:
        names = [self._conventions.letter_names.get(letter, b"") for letter in fold(text)]
        if all(names):
            return [Reading(stressed_last(names), source=source)]
        return self._words.say(text, query) if len(text) == 1 else []

    def _joined(self, parts: list[_Part], query: Query) -> list[Reading]:
        """One word with the last of its parts' stresses, unless some part stands alone."""
        if len(parts) < 2:
            return parts[0].readings if parts else []
        is_several = any(part.stands_alone for part in parts)
        readings = []
        for row in combinations([part.readings for part in parts], query.n):
            words = [
                word
                for part, each in zip(parts, row, strict=True)
                for word in each.words or [(part.text, self._words.stressed(each.sounds))]
            ]
            if is_several:
                reading = merged(row, b"".join(sounds for _, sounds in words))
            else:
                reading = merged(row, self._words.joined(each.sounds for each in row))
            morphemes = tuple(
                morpheme
                for part, each in zip(parts, row, strict=True)
                for morpheme in each.morphemes
                or [Morpheme(part.text, part.text, "root", each.source != "guess")]
            )
            readings.append(
                reading._replace(morphemes=morphemes, words=tuple(words) if is_several else ())
            )
        return readings
