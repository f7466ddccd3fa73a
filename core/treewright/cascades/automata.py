"""A cascade's automata, and their text format."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from treewright.errors import TreewrightError

_NAME = re.compile(r"([0-9]{1,4})\.([0-9]{1,4})\.\S+")


@dataclass(eq=False)
class Arc:
    """A transition as it is written: its condition, its two states and its actions."""

    condition: str
    start: str
    end: str
    actions: str = ""
    line: int = 0


@dataclass(eq=False)
class Automaton:
    """One finite automaton of a cascade, named `level.sublevel.name`.

    `states` has each state's place on the canvas, where one was chosen.
    """

    name: str
    start: str = ""
    finals: list[str] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    states: dict[str, tuple[int, int] | None] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    line: int = 0

    @property
    def level(self) -> tuple[int, int]:
        level, sublevel, _ = self.name.split(".", 2)
        return int(level), int(sublevel)


class CascadeError(TreewrightError):
    """A mistake in a cascade, with the automaton, arc and line where they are known."""

    def __init__(
        self, cause: str, automaton: Automaton | None = None, arc: Arc | None = None, line: int = 0
    ) -> None:
        super().__init__(f"{automaton.name}: {cause}" if automaton else cause)
        self.automaton = automaton
        self.arc = arc
        self.line = line or (arc and arc.line) or (automaton and automaton.line) or 0


def check_name(name: str, others: list[Automaton], line: int = 0) -> None:
    if not _NAME.fullmatch(name):
        raise CascadeError("A name is level.sublevel.name, such as 3.1.noun.", line=line)
    if any(other.name == name for other in others):
        raise CascadeError(f"There is an automaton {name} already.", line=line)


def read_automata(text: str) -> list[Automaton]:
    """Parse a cascade's text.

    Conditions and actions are checked later, so that a faulty arc can be shown.
    """
    automata = list[Automaton]()
    comments = list[str]()
    current = None
    for number, line in enumerate(text.removeprefix("\ufeff").splitlines(), 1):
        match line.split():
            case [] | ["#!", "begin" | "end", "definition"]:
                pass
            case ["#!", "begin", "automaton", name] if not current:
                check_name(name, automata, number)
                automata.append(current := Automaton(name, comments=comments, line=number))
            case ["#!", "end", "automaton", *_] if current:
                current = None
                comments = []
            case [first, *_] if first.startswith("#") and first != "#!":
                comments.append(line.strip()[1:].strip())
            case [".r", state] if current:
                current.start = state
                current.states.setdefault(state)
            case [".f", *states] if current and states:
                current.finals += states
                current.states = dict.fromkeys(states) | current.states
            case [".p", state, x, y] if current and re.fullmatch(
                r"(-?[0-9]{1,5} ?){2}", f"{x} {y}"
            ):
                current.states[state] = int(x), int(y)
            case [condition, start, end, *actions] if current and condition not in ("#!", ".p"):
                current.arcs.append(Arc(condition, start, end, "".join(actions), number))
                current.states = dict.fromkeys((start, end)) | current.states
            case _:
                wanted = "“condition from to action”, “.r STATE”, “.f STATE” or “#! end automaton”"
                raise CascadeError(
                    f"Expected {wanted if current else '“#! begin automaton NAME”'}.", line=number
                )
    if current:
        raise CascadeError("“#! end automaton” is missing.", current)
    return automata


def automata_text(automata: list[Automaton]) -> str:
    lines = []
    for each in automata:
        lines += [f"#! begin automaton {each.name}", *(f"# {text}" for text in each.comments)]
        lines.append("#! begin definition")
        if each.start:
            lines.append(f".r {each.start}")
        lines += [f".f {state}" for state in each.finals]
        lines += [f".p {state} {at[0]} {at[1]}" for state, at in each.states.items() if at]
        lines += [f"{a.condition} {a.start} {a.end} {a.actions}".rstrip() for a in each.arcs]
        lines += ["#! end definition", "#! end automaton", ""]
    return "\n".join(lines)
