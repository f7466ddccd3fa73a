"""Doing the actions along an automaton's path."""

from __future__ import annotations

from typing import NamedTuple

from msgspec.structs import replace

from treewright.cascades.automata import Automaton, CascadeError
from treewright.cascades.steps import TOKEN, ArcStep
from treewright.cascades.tokens import Constituent

_MOST_OPEN = 30


class Move(NamedTuple):
    """A step, what it read, and where in the input it was taken."""

    step: ArcStep
    read: list[Constituent]
    place: int


class Output:
    """Builds the words and chunks that an automaton writes along its path.

    What an arc reads comes after its actions, but before a `chunkEnd()` among them.
    """

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._open = [Constituent("", children=[])]
        self._entered: list[int] = []  # how many chunks were open at each `down`
        self._written: list[tuple[list[Constituent], Constituent]] = []
        self._verb: Constituent | None = None

    @property
    def _inside(self) -> list[Constituent]:
        assert self._open[-1].children is not None
        return self._open[-1].children

    def along(self, path: list[Move]) -> list[Constituent]:
        for move in path:
            self._take(move)
        self._close_to(1)
        return self._inside

    def _close_to(self, count: int) -> None:
        while len(self._open) > count:
            if (chunk := self._open.pop()).children:
                self._inside.append(chunk)

    def _take(self, move: Move) -> None:
        step = move.step
        waiting = list(move.read)
        if step.kind == "back" and self._written:
            siblings, token = self._written.pop()
            siblings[:] = [sibling for sibling in siblings if sibling is not token]
        elif step.kind == "up":
            self._close_to(self._entered[-1])
            self._write(waiting)
            self._close_to(self._entered.pop() - 1)
        elif step.kind == "down":
            waiting = []
        for name, *arguments in step.actions:
            if name == "chunk" and len(self._open) < _MOST_OPEN:
                self._open.append(
                    Constituent(arguments[0], children=[], maker=self._automaton.name)
                )
            elif name == "chunkEnd" and len(self._open) > max(self._entered, default=1):
                self._write(waiting)
                self._close_to(len(self._open) - 1)
            elif name.startswith("chunk"):
                cause = (
                    "No chunk is open here." if name == "chunkEnd" else "Too many chunks are open."
                )
                raise CascadeError(cause, self._automaton, step.arc)
            elif name == "word":
                form, tag, lemma = arguments
                self._write(
                    [Constituent(tag, form, lemma, move.read[0].id if step.kind == TOKEN else "")]
                )
            elif waiting and step.kind == TOKEN:
                self._change(waiting, name, arguments)
        self._write(waiting)
        if step.kind == "down":
            self._open.append(replace(move.read[0], children=[]))
            self._entered.append(len(self._open))

    def _change(self, waiting: list[Constituent], name: str, arguments: list[str]) -> None:
        if name == "changePos":
            waiting[0] = replace(waiting[0], tag=arguments[0])
        elif name == "delete":
            waiting.clear()
        elif arguments == ["fin"]:
            waiting[0] = self._verb = replace(waiting[0])
        elif name == "verb" and (verb := self._verb):
            prefix = waiting.pop().form.lower()
            verb.form, verb.lemma = (
                prefix + verb.form.lower(),
                prefix + verb.lemma.removeprefix(prefix),
            )

    def _write(self, tokens: list[Constituent]) -> None:
        self._written += [(self._inside, token) for token in tokens]
        self._inside.extend(tokens)
        tokens.clear()
