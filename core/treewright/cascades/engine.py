"""Running a cascade. An automaton first finds its path, and then does the actions along it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from treewright.cascades.automata import Automaton, CascadeError
from treewright.cascades.output import Move, Output
from treewright.cascades.steps import NOTHING, TOKEN, ArcStep, TokenTest, step_of
from treewright.cascades.tokens import Constituent

_MOST_VISITS = 1000
_MOST_CALLS = 40
_MOST_MOVES = 2_000_000
_DEEPEST = 60


class _Machine(NamedTuple):
    """An automaton with its arcs compiled, by state and in order of priority."""

    automaton: Automaton
    steps: dict[str, list[ArcStep]]

    def opening(self, kind: str) -> list[ArcStep]:
        return [step for step in self.steps[self.automaton.start] if step.kind == kind]


class _Level:
    """The automata that run in one pass. With `inside`, they run within the chunks that pass it."""

    def __init__(self, inside: TokenTest | None) -> None:
        self.inside = inside
        self.machines = list[_Machine]()
        self._ready: dict[tuple[str, str, str], list[_Machine]] = {}

    def ready_for(self, token: Constituent) -> list[_Machine]:
        """The automata that may start at this token."""
        key = token.tag, token.form, token.lemma
        if key not in self._ready:
            self._ready[key] = [
                machine
                for machine in self.machines
                if any(
                    step.test(token) or step.kind not in (TOKEN, "down", "next") or step.is_negated
                    for step in machine.steps[machine.automaton.start]
                )
            ]
        return self._ready[key]


class Cascade:
    """Compiled automata that chunk a sentence, level by level.

    Raises `CascadeError`, when it is made and when it runs. For one thread at a time.
    """

    def __init__(self, automata: Sequence[Automaton]) -> None:
        self._machines = {each.name.split(".", 2)[2]: _compiled(each) for each in automata}
        self._inserters: list[_Machine] = []
        levels: dict[object, _Level] = {}
        machines = [_compiled(each) for each in sorted(automata, key=lambda each: each.level)]
        self._machines |= {machine.automaton.name: machine for machine in machines}
        for machine in machines:
            steps = [step for steps in machine.steps.values() for step in steps]
            for step in steps:
                if step.kind == "call" and step.argument not in self._machines:
                    raise CascadeError(
                        f"No automaton is called {step.argument}.", machine.automaton, step.arc
                    )
            if any(step.kind == "new" for step in steps):
                self._inserters.append(machine)
            elif not machine.opening("subAutomaton"):
                inside = next((step.test for step in machine.opening("modifyIn")), None)
                levels.setdefault(
                    (machine.automaton.level, inside), _Level(inside)
                ).machines.append(machine)
        self._levels = list(levels.values())
        self._moves = 0

    def run(self, tokens: Sequence[Constituent]) -> list[Constituent]:
        self._moves = 0
        current = list(tokens)
        for level in self._levels:
            current = (
                self._within(level, current, 0) if level.inside else self._pass(level, current)
            )
        return current

    def place_for(self, new: Constituent, tokens: list[Constituent]) -> int | None:
        """Where the first insertion automaton that succeeds puts a token."""
        self._moves = 0
        for machine in self._inserters:
            for start in range(len(tokens) + 1):
                for move in self._path(machine, tokens, start, 0, new)[0]:
                    if ["insert"] in move.step.actions:
                        return move.place
        return None

    def _within(self, level: _Level, tokens: list[Constituent], depth: int) -> list[Constituent]:
        """Run a level on the children of every chunk that it modifies, innermost first."""

        def modified(chunk: Constituent) -> Constituent:
            assert level.inside and chunk.children is not None
            children = self._within(level, chunk.children, depth + 1)
            return replace(
                chunk, children=self._pass(level, children) if level.inside(chunk) else children
            )

        return [t if t.children is None or depth > _DEEPEST else modified(t) for t in tokens]

    def _pass(self, level: _Level, tokens: list[Constituent]) -> list[Constituent]:
        """Run a level once from left to right. At each place the first automaton to match wins."""
        output = list[Constituent]()
        place = 0
        while place < len(tokens):
            for machine in level.ready_for(tokens[place]):
                if found := self._match(machine, tokens, place, 0):
                    output += found[0]
                    place = found[1]
                    break
            else:
                output.append(tokens[place])
                place += 1
        return output

    def _match(
        self, machine: _Machine, tokens: list[Constituent], start: int, calls: int
    ) -> tuple[list[Constituent], int] | None:
        """Run one automaton from `start`: its output and where it ends, or `None` if it fails."""
        path, end = self._path(machine, tokens, start, calls)
        if not path:
            return None
        if end == start:
            raise CascadeError(
                "It succeeds without reading anything.", machine.automaton, path[-1].step.arc
            )
        return Output(machine.automaton).along(path), end

    def _path(
        self,
        machine: _Machine,
        tokens: list[Constituent],
        start: int,
        calls: int,
        new: Constituent | None = None,
    ) -> tuple[list[Move], int]:
        """The moves up to the last final state reached, and the place in the input there."""
        automaton = machine.automaton
        path = list[Move]()
        visits = dict[str, int]()
        state = automaton.start
        place = start
        kept = 0
        end = start
        outer: list[tuple[list[Constituent], int]] = []
        while True:
            token = tokens[place] if place < len(tokens) else None
            for step in machine.steps[state]:
                kind = step.kind
                test = step.test
                read = []
                following = place
                if kind in (TOKEN, "down"):
                    if not (token and test(token)) or (kind == "down" and token.children is None):
                        continue
                    read = [token]
                    following = place + 1
                elif kind == "up":
                    if not outer:
                        continue
                    read = tokens[place:]
                elif kind == "back":
                    if place == (0 if outer else start) or not test(tokens[place - 1]):
                        continue
                    following = place - 1
                elif kind == "call":
                    if calls >= _MOST_CALLS:
                        raise CascadeError("The calls go round in a circle.", automaton, step.arc)
                    if not (
                        found := self._match(
                            self._machines[step.argument], tokens, place, calls + 1
                        )
                    ):
                        continue
                    read, following = found
                elif kind != NOTHING and not _sees(step, tokens, place, new):
                    continue
                break
            else:
                return path[:kept], end
            path.append(Move(step, read, place))
            state = step.arc.end
            place = following
            if kind == "down":
                outer.append((tokens, place))
                tokens = read[0].children or []
                place = 0
            elif kind == "up":
                tokens, place = outer.pop()
            visits[state] = visits.get(state, 0) + 1
            self._moves = self._moves + 1
            if visits[state] > _MOST_VISITS or self._moves > _MOST_MOVES:
                raise CascadeError(f"It keeps coming back to state {state}.", automaton, step.arc)
            if not outer and (kind == "return" or state in automaton.finals):
                kept = len(path)
                end = place
                if kind == "return":
                    return path, end


def _sees(step: ArcStep, tokens: list[Constituent], place: int, new: Constituent | None) -> bool:
    """Whether a condition that reads nothing, such as a look-ahead, holds at this place."""
    match step.kind:
        case "scan":
            seen = tokens[:place] if step.argument else tokens[place:]
        case "next":
            seen = tokens[place : place + 1]
        case "last":
            seen = tokens[max(place - 1, 0) : place]
        case "new":
            seen = [new] if new else []
        case _:
            return True
    return any(map(step.test, seen)) != step.is_negated


def _compiled(automaton: Automaton) -> _Machine:
    if not automaton.start:
        raise CascadeError("It has no start state.", automaton)
    steps: dict[str, list[ArcStep]] = defaultdict(list)
    for arc in automaton.arcs:
        try:
            steps[arc.start].append(step_of(arc))
        except ValueError as error:
            raise CascadeError(str(error), automaton, arc) from None
    for own in steps.values():
        own.sort(key=lambda step: step.priority)
    return _Machine(automaton, steps)
