"""Reads lexc text. A whole entry is one pattern match, which keeps large lexicons quick."""

import re
import sys
from collections.abc import Sequence

from twolevel.compiler.lexc.syntax import (
    END_OF_WORD,
    Definition,
    Entry,
    JoinedSource,
    Lexc,
    Lexicon,
    unescape,
)
from twolevel.compiler.limits import MAX_FORM, MAX_TOKEN
from twolevel.compiler.regex.parsing import ExpressionParser
from twolevel.compiler.regex.syntax import HEAVY_WEIGHT, MAX_WEIGHT
from twolevel.errors import GrammarError
from twolevel.files.source import Source
from twolevel.progress import Progress, no_progress

_ENTRIES_PER_REPORT = 1 << 14

# Only ASCII white space separates: a no-break space is a symbol.
_GAP = r"(?:[ \t\r\n]++|![^\n]*+)*+"
_LETTER = r'[^\x00-\x20\x7f<>%!;:"]'
_WORD = rf"(?:{_LETTER}++|%[^\x00-\x1f])++"
_GLOSS = r'"[^"\n]*+"'
# A brace that is not closed takes what follows it, or each later one would search the line again.
# For the same reason, only so many escapes are followed in search of a closing quote.
_QUOTED = r'%.|"(?:[^"\\\n]++|\\.){0,200}+"|"[^"\n]*+"|\{[^}\n]*+\}|\{[^>;\n]*+|\^[<>]'
_EXPRESSION = rf"(?:{_QUOTED}|![^\n>]*+|[^>;])*+"
_KEYWORD = r"(?:LEXICON[ \t]|Lexicon[ \t]|END(?![^ \t\r\n]))"
_SIDE = rf"(?:(?!LEXICON[ \t])({_WORD}))?"

_SKIP = re.compile(_GAP)
_NAME = re.compile(_WORD)
_ENTRY = re.compile(
    rf"(?:<({_EXPRESSION})>|{_SIDE}{_GAP}(?:(:){_GAP}{_SIDE})?){_GAP}"
    rf"({_WORD}){_GAP}({_GLOSS})?{_GAP};{_GAP}"
)
_MAYBE_KEYWORD = re.compile(_KEYWORD)
_HEADING = re.compile(rf"(LEXICON|Lexicon)[ \t]++({_WORD})")
_END = re.compile(r'END(?![^ \t\r\n])(?![ \t]*[;"])')
_SECTION = re.compile(
    r"(?:(?P<symbols>Multichar_Symbols|MULTICHAR_SYMBOLS|Alphabets|ALPHABETS)"
    r"|(?P<definitions>Definitions|DEFINITIONS|Declarations|DECLARATIONS)"
    r"|(?P<noflags>NOFLAGS|NoFlags))(?![^ \t\r\n!])"
)
_DEFINITION_NAME = re.compile(rf"((?:(?!=){_LETTER}|%.)++){_GAP}=")
_DEFINITION_BODY = re.compile(rf"((?:{_QUOTED}|![^\n]*+|[^;])*+);")
_TOKEN = re.compile(
    rf"(?P<word>{_WORD})|(?P<gloss>{_GLOSS})|(?P<expression><{_EXPRESSION}>)|(?P<mark>[:;])"
)
_WEIGHT = re.compile(r"weight:[^-.0-9]*(-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)?")

# Every way in which a good entry can begin, in tokens: word, gloss, expression and colon.
_ENTRY_BEGINNING = re.compile(r"(?:e|w|w?:w?)?(?:wg?)?")


def parse_lexc(sources: Sequence[Source], progress: Progress = no_progress) -> Lexc:
    """Parse the sources as if they were concatenated. Raises GrammarError at the first mistake."""
    return LexcParser(JoinedSource(sources), progress).parse()


