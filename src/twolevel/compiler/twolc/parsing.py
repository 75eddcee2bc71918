"""From the text of a twolc file to its syntax tree."""

import re
from functools import cache
from importlib import resources
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from twolevel.compiler.syntax_errors import place_and_name, short_tokens, within_limits
from twolevel.compiler.twolc.syntax import (
    ANY,
    Arrow,
    Context,
    Expression,
    Name,
    Operation,
    Operator,
    Pair,
    Rule,
    RuleFile,
    Variable,
    VariableBlock,
)
from twolevel.errors import GrammarError
from twolevel.files.source import Source

MAX_POWER = 1000

_SIDES = re.compile(r"((?:%.|[^:])*)(:?)(.*)")
_CLOSERS = {"RSQB": "]", "RPAR": ")", "RBRACE": "}"}
_SECTIONS = ("Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules")


class _MistakeError(Exception):
    """An offset and a message, from code that does not know the source."""


@cache
def _parser() -> Lark:
    grammar = resources.files(__package__).joinpath("twolc.lark").read_text("utf-8")
    return Lark(
        grammar,
        parser="lalr",
        lexer="basic",
        transformer=_TreeBuilder(),
        # Lark calls back for a terminal that holds keywords only if it comes last.
        lexer_callbacks=short_tokens("RULE_NAME", "PAIR"),
    )


def parse(source: Source) -> RuleFile:
    state: Any = _parser().parse_interactive(source.text)
    try:
        with within_limits(source):
            return RuleFile(source, **state.resume_parse())
    except _MistakeError as mistake:
        raise source.error(*mistake.args) from None
    except UnexpectedCharacters as error:
        raise _stray_character(source, error.pos_in_stream or 0) from None
    except UnexpectedToken as error:
        raise _misplaced_token(source, error.token, state.accepts()) from None


def _stray_character(source: Source, offset: int) -> GrammarError:
    character = source.text[offset]
    problem = {
        '"': "this quote is not closed on its line",
        "%": "'%' has nothing to escape",
        "^": "'^' needs a number after it",
    }.get(character, f"unexpected '{character}'")
    return source.error(offset, f"{problem}; write %{character} for the symbol itself")


def _misplaced_token(source: Source, token: Token, expected: set[str]) -> GrammarError:
    offset, found = place_and_name(token)
    closers = [closer for name, closer in _CLOSERS.items() if name in expected]
    if closers:
        advice = f"expected '{closers[0]}'"
    elif token in _CLOSERS.values():
        advice = "no such bracket is open"
    elif "ARROW" in expected:
        advice = "expected one of => <= <=> /<="
    elif "LONG_ARROW" in expected:
        advice = "expected one of ==> <== <==> /<=="
    elif "RULE_NAME" in expected and "UNDERSCORE" not in expected:
        advice = "expected a rule's name in double quotes"
    elif "UNDERSCORE" in expected and token.type in ("ARROW", "LONG_ARROW"):
        advice = "each rule starts with its name in double quotes"
    elif "UNDERSCORE" in expected:
        advice = "expected a context, with '_' in the place of the centre"
    elif ("RULES" in expected and "SEMICOLON" not in expected) or token in _SECTIONS[:-1]:
        advice = f"the sections are {', '.join(_SECTIONS)}, in this order, and ';' ends each list"
    elif "EQUAL" in expected:
        advice = "expected '='"
    elif "IN" in expected:
        advice = "expected 'in'"
    elif "SEMICOLON" in expected and (token.type in ("$END", "RULE_NAME") or token.isalpha()):
        advice = "a ';' is missing before it"
    elif "SEMICOLON" in expected:
        advice = f"is a ';' missing before it, or a '%' to make {token[0]} a symbol?"
    else:
        advice = "expected a symbol"
    return source.error(offset, f"did not expect {found}: {advice}")


def _offset(token: Token) -> int:
    return token.start_pos or 0


def _is_choice_of_pairs(expression: Expression) -> bool:
    parts = [expression]
    for part in parts:
        if isinstance(part, Operation):
            if part.operator is not Operator.UNION:
                return False
            parts += part.operands
    return True


