"""One two-level rule, as the least automaton over pairs that accepts what the rule does."""

from collections import defaultdict
from difflib import get_close_matches

from twolevel.compiler.twolc.alphabet import EDGE_PAIR, OTHER_PAIR, spell_pair
from twolevel.compiler.twolc.ruleset import REJECT, CompiledRule, RuleSet, Table
from twolevel.drawing.graph import BLUE, GREEN, RED, Graph, listed
from twolevel.errors import InputError

_MAX_STATES = 20_000
_SHOWN_STATES = 500
_READABLE_ARROWS = 30
_SPELT_PAIRS = 3
_LEGEND_PAIRS = 47


def find_rule(rules: RuleSet, name: str | None) -> CompiledRule:
    """By its name, its number from 1, or a part of its name that no other has."""
    names = [rule.syntax.name for rule in rules.rules]
    if not names:
        raise InputError("the file has no rules")
    wanted = name or ""
    numbers = range(len(names))
    found = (
        [at for at in numbers if names[at] == name]
        or [at for at in numbers if str(at + 1) == name]
        or [at for at in numbers if wanted.casefold() in names[at].casefold()]
    )
    if len(found) == 1:
        return rules.rules[found[0]]
    close = get_close_matches(wanted, names)
    offered = found or [at for at in numbers if names[at] in close] or numbers
    problem = f"{'several rules match' if found else 'no rule matches'} {name!r}; " if name else ""
    choices = "".join(f'\n  {at + 1}  "{names[at]}"' for at in offered)
    raise InputError(f"{problem}give --rule one of these names or numbers:{choices}")


def draw_rule(rules: RuleSet, rule: CompiledRule) -> Graph:
    pairs = rules.alphabet.pairs
    alike = defaultdict(list)
    for pair in range(len(pairs)):
        if pair != EDGE_PAIR:
            alike[tuple(int(table.class_of[pair]) for table in rule.tables)].append(pair)
    moves, final = _minimal(*_product(rule, [group[0] for group in alike.values()]))
    columns: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for column, group in zip(zip(*moves, strict=True), alike.values(), strict=True):
        columns[column] += group

    graph = Graph(f'"{rule.syntax.name}"')
    names: list[list[str]] = []
    sets = 0
    for group in columns.values():
        spelt = [spell_pair(*pairs[pair]) for pair in sorted(group)]
        if OTHER_PAIR in group:
            spelt = ["other"]
        elif len(spelt) > _SPELT_PAIRS:
            sets += 1
            graph.legend += f"[{sets}] = {listed(spelt, _LEGEND_PAIRS, 8)}".split("\n")
            spelt = [f"[{sets}]"]
        names.append(spelt)
    graph.legend.append("other = any pair that is not named here")
    rows = list(zip(*columns, strict=True))
    if sum(len(set(row) - {REJECT}) for row in rows) <= _READABLE_ARROWS:
        _add_arrows(graph, names, rows, final)
    else:
        _add_table(graph, names, rows, final)
    return graph


def _add_arrows(
    graph: Graph, names: list[list[str]], rows: list[tuple[int, ...]], final: list[bool]
) -> None:
    graph.legend.append("A pair with no arrow is forbidden. Words end in a double circle.")
    for state, row in enumerate(rows):
        graph.state(state, final[state])
        labels: dict[int, list[str]] = defaultdict(list)
        for target, spelt in zip(row, names, strict=True):
            if target != REJECT:
                labels[target] += spelt
        for target, spelt in labels.items():
            rest = [name for each in names for name in each if name not in spelt]
            if len(rest) + 2 < len(spelt):
                spelt = ["all but", *rest] if rest else ["all"]
            graph.edge(state, target, listed(spelt, len(spelt), 4))


def _add_table(
    graph: Graph, names: list[list[str]], rows: list[tuple[int, ...]], final: list[bool]
) -> None:
    graph.legend.append("Each row is a state, and each cell the next one. Red is forbidden.")
    graph.legend.append("Words start in state 0 and end in a green state.")
    if len(rows) > _SHOWN_STATES:
        graph.notices.append(f"Only the first {_SHOWN_STATES} of {len(rows):,} states are shown.")
    cells = [[("", BLUE), *(("\n".join(spelt), BLUE) for spelt in names)]]
    for state, row in enumerate(rows[:_SHOWN_STATES]):
        targets = (("-", RED) if to == REJECT else (str(to), "white") for to in row)
        cells.append([(str(state), GREEN if final[state] else BLUE), *targets])
    graph.table(cells)


def _product(rule: CompiledRule, pairs: list[int]) -> tuple[list[list[int]], list[bool]]:
    """The rule's tables run together, between the edges of the word."""
    tables = rule.tables

    def step(states: tuple[int, ...], pair: int) -> tuple[int, ...]:
        return tuple(_move(table, state, pair) for table, state in zip(tables, states, strict=True))

    found = [step((0,) * len(tables), EDGE_PAIR)]
    numbers = {found[0]: 0}
    moves, final = [], []
    for states in found:
        if len(found) > _MAX_STATES:
            raise InputError(
                f'rule "{rule.syntax.name}" has over {_MAX_STATES:,} states: too many to draw'
            )
        targets = [step(states, pair) for pair in pairs]
        for target in targets:
            if REJECT not in target and target not in numbers:
                numbers[target] = len(found)
                found.append(target)
        moves.append([REJECT if REJECT in target else numbers[target] for target in targets])
        ends = zip(tables, step(states, EDGE_PAIR), strict=True)
        final.append(all(end != REJECT and table.final[end] for table, end in ends))
    return moves, final


def _move(table: Table, state: int, pair: int) -> int:
    return REJECT if state == REJECT else int(table.moves[state, table.class_of[pair]])


def _minimal(moves: list[list[int]], final: list[bool]) -> tuple[list[list[int]], list[bool]]:
    # REJECT indexes the sink that is added last, so dead ends merge with it.
    rows = [*moves, [REJECT] * len(moves[0])]
    blocks = [int(each) for each in (*final, False)]
    while True:
        keys: dict[tuple[int, ...], int] = {}
        refined = [
            keys.setdefault((block, *(blocks[to] for to in row)), len(keys))
            for block, row in zip(blocks, rows, strict=True)
        ]
        if refined == blocks:
            break
        blocks = refined
    members = {block: state for state, block in enumerate(blocks[:-1]) if block != blocks[REJECT]}
    numbers = {block: number for number, block in enumerate(members)}
    kept = list(members.values()) or [0]
    merged = [[numbers.get(blocks[to], REJECT) for to in moves[state]] for state in kept]
    return merged, [final[state] for state in kept]
