"""Shift-reduce and top-down parsing: each tries one step after another, and backs up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import log
from typing import NamedTuple

from treewright.proposals.grammars.grammar import Derivation, Grammar, Parse, Parsing, Rule

_HEADINGS = ("Step", "Stack", "Words read")
Leaves = Sequence[Sequence[str]]


class _State(NamedTuple):
    """A parser's stack, and how many words it has read.

    `step` led here: a rule, or the symbol that a word was read as.
    """

    stack: tuple[str, ...]
    read: int
    step: Rule | str = ""
    empties: int = 0


Moves = Callable[[_State], Iterator[_State]]


def shift_reduce(grammar: Grammar, leaves: Leaves, most: int, steps: int) -> Parsing:
    """Parse bottom-up, trying to reduce before shifting.

    It stops after `most` parses or so many `steps`.
    """
    by_right = defaultdict(list)
    known = set(grammar.symbols)
    for rule in grammar.rules:
        by_right[rule.right].append(rule)
    lengths = sorted(set(map(len, by_right)), reverse=True)

    def moves(state: _State) -> Iterator[_State]:
        stack, read, _, empties = state
        for length in (length for length in lengths if length <= len(stack)):
            for rule in by_right.get(stack[len(stack) - length :], ()):
                yield _State(
                    (*stack[: len(stack) - length], rule.left), read, rule, empties + (not length)
                )
        if read < len(leaves):
            for symbol in leaves[read]:
                if symbol in known:
                    yield _State((*stack, symbol), read + 1, symbol, empties)

    search = _Search(moves, ((grammar.start,), len(leaves)), ("reduce", "shift"), most, steps)
    return search.run(_State((), 0), bottom_up=True)


def top_down(grammar: Grammar, leaves: Leaves, most: int, steps: int) -> Parsing:
    """Parse by recursive descent, until there are `most` parses or the `steps` are used up.

    Left recursion ends where more symbols wait than there are words.
    """
    nullable: set[str] = set()
    while found := {r.left for r in grammar.rules if nullable.issuperset(r.right)} - nullable:
        nullable |= found

    def moves(state: _State) -> Iterator[_State]:
        stack, read, _, empties = state
        if not stack:
            return
        if read < len(leaves) and stack[0] in leaves[read]:
            yield _State(stack[1:], read + 1, stack[0], empties)
        for rule in grammar.expansions.get(stack[0], ()):
            waiting = rule.right + stack[1:]
            if sum(symbol not in nullable for symbol in waiting) <= len(leaves) - read:
                yield _State(waiting, read, rule, empties + len(nullable.intersection(rule.right)))

    search = _Search(moves, ((), len(leaves)), ("expand", "match"), most, steps)
    return search.run(_State((grammar.start,), 0), bottom_up=False)


class _Search:
    """A depth-first search through a parser's states, which keeps a trace.

    Empty symbols could pile up for ever, so none is allowed at first, then one, and so on.
    """

    def __init__(
        self, moves: Moves, goal: object, verbs: tuple[str, str], most: int, steps: int
    ) -> None:
        self._moves = moves
        self._goal = goal
        self._verbs = verbs
        self._most = most
        self._steps = steps
        self._trace: list[tuple[str, ...]] = []

    def run(self, first: _State, *, bottom_up: bool) -> Parsing:
        parses: list[Parse] = []
        allowed = -1
        needs_more = True
        while needs_more:
            allowed = allowed + 1
            needs_more = False
            path = {first[:2]: first}
            untried = [self._moves(first)]
            while untried:
                if len(self._trace) >= self._steps or len(parses) >= self._most:
                    return Parsing(parses, _HEADINGS, self._trace, stopped=len(parses) < self._most)
                state = next(untried[-1], None)
                if state is None:
                    untried.pop()
                    path.popitem()
                    if untried:
                        self._note("back up", next(reversed(path.values())))
                elif state.empties > allowed:
                    needs_more = True
                elif state[:2] not in path:
                    path[state[:2]] = state
                    untried.append(self._moves(state))
                    rule_verb, word_verb = self._verbs
                    verb = word_verb if isinstance(state.step, str) else rule_verb
                    self._note(f"{verb} {state.step}", state)
                    if state[:2] == self._goal and state.empties == allowed:
                        parses.append(_assembled(list(path.values())[1:], bottom_up))
                        self._note("accept", state)
        return Parsing(parses, _HEADINGS, self._trace)

    def _note(self, what: str, state: _State) -> None:
        self._trace.append((what, " ".join(state.stack), str(state.read)))


def _assembled(path: list[_State], bottom_up: bool) -> Parse:
    stack: list[Derivation] = []
    leaves_first = path if bottom_up else path[::-1]
    for _, read, step, _ in leaves_first:
        if isinstance(step, str):
            stack.append(Derivation(step, (), read - 1))
        else:
            children = tuple(stack.pop() for _ in step.right)
            stack.append(Derivation(step.left, children[::-1] if bottom_up else children))
    rules = (state.step for state in path if isinstance(state.step, Rule))
    return Parse(stack[0], sum(log(rule.probability) for rule in rules))
