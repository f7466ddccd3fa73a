"""Choosing a node as the other end of an edge, by its hint letters or by a click."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from treewright.project.session import Session
from treewright.treebank.sentence import PARENT, ROOT
from treewright.treebank.view import TreeView
from treewright_gui.canvas.hints import hints_for


@dataclass
class Pick:
    """A choice of a node that is under way, with its prompt and hint letters.

    `refusal` says why a node will not do. With `roams`, other trees may be shown.
    """

    prompt: str
    refusal: Callable[[TreeView, str], str]
    chosen: Callable[[TreeView, str], object]
    roams: bool = False
    row: int = 0
    hints: dict[str, str] = field(default_factory=dict)
    typed: str = ""

    def aim(self, session: Session, view: TreeView, visible: Collection[str]) -> None:
        """Give hints to the legal targets: the model's favourites first, then the nearest."""
        places = {node: place for place, node in enumerate(view.nodes)}
        if view.phrases:
            places = {node.id: view.start(node) for node in view.tree.nodes}
        here = places.get(session.cursor, 0)
        likely = dict(session.alternatives.get((session.cursor, PARENT), ()))
        targets = [
            node for node in (ROOT, *view.nodes) if node in visible and not self.refusal(view, node)
        ]
        targets.sort(key=lambda node: (-likely.get(node, 0), abs(places.get(node, 0) - here)))
        self.hints = hints_for(targets)
        self.typed = ""

    def type(self, letter: str) -> str | None:
        """The target, once its hint is complete. A letter that fits no hint is ignored."""
        if any(hint.startswith(self.typed + letter) for hint in self.hints):
            self.typed += letter
        return self.hints.get(self.typed)