class LexcParser:
    """Stops at the first mistake, unless a subclass overrides `_recover`."""

    def __init__(self, source: Source, progress: Progress) -> None:
        self._source = source
        self._text = source.text
        self._progress = progress
        self._expressions = ExpressionParser(source)
        self._symbols: dict[str, int] = {}
        self._definitions: list[Definition] = []
        self._lexicons: dict[str, Lexicon] = {}
        self._entry_start = 0

    def parse(self) -> Lexc:
        position = self._preamble()
        while heading := self._heading(position):
            position = self._lexicon(heading)
        if not self._lexicons:
            raise self._source.error(len(self._text.rstrip()), "the grammar has no LEXICON")
        return Lexc(self._source, self._symbols, tuple(self._definitions), self._lexicons)

    def _recover(self, error: GrammarError, start: int, entries: list[Entry] | None) -> int:
        """Where to go on after a mistake in what begins at `start`, among `entries` if any."""
        raise error

    def _complain(self, error: GrammarError) -> None:
        """A mistake that does not hinder the reading."""
        raise error

    def _skip(self, position: int) -> int:
        gap = _SKIP.match(self._text, position)
        return gap.end() if gap else position

    def _begins_line(self, position: int) -> bool:
        while position and self._text[position - 1] in " \t":
            position -= 1
        return position == 0 or self._text[position - 1] == "\n"

    def _heading(self, position: int) -> re.Match[str] | None:
        heading = _HEADING.match(self._text, position)
        if heading and (heading[1] == "LEXICON" or self._begins_line(position)):
            return heading
        return None

    def _ends_section(self, position: int) -> bool:
        return bool(
            position == len(self._text)
            or self._heading(position)
            or (_END.match(self._text, position) and self._begins_line(position))
        )

    def _preamble(self) -> int:
        section = None
        position = self._skip(0)
        while not self._ends_section(position):
            keyword = _SECTION.match(self._text, position)
            if keyword and self._begins_line(position):
                section, position = keyword.lastgroup, keyword.end()
            elif section == "definitions":
                try:
                    position = self._definition(position)
                except GrammarError as error:
                    position = self._recover(error, position, None)
            elif section == "noflags" and self._text[position] == ";":
                section, position = None, position + 1
            elif section is None:
                message = "expected Multichar_Symbols, Definitions or LEXICON"
                self._complain(self._source.error(position, message))
                section = "symbols"
            elif name := _NAME.match(self._text, position):
                self._check_length(name, 0)
                if section == "symbols":
                    self._symbols.setdefault(unescape(name[0]), position)
                position = name.end()
            else:
                self._complain(self._stray_character(position))
                position += 1
            position = self._skip(position)
        return position

    def _definition(self, position: int) -> int:
        name = _DEFINITION_NAME.match(self._text, position)
        if not name:
            raise self._source.error(position, "expected a definition: Name = expression ;")
        self._check_length(name, 1)
        body = _DEFINITION_BODY.match(self._text, name.end())
        if not body or re.search(r"(?m)^[ \t]*LEXICON[ \t]", body[1]):
            raise self._source.error(position, f"the definition of {name[1]} has no closing ';'")
        expression = self._expressions.parse(*body.span(1))
        self._definitions.append(Definition(position, unescape(name[1]), expression))
        return body.end()

    def _lexicon(self, heading: re.Match[str]) -> int:
        self._check_length(heading, 2)
        name, offset = heading[2], heading.start(2)
        if name == END_OF_WORD:
            self._complain(self._source.error(offset, "'#' ends a word, and cannot name a lexicon"))
        if name in self._lexicons:
            first = self._source.locate(self._lexicons[name].offset)
            message = f"LEXICON {name} is already defined at {first}"
            self._complain(self._source.error(offset, message))
        entries: list[Entry] = []
        position = self._skip(heading.end())
        if self._ends_section(position):
            self._complain(self._source.error(offset, f"LEXICON {name} has no entries"))
        while not self._ends_section(position):
            try:
                position = self._entries(position, entries)
                if not self._ends_section(position):
                    raise self._bad_entry(position)
            except GrammarError as error:
                position = self._skip(self._recover(error, self._entry_start, entries))
        if name != END_OF_WORD:
            self._lexicons.setdefault(name, Lexicon(offset, name, [])).entries.extend(entries)
        return position

    def _entries(self, position: int, entries: list[Entry]) -> int:
        text = self._text
        self._entry_start = position
        while match := _ENTRY.match(text, position):
            if _MAYBE_KEYWORD.match(text, position) and self._ends_section(position):
                break
            if len(entries) % _ENTRIES_PER_REPORT == 0:
                self._progress("reading the lexicon", position, len(text))
            expression, upper, colon, lower, continuation, gloss = match.groups()
            if match.end() - position > MAX_TOKEN:
                self._check_length(match, 2, MAX_FORM)
                self._check_length(match, 4, MAX_FORM)
                self._check_length(match, 5)
            entries.append(
                Entry(
                    position,
                    upper or "",
                    (lower or "") if colon else None,
                    None if expression is None else self._expressions.parse(*match.span(1)),
                    sys.intern(continuation),
                    match.start(5),
                    self._weight(gloss, match.start(6)) if gloss else 0.0,
                )
            )
            position = self._entry_start = match.end()
        return position

    def _check_length(self, match: re.Match[str], group: int, limit: int = MAX_TOKEN) -> None:
        if match.end(group) - match.start(group) > limit:
            message = f"this has over {limit:,} characters, which is the limit"
            raise self._source.error(match.start(group), message)

    def _weight(self, gloss: str, offset: int) -> float:
        match = _WEIGHT.search(gloss)
        if not match:
            return 0.0
        if not match[1]:
            raise self._source.error(offset + match.start(), "expected a number after 'weight:'")
        weight = float(match[1])
        if abs(weight) > MAX_WEIGHT:
            raise self._source.error(offset + match.start(1), HEAVY_WEIGHT)
        return weight

    def _bad_entry(self, start: int) -> GrammarError:
        """Go through an entry that did not match, token by token, to find what is wrong."""
        shape = ""
        position = previous_end = start
        line_end = None
        while not self._ends_section(position):
            token = _TOKEN.match(self._text, position)
            if not token:
                return self._stray_character(position)
            if token.lastgroup != "expression":
                self._check_length(token, 0, MAX_FORM)
            elif not shape:
                # It may have been cut short by the `>` of an arrow.
                self._expressions.parse(position + 1, token.end() - 1)
            if line_end is None and "\n" in self._text[previous_end:position]:
                line_end = previous_end
            kind = token[0] if token.lastgroup == "mark" else str(token.lastgroup)[0]
            shape += kind
            if not _ENTRY_BEGINNING.fullmatch(shape):
                if line_end is not None and kind != ";":
                    break
                return self._source.error(position, _misplaced(token[0], shape))
            previous_end = token.end()
            position = self._skip(previous_end)
        return self._source.error(
            previous_end if line_end is None else line_end,
            "this entry is unfinished: it must end in a continuation class (or '#') and ';'",
        )

    def _stray_character(self, position: int) -> GrammarError:
        character = self._text[position]
        if character == "%":
            message = "'%' has nothing to escape; write '%%' for the sign itself"
        elif character.isprintable():
            closer = {"<": "'>'", '"': "quote"}.get(character)
            problem = f"has no closing {closer}" if closer else "is not allowed here"
            message = f"'{character}' {problem}; write '%{character}' for the character itself"
        else:
            message = f"the control character U+{ord(character):04X} is not allowed"
        return self._source.error(position, message)


def _misplaced(token: str, shape: str) -> str:
    if token == ";":
        return "expected a continuation class (or '#') before ';'"
    if token == ":":
        return "unexpected ':'; write '%:' for the character itself"
    if shape.endswith("gg"):
        return 'an entry takes one quoted string; write "gloss weight: 1" for both'
    if shape.endswith("g"):
        return "a quoted string must follow the continuation class; write '%\"' for a quote"
    if shape.endswith("e"):
        return "a <...> expression must be the whole form; write '%<' for the character itself"
    return f"expected ';' before '{token}'; write '% ' for a space inside a form"