class _TreeBuilder(Transformer[Token, Any]):
    """Each method gets the children of the production in twolc.lark that has its name."""

    def _name(self, token: Token) -> Name:
        if not self.pair([token]).bare or token == ANY:
            raise _MistakeError(
                _offset(token), f"expected one symbol or name here, not the pair '{token}'"
            )
        return Name(str(token), _offset(token))

    def start(self, children: list[Any]) -> dict[str, Any]:
        """The fields of a RuleFile."""
        sections = [child for child in children if isinstance(child, tuple)]
        return dict(sections, rules=tuple(child for child in children if isinstance(child, Rule)))

    def alphabet(self, tokens: list[Token]) -> tuple[str, tuple[Pair, ...]]:
        pairs = tuple(self.pair([token]) for token in tokens)
        for pair in pairs:
            if ANY in (pair.lexical, pair.surface):
                raise _MistakeError(
                    pair.offset, "a pair in the Alphabet needs a symbol on each side of its colon"
                )
        return "alphabet", pairs

    def diacritics(self, tokens: list[Token]) -> tuple[str, tuple[Name, ...]]:
        return "diacritics", tuple(map(self._name, tokens))

    def variables(self, tokens: list[Token]) -> None:
        """Variables need no declaration."""

    def sets(self, children: list[Any]) -> tuple[str, tuple[Any, ...]]:
        return "sets", tuple(children)

    def set(self, tokens: list[Token]) -> tuple[Name, tuple[Name, ...]]:
        return self._name(tokens[0]), tuple(map(self._name, tokens[1:]))

    def definitions(self, children: list[Any]) -> tuple[str, tuple[Any, ...]]:
        return "definitions", tuple(children)

    def definition(self, children: list[Any]) -> tuple[Name, Expression]:
        return self._name(children[0]), children[1]

    def rule(self, children: list[Any]) -> Rule:
        name, centre, arrow, contexts, exceptions, where = children
        string_centre = arrow.type == "LONG_ARROW"
        if not string_centre and not _is_choice_of_pairs(centre):
            raise _MistakeError(
                _offset(arrow),
                f"the centre before '{arrow}' must be one pair, or pairs joined by '|'; "
                "write a longer one as <[ ... ]> with one of ==> <== <==> /<==",
            )
        kind = Arrow(arrow.replace("==", "="))
        return Rule(
            name[1:-1], _offset(name), centre, string_centre, kind, contexts, exceptions, where
        )

    def contexts(self, children: list[Any]) -> tuple[Any, ...]:
        return tuple(children)

    exceptions = contexts

    def where(self, blocks: list[VariableBlock]) -> tuple[VariableBlock, ...]:
        return tuple(block for block in blocks if block.variables)

    def context(self, children: list[Expression]) -> Context:
        return Context(*children)

    def block(self, children: list[Any]) -> VariableBlock:
        return VariableBlock(tuple(children[:-1]), children[-1] or "freely")

    def matcher(self, tokens: list[Token]) -> str:
        return str(tokens[0])

    def variable(self, tokens: list[Token]) -> Variable:
        if len(tokens) == 1:
            raise _MistakeError(_offset(tokens[0]), f"the variable {tokens[0]} has no values")
        return Variable(*self.set(tokens))

    def expression(self, children: list[Any]) -> Expression:
        """The binary operators are equals, and group from the left."""
        operator, operands = Operator(children[1]), [children[0]]
        for sign, operand in zip(children[1::2], children[2::2], strict=True):
            if sign != operator.value:
                operator, operands = Operator(sign), [Operation(operator, tuple(operands))]
            operands.append(operand)
        return Operation(operator, tuple(operands))

    def sequence(self, children: list[Expression]) -> Expression:
        return Operation(Operator.SEQUENCE, tuple(children))

    def ignoring(self, children: list[Expression]) -> Expression:
        return Operation(Operator.IGNORING, tuple(children))

    def prefixed(self, children: list[Any]) -> Expression:
        return Operation(Operator(children[0]), (children[1],))

    def suffixed(self, children: list[Any]) -> Expression:
        expression: Expression = children[0]
        for suffix in children[1:]:
            expression = Operation(Operator.REPETITION, (expression,), self._bounds(suffix))
        return expression

    def _bounds(self, suffix: Token) -> tuple[int, int | None]:
        if suffix.type == "REPEAT":
            return int(suffix == "+"), None
        counts = [float(count) for count in suffix[1:].split(",")]
        if max(counts) > MAX_POWER:
            raise _MistakeError(_offset(suffix), f"a power can be at most {MAX_POWER}")
        if counts[0] > counts[-1]:
            raise _MistakeError(_offset(suffix), "the smaller count must come first")
        return int(counts[0]), int(counts[-1])

    def optional(self, children: list[Expression]) -> Expression:
        return Operation(Operator.REPETITION, (children[0],), (0, 1))

    def pair(self, tokens: list[Token]) -> Pair:
        ((lexical, colon, surface), *_) = _SIDES.findall(tokens[0])
        if not colon:
            return Pair(lexical, lexical, _offset(tokens[0]), bare=True)
        return Pair(lexical or ANY, surface or ANY, _offset(tokens[0]), bare=False)
